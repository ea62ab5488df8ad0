using System.Globalization;
using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports.Html;

/// <summary>What a report's script explores. Sites and products are given by position, and -1 stands for all of them.</summary>
internal sealed class PlanData
{
    private readonly Dictionary<string, int> sites;
    private readonly Dictionary<string, int> products;

    public PlanData(Solution solution, Case @case)
    {
        sites = @case.Sites.Index().ToDictionary(site => site.Item.Name, site => site.Index);
        products = @case.Products.Index().ToDictionary(product => product.Item.Name, product => product.Index);
        Sites = [.. @case.Sites.Select(site => new MapSite(site.Name, site.Role.ToString().ToLowerInvariant()))];
        Products = [.. @case.Products];
        Lanes = [.. @case.Lanes];
        Periods = PeriodsOf(@case);
        Currency = @case.Settings.Currency;
        Supply = solution.Supply is SupplyPlan plan ? new SupplyData(plan, @case) : null;
        FirstDistorted = solution.FirstDistorted - 1;
        IReadOnlyList<OutlookRow> rows = solution.Outlook?.Rows ?? [];
        HashSet<string> priced = PricedKeys(@case);
        bool IsCharted(OutlookRow row) =>
            row.Measure is Measure.Stock or Measure.Sales || (row.Measure == Measure.Prices && priced.Contains(KeyOf(row)));
        Fans = FansOf(rows.Concat(solution.Outlook?.Totals ?? []).Where(IsCharted));
        Flows = FlowsOf(rows.Where(row => row.Measure == Measure.Shipments));
        Capacities = CapacitiesOf(solution.Capacities?.Rows ?? []);
        Decisions = PlanLine.SetsPrices(@case)
            ? [.. PlanLine.Gather(solution.FirstPeriod).Select(line => DecisionOf(line, solution.FirstPeriod))]
            : [];
    }

    public IReadOnlyList<MapSite> Sites { get; }

    public IReadOnlyList<Product> Products { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    public IReadOnlyList<string> Periods { get; }

    public string? Currency { get; }

    public SupplyData? Supply { get; }

    /// <summary>From 0.</summary>
    public int? FirstDistorted { get; }

    /// <summary>By "measure site product", and then by period: the mean and the 5%, 50% and 95% quantiles, or null.</summary>
    public Dictionary<string, double[]?[]> Fans { get; }

    /// <summary>By "from to product", and then by period: the mean sent.</summary>
    public Dictionary<string, double[]> Flows { get; }

    public IReadOnlyList<Limit> Capacities { get; }

    public IReadOnlyList<DecisionRow> Decisions { get; }

    public static string[] PeriodsOf(Case @case) =>
        [.. Enumerable.Range(0, @case.Horizon).Select(period => NameOf(period, @case.Settings.Calendar))];

    public static double Round(double value, int digits = 4)
    {
        int places = value == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return Math.Round(value, Math.Clamp(places, 0, 15));
    }

    /// <summary>Those of the price fans that show a price which we set.</summary>
    private static HashSet<string> PricedKeys(Case @case)
    {
        var sizes = @case
            .Periods.SelectMany(period => period.Scenarios)
            .Select(scenario => scenario.Draws[0].MarketSize)
            .Distinct()
            .ToList();
        return
        [
            .. from site in Enumerable.Range(0, @case.Sites.Count)
            from product in Enumerable.Range(0, @case.Products.Count)
            where sizes.Exists(size => size[site, product] > 0)
            from key in new[] { $"{site} {product}", $"{site} -1", $"-1 {product}", "-1 -1" }
            select key,
        ];
    }

    private static string NameOf(int period, PeriodCalendar? calendar)
    {
        if (calendar is null)
        {
            return $"{period + 1}";
        }

        bool isWholeMonths = calendar.Length is PeriodLength.Month or PeriodLength.Quarter && calendar.Start.Day == 1;
        return calendar.StartOf(period).ToString(isWholeMonths ? "MMM yyyy" : "d MMM yyyy", CultureInfo.InvariantCulture);
    }

    private static int PositionOf(Dictionary<string, int> names, string? name) => string.IsNullOrEmpty(name) ? -1 : names[name];

    private string KeyOf(OutlookRow row) => $"{PositionOf(sites, row.Site)} {PositionOf(products, row.Product)}";

    private Dictionary<string, double[]?[]> FansOf(IEnumerable<OutlookRow> rows)
    {
        var fans = new Dictionary<string, double[]?[]>();
        foreach (OutlookRow row in rows)
        {
            string key = $"{Keywords.Of(row.Measure)} {KeyOf(row)}";
            double[]?[] fan = fans.TryGetValue(key, out double[]?[]? known) ? known : fans[key] = new double[]?[Periods.Count];
            fan[row.Period - 1] = [Round(row.Spread.Mean), Round(row.Spread.P05), Round(row.Spread.P50), Round(row.Spread.P95)];
        }

        return fans;
    }

    private Dictionary<string, double[]> FlowsOf(IEnumerable<OutlookRow> rows)
    {
        var flows = new Dictionary<string, double[]>();
        foreach (OutlookRow row in rows)
        {
            string key = $"{sites[row.Site]} {sites[row.To!]} {products[row.Product]}";
            double[] flow = flows.TryGetValue(key, out double[]? known) ? known : flows[key] = new double[Periods.Count];
            flow[row.Period - 1] = Round(row.Spread.Mean);
        }

        return flows;
    }

    /// <summary>Every lane's, for the map, and any other that is worth something.</summary>
    private List<Limit> CapacitiesOf(IReadOnlyList<CapacityRow> rows)
    {
        var limits = new List<Limit>();
        foreach (var group in rows.GroupBy(row => (row.Kind, row.Site, row.To, row.Product)))
        {
            if (
                group.Key.Kind == CapacityKind.Lane
                || group.Any(row => row.Worth > 0 || (row.Worth is null && row.ShareFull > 0))
            )
            {
                string name = Labels.Of(group.First());
                limits.Add(new Limit(name, sites[group.Key.Site], PositionOf(sites, group.Key.To), CellsOf(group)));
            }
        }

        return limits;
    }

    private double?[]?[] CellsOf(IEnumerable<CapacityRow> rows)
    {
        var cells = new double?[]?[Periods.Count];
        foreach (CapacityRow row in rows)
        {
            double? capacity = double.IsFinite(row.Capacity) ? Round(row.Capacity) : null;
            double? worth = row.Worth is double known ? Round(known, 3) : null;
            cells[row.Period - 1] = [capacity, Round(row.MeanUse), Round(row.ShareFull, 3), worth];
        }

        return cells;
    }

    private DecisionRow DecisionOf(PlanLine line, IReadOnlyList<PeriodPlan> plans) =>
        new(
            Labels.Of(line.About.Kind),
            sites[line.About.Site],
            PositionOf(sites, line.About.To),
            products[line.About.Product],
            Round(line.Mean(plans), 6),
            line.Prices.Average() is double price ? Round(price, 6) : null
        );

    internal sealed record MapSite(string Name, string Role);

    /// <summary>By period: the capacity, its mean use, the share of paths on which it is full, and its worth.</summary>
    internal sealed record Limit(string Name, int Site, int To, double?[]?[] Cells);

    internal sealed record DecisionRow(string What, int Site, int To, int Product, double Quantity, double? Price);
}

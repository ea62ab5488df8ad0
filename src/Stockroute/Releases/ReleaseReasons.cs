using System.Globalization;
using Stockroute.Analysis;
using Stockroute.Model;
using Stockroute.Sddp.Problems;

namespace Stockroute.Releases;

/// <summary>Says why each of period 1's orders has its quantity.</summary>
/// <param name="network">Of the case.</param>
/// <param name="levels">By item.</param>
/// <param name="opening">The decision that the orders are from.</param>
/// <param name="today">That decision, booked.</param>
internal sealed class ReleaseReasons(SupplyNetwork network, ItemLevels[] levels, OpeningDecision opening, StockLedger today)
{
    private const int MostNamed = 3;

    private readonly string noun = network.Case.Settings.Calendar?.Noun ?? "period";
    private readonly HashSet<int> limited = FindLimited(network, opening);

    public string Of(OrderLine line)
    {
        SupplySource source = network.Sources[line.Source];
        int item = network.ItemSuppliedBy(source);

        // A plant that keeps no stock sends on what it makes now, for the same reason.
        bool isMadeNow = item >= 0 && Math.Abs(today.Entries[0][item].Released - line.Quantity) <= 1e-6 * line.Quantity;
        if (!network.IsNewOrder(source) && (network.UsesOrders(source.To) || !isMadeNow))
        {
            return network.UsesOrders(source.To)
                ? $"{network.SiteName(source.To)} ordered it earlier"
                : $"{network.SiteName(source.From)} keeps none, so all that is there goes on";
        }

        string why = item >= 0 ? ByLevel(item, line) : ByUse(source);
        string? limit = limited.Contains(line.Source) ? "the capacity is full" : null;
        return string.Join("; ", new[] { why, LotOf(source, line.Quantity), limit }.OfType<string>());
    }

    private static string Text(double amount) => (amount + 0.0).ToString("0.####", CultureInfo.InvariantCulture);

    /// <summary>Enough for three digits of the largest figure.</summary>
    private static int DecimalsFor(double largest) =>
        largest > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(largest)), 0, 4) : 0;

    /// <summary>The sources that are at their own limit, or use a capacity that is full.</summary>
    private static HashSet<int> FindLimited(SupplyNetwork network, OpeningDecision opening)
    {
        var decision = new WeightedDecision(opening.Conditions, opening.Levels, Weight: 1);
        return [.. new PeriodCapacities(network.Model, 0).LimitedColumns(decision).Select(column => network.SourceOf[0][column])];
    }

    private string ByLevel(int item, OrderLine line)
    {
        LedgerEntry entry = today.Entries[0][item];
        double exactPosition = levels[item].PositionOf(0, entry.Position);
        LevelParts parts = levels[item].Split(0, exactPosition + entry.Released);

        // The figures are rounded so that they add up.
        bool isWhole = network.Case.Products[network.ProductOf(network.Items[item])].IsWhole;
        int decimals = isWhole && parts.Demand >= 10 ? 0 : DecimalsFor(Math.Max(parts.Level, entry.Released));
        double Round(double amount) => Math.Round(amount, decimals);
        double target = Round(parts.Level);
        double demand = Round(parts.Demand);
        double safety = parts.Rest == 0 ? Round(target - demand) : Round(parts.Safety);
        double rest = Round(target - demand - safety);

        string end = network.SiteName(network.Items[item]);
        string where = end == (line.Key.To ?? line.Key.Site) ? "" : $"for {end}: ";
        string after = network.OrdersFirst ? "" : $" after this {noun}'s demand of {Text(Round(entry.Wanted + entry.Issued))}";
        string periods = $"{parts.Periods} {noun}{(parts.Periods == 1 ? "" : "s")}";
        string?[] terms =
        [
            parts.Periods > 0 ? $"{periods} of demand, {Text(demand)}" : null,
            safety > 0 ? $"safety stock, {Text(safety)}" : null,
            rest > 0 ? $"stock for later {noun}s, {Text(rest)}" : null,
        ];
        string sum = string.Join(", plus ", terms.OfType<string>().DefaultIfEmpty("the order only fills that gap"));
        string missing = rest < 0 ? $", less {Text(-rest)} that cannot be supplied in time or would not pay" : "";
        string share =
            line.Quantity < 0.999 * entry.Released
                ? $"; {Text(Round(entry.Released - line.Quantity))} more come from elsewhere"
                : "";
        return $"{where}position {Text(Round(exactPosition))}{after}, target {Text(target)}: {sum}{missing}{share}";
    }

    /// <summary>For goods that go to a site which keeps none, and has several uses for them.</summary>
    private string ByUse(SupplySource source)
    {
        int point = network.DestinationOf(source.To).Point;
        int lead = network.WholeLeadOf(source);
        string NameOf(Outlet outlet)
        {
            SupplySource use = network.Sources[outlet.Source];
            string name = use.From >= 0 ? network.SiteName(use.To) : $"making {network.ProductName(use.To)}";
            double amount = outlet.Amount * today.Amounts[0][outlet.Source];
            return lead > 0 ? name : $"{name} ({Text(Math.Round(amount, DecimalsFor(amount)))})";
        }

        Outlet[] uses =
        [
            .. network
                .OutletsOf(point)
                .Where(outlet => lead > 0 || today.Amounts[0][outlet.Source] > 0)
                .OrderByDescending(outlet => outlet.Amount * today.Amounts[0][outlet.Source]),
        ];
        string named = string.Join(", ", uses.Take(MostNamed).Select(NameOf));
        string more = uses.Length > MostNamed ? $" and {uses.Length - MostNamed} more" : "";
        string when = lead > 0 ? $" in period {lead + 1}" : "";
        return uses.Length == 0
            ? $"it pays to take it, though {network.SiteName(point)} has no use for it"
            : $"{network.SiteName(point)} keeps none: it is needed{when} for {named}{more}";
    }

    private string? LotOf(SupplySource source, double quantity)
    {
        if (source.Activity.Kind == ActivityKind.Order)
        {
            return $"it is sent in the next {noun}";
        }

        LotRule rule = network.LotRuleOf(source);
        return rule.Minimum > 0 && quantity <= (1 + 1e-6) * rule.Least ? $"the minimum order is {Text(rule.Least)}"
            : rule.SetupCost > 0 ? $"each order has a set-up cost of {Text(rule.SetupCost)}"
            : rule.Multiple is not (0 or 1) ? $"it comes in multiples of {Text(rule.Multiple)}"
            : null;
    }
}

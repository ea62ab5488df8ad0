using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Reports.Html;

/// <summary>The parts of a report that are about orders and items.</summary>
internal sealed class SupplySections(Page page, Solution solution, SupplyPlan plan, Case @case)
{
    private const int MostConcerns = 5;
    private const int MostFolded = 100;

    private readonly Money money = Money.Of(@case);
    private readonly SupplyLines lines = new(@case);

    public void AddAttention()
    {
        List<AttentionLine> all = lines.Attention(solution);
        Markup Sum(AttentionLine line) => $"""<span class="sum"><b>{money.Rough(line.Money)}</b> {line.MoneyMeaning}</span>""";
        Markup Entry(AttentionLine line) => $"<li><b>{line.Kind}</b><span>{line.Text}</span>{Sum(line)}</li>";
        Markup List(IEnumerable<AttentionLine> own) => $"""<ul class="attention">{Markup.Join(own.Select(Entry))}</ul>""";

        string count =
            $"{all.Count - MostConcerns:N0} more"
            + (all.Count > MostConcerns + MostFolded ? $"; here are the next {MostFolded}" : "");
        Markup rest =
            all.Count > MostConcerns
                ? Markup.Of($"<details><summary>{count}</summary>{List(all.Skip(MostConcerns).Take(MostFolded))}</details>")
                : default;
        string lead =
            all.Count == 0
                ? "Nothing: no shortage is likely, no stock is in excess or expires, and no capacity holds the plan back."
                : "The largest money comes first.";
        page.Add("attention", "What needs attention", lead, $"{List(all.Take(MostConcerns))}{rest}");
    }

    public void AddReleases()
    {
        string Total(IGrouping<ReleaseKind, Release> kind) =>
            $"{SupplyLines.Title(kind.Key)}: {Figures.Count(kind.Count(), "order")}, "
            + $"{money.Rough(kind.Sum(release => release.Value))}.";
        string totals =
            plan.Releases.Count == 0
                ? "Nothing need be ordered, made or sent."
                : string.Join(' ', plan.Releases.GroupBy(release => release.Kind).Select(Total));
        string proviso = plan.DependsOnOutcome
            ? " They are for a period that goes as forecast; decisions.csv has each outcome."
            : "";
        page.Add(
            "now",
            $"Orders to release: {Labels.Period(1, @case.Settings.Calendar)}",
            totals + proviso,
            $"""<div id="releases"></div>"""
        );
    }

    public void AddItems()
    {
        string lead = $"Means over {Figures.Count(plan.Paths, "path")}. Demand includes what is sent on or used in production.";
        page.Add("items", "Item by item", lead, $"""<div id="grid"></div>""");
    }

    public void AddSupply()
    {
        string[] periods = PlanData.PeriodsOf(@case);
        Markup Bars(string title, string unit, IEnumerable<double> values)
        {
            var bars = new Series(title, "bars", [.. values.Select((value, period) => new ChartPoint(period, value))]);
            return bars.Points.Any(bar => bar.Y > 0)
                ? page.Draw(new Chart(title, "Period", unit, [bars]) { Names = periods })
                : default;
        }

        Markup purchases = Bars("Purchases", money.Title("Value ordered"), plan.Purchases);
        Markup stock = Bars(
            "Stock value",
            money.Title("At cost"),
            periods.Select((_, period) => plan.Items.Sum(item => item.UnitValue * item.Periods[period].Stock))
        );
        var plants = plan.Production.Where(plant => plant.Value.Sum() > 0).OrderByDescending(plant => plant.Value.Sum());
        Markup production = Markup.Join(
            plants.Take(6).Select(plant => page.Draw(Production(plant.Key, plant.Value) with { Names = periods }))
        );
        page.Add(
            "supply",
            "Purchases, production and stock",
            "The mean in each period.",
            $"""<div class="pair">{purchases}{production}{stock}</div>"""
        );
    }

    /// <summary>In the unit of the plant's capacity, if it has one; or else against its products' own limits together.</summary>
    private Chart Production(string plant, double[] units)
    {
        CapacityRow[] Rows(CapacityKind kind) =>
            [
                .. (solution.Capacities?.Rows ?? []).Where(row =>
                    row.Kind == kind && row.Site == plant && double.IsFinite(row.Capacity)
                ),
            ];
        CapacityRow[] shared = Rows(CapacityKind.Production);
        ILookup<int, CapacityRow> limits = (shared.Length > 0 ? shared : Rows(CapacityKind.ProductionOfProduct)).ToLookup(row =>
            row.Period - 1
        );
        ChartPoint[] Sums(Func<CapacityRow, double> read) =>
            [.. limits.Select(period => new ChartPoint(period.Key, period.Sum(read)))];

        // Limits on only some of the products say nothing about the plant.
        bool coversAll =
            shared.Length > 0 || (limits.Count > 0 && Sums(row => row.MeanUse).Sum(use => use.Y) > 0.9 * units.Sum());
        Series[] series = coversAll
            ? [new("In use", "bars", Sums(row => row.MeanUse)), new("Capacity", "line", Sums(row => row.Capacity)) { Colour = 1 }]
            : [new("Begun", "bars", [.. units.Select((amount, period) => new ChartPoint(period, amount))])];
        return new Chart($"Production at {plant}", "Period", shared.Length > 0 ? "Capacity" : "Units", series);
    }
}

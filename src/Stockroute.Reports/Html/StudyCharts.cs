using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Reports.Html;

/// <summary>The chart of each simulation and study; null if it has no rows.</summary>
internal static class StudyCharts
{
    public static Chart? Of(Performance? run) =>
        run is null
            ? null
            : Chart.Histogram([.. run.Paths.Select(path => new WeightedValue(path.Profit, path.Weight))], run.Tail);

    public static Chart? Of(StageTable table)
    {
        if (table.Rows.Count == 0)
        {
            return null;
        }

        static ChartPoint Point(StageRow row) =>
            ChartPoint.Of(row.Stages, new Figure(row.Result!.ExpectedProfit!.Value, row.Result.ExpectedProfitError));
        IEnumerable<StageRow> evaluated = table.Rows.Where(row => row.Result?.ExpectedProfit is not null);
        var profit = new Series("Expected profit", "line", [.. evaluated.Select(Point)]);
        return new Chart("Expected profit by number of stages", "Stages", "Expected profit", [profit]) { HasWholeX = true };
    }

    public static Chart? Of(IReadOnlyList<ComparisonRow> rows)
    {
        if (rows.Count == 0)
        {
            return null;
        }

        IEnumerable<ComparisonRow> others = rows.Skip(1);
        ChartPoint[] bars = [.. others.Select((row, at) => ChartPoint.Of(at, row.Advantage!.Value))];
        var advantage = new Series("The policy's advantage", "bars", bars);
        return new Chart("How much more the policy earns", "", "Difference in mean profit, with its 95% interval", [advantage])
        {
            Names = [.. others.Select(row => Labels.Of(row.Strategy))],
            IsSideways = true,
        };
    }

    public static Chart? Of(IReadOnlyList<SampleRow> rows)
    {
        if (rows.Count == 0)
        {
            return null;
        }

        var bounded = rows.Index().Where(row => row.Item.Bound is not null);
        ChartPoint[] bounds = [.. bounded.Select(row => ChartPoint.Of(row.Index, row.Item.Bound!.Value))];
        ChartPoint[] profits = [.. rows.Select((row, at) => ChartPoint.Of(at, row.Profit))];
        Series[] lines = [new("In-sample bound", "line", bounds) { Colour = 1 }, new("Out-of-sample profit", "line", profits)];
        return new Chart("Bound and true profit by number of samples", "Samples in a period", "Profit, with 95% intervals", lines)
        {
            Names = [.. rows.Select(row => $"{row.Size:N0}")],
        };
    }

    public static Chart? Of(IReadOnlyList<ServicePoint> points, Money money)
    {
        static ChartPoint Point(ServicePoint point) => new(100 * (point.Figures.FillRate ?? 1), point.Figures.StockValue);
        Series Marked(ServicePlanKind kind, int colour) =>
            new(Labels.Of(kind), "points", [.. points.Where(point => point.Kind == kind).Select(Point)]) { Colour = colour };

        var curve = new Series(
            "Our plans",
            "line",
            [.. points.Where(point => point.Kind != ServicePlanKind.SafetyStock).Select(Point)]
        );
        Series[] series = [curve, Marked(ServicePlanKind.Policy, 2), Marked(ServicePlanKind.SafetyStock, 1)];
        return points.Count == 0
            ? null
            : new Chart("The stock that each level of service takes", "Fill rate, %", money.Title("Mean stock value"), series);
    }

    public static Chart? Of(IReadOnlyList<RiskRow> rows)
    {
        if (rows.Count == 0)
        {
            return null;
        }

        static ChartPoint Point(RiskRow row) =>
            ChartPoint.Of(row.Performance.TailProfit, row.Performance.Profit, $"weight {row.Weight}");
        string xLabel = $"Mean profit of the worst {Figures.Probability(rows[0].Performance.Tail)} of seasons";
        var policies = new Series("One policy for each risk weight", "points", [.. rows.Select(Point)]);
        return new Chart("What a safer plan costs", xLabel, "Expected profit", [policies]);
    }
}

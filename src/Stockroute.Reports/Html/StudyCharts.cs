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

    public static Chart? Of(StageTable table) =>
        table.Rows.Count == 0
            ? null
            : new Chart(
                "Expected profit by number of stages",
                "Stages",
                "Expected profit",
                [
                    new Series(
                        "Expected profit",
                        "line",
                        [
                            .. table
                                .Rows.Where(row => row.Result?.ExpectedProfit is not null)
                                .Select(row =>
                                    ChartPoint.Of(
                                        row.Stages,
                                        new Figure(row.Result!.ExpectedProfit!.Value, row.Result.ExpectedProfitError)
                                    )
                                ),
                        ]
                    ),
                ]
            )
            {
                HasWholeX = true,
            };

    public static Chart? Of(IReadOnlyList<ComparisonRow> rows) =>
        rows.Count == 0
            ? null
            : new Chart(
                "How much more the policy earns",
                "",
                "Difference in mean profit, with its 95% interval",
                [
                    new Series(
                        "The policy's advantage",
                        "bars",
                        [.. rows.Skip(1).Select((row, at) => ChartPoint.Of(at, row.Advantage!.Value))]
                    ),
                ]
            )
            {
                Names = [.. rows.Skip(1).Select(row => Labels.Of(row.Strategy))],
                IsSideways = true,
            };

    public static Chart? Of(IReadOnlyList<SampleRow> rows) =>
        rows.Count == 0
            ? null
            : new Chart(
                "Bound and true profit by number of samples",
                "Samples in a period",
                "Profit, with 95% intervals",
                [
                    new Series(
                        "In-sample bound",
                        "line",
                        [
                            .. rows.Index()
                                .Where(row => row.Item.Bound is not null)
                                .Select(row => ChartPoint.Of(row.Index, row.Item.Bound!.Value)),
                        ]
                    )
                    {
                        Colour = 1,
                    },
                    new Series("Out-of-sample profit", "line", [.. rows.Select((row, at) => ChartPoint.Of(at, row.Profit))]),
                ]
            )
            {
                Names = [.. rows.Select(row => $"{row.Size:N0}")],
            };

    public static Chart? Of(IReadOnlyList<RiskRow> rows) =>
        rows.Count == 0
            ? null
            : new Chart(
                "What a safer plan costs",
                $"Mean profit of the worst {Figures.Probability(rows[0].Performance.Tail)} of seasons",
                "Expected profit",
                [
                    new Series(
                        "One policy for each risk weight",
                        "points",
                        [
                            .. rows.Select(row =>
                                ChartPoint.Of(row.Performance.TailProfit, row.Performance.Profit, $"weight {row.Weight}")
                            ),
                        ]
                    ),
                ]
            );
}

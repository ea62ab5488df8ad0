using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Cli.Views;

internal sealed class ComparisonView(IReadOnlyList<ComparisonRow> rows, Money money) : IView
{
    public void WriteJson(JsonFields json)
    {
        ComparisonRow? best = Comparison.BestBaseline(rows);
        json.Text("best_baseline", best is null ? null : Keywords.Of(best.Strategy));
        json.Number("advantage", best?.Advantage?.Mean);
        json.Number("advantage_error", best?.Advantage?.Error);
        json.Objects("strategies", rows, row => json.Fields(StudyFields.Of(row)));
    }

    public void Print(IPrinter printer)
    {
        if (Comparison.BestBaseline(rows) is not { Advantage: Figure advantage } best)
        {
            return;
        }

        printer.Line($"The policy earns {money.Amount(advantage)} more than the best baseline ({Labels.Of(best.Strategy)}).");
        printer.Heading($"Ways to run the season, on {Labels.Basis(rows[0].Performance)}");
        var worst = $"Worst {Figures.Probability(rows[0].Performance.Tail)}";
        string[] header =
        [
            "Strategy",
            money.Title("Mean profit"),
            money.Title("The policy earns more by"),
            money.Title(worst),
            "Fill rate",
            "Failed paths",
        ];
        var foresightLast = rows.OrderBy(row => row.Strategy == StrategyKind.PerfectForesight);
        printer.Table(new TextTable(header, 1, [.. foresightLast.Select(Cells)]));
        printer.Line();
        printer.Line(
            rows.Any(row => row.Strategy == StrategyKind.PerfectForesight)
                ? "Perfect foresight knows the future, so no policy can match it."
                : "The plans on means and perfect foresight are left out, since they would break the case's rules."
        );
        if (rows.Any(row => row.Advantage?.Error > 0))
        {
            printer.Line(
                "Each margin is a 95% interval. Where it is larger than the difference, these paths do not show which is better."
            );
        }

        if (rows.Any(row => row.Performance.FailedPaths > 0))
        {
            printer.Line(
                "A failed path breaks a hard constraint. It counts with no charge for that, which can flatter the strategy."
            );
        }
    }

    private static string[] Cells(ComparisonRow row) =>
        [
            Labels.Of(row.Strategy),
            Figures.Amount(row.Performance.Profit.Mean),
            row.Advantage is null ? "" : Figures.Amount(row.Advantage),
            Figures.Amount(row.Performance.TailProfit),
            Figures.Share(row.Performance.Service.FillRate),
            $"{row.Performance.FailedPaths:N0}",
        ];
}

using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Studies;

namespace Stockroute.Cli.Views;

internal sealed class RiskView(IReadOnlyList<RiskRow> rows, Money money) : IView
{
    public void WriteJson(JsonFields json) => json.Objects("weights", rows, row => json.Fields(StudyFields.Of(row)));

    public void Print(IPrinter printer)
    {
        if (rows.Count == 0)
        {
            return;
        }

        printer.Heading($"A policy for each risk weight, on {Labels.Basis(rows[0].Performance)}");
        var worst = $"Worst {Figures.Probability(rows[0].Performance.Tail)}";
        printer.Table(
            new TextTable(
                ["Weight", money.Title("Mean profit"), money.Title(worst), money.Title("Lowest"), "Failed paths"],
                1,
                [.. rows.Select(Cells)]
            )
        );
        printer.Line();
        printer.Line(
            "The tail is of the whole season's profit. A risk weight guards period by period, so a higher one need not raise it."
        );
    }

    private static string[] Cells(RiskRow row) =>
        [
            $"{row.Weight}",
            Figures.Amount(row.Performance.Profit),
            Figures.Amount(row.Performance.TailProfit),
            Figures.Amount(row.Performance.Paths.Min(path => path.Profit)),
            $"{row.Performance.FailedPaths:N0}",
        ];
}

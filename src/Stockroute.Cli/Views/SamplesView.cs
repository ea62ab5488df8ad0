using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Studies;

namespace Stockroute.Cli.Views;

internal sealed class SamplesView(IReadOnlyList<SampleRow> rows, bool hasDistributions, Money money) : IView
{
    public void WriteJson(JsonFields json) => json.Objects("sizes", rows, row => json.Fields(StudyFields.Of(row)));

    public void Print(IPrinter printer)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var replications = Figures.Count(rows[0].Replications.Count, "replication");
        printer.Heading($"Means of {replications}, each tested on the same {Figures.Count(rows[0].Paths, "path")}");
        if (!hasDistributions)
        {
            printer.Line("The case has no distributions, so the samples are drawn from its own scenarios.");
        }

        string[] header =
        [
            "Samples",
            money.Title("In-sample bound"),
            money.Title("Out-of-sample profit"),
            "Failed paths",
            "Time a solve",
        ];
        printer.Table(new TextTable(header, 1, [.. rows.Select(Cells)]));
        printer.Line();
        printer.Line(
            "Each margin is a 95% interval. "
                + "The best possible profit is at least the out-of-sample profit and, on average, at most the bound."
        );
        printer.Line("There are enough samples once the two are as close as you need.");
    }

    private static string[] Cells(SampleRow row) =>
        [
            $"{row.Size:N0}",
            Figures.Amount(row.Bound),
            Figures.Amount(row.Profit),
            $"{row.FailedPaths:N0}",
            Figures.Duration(TimeSpan.FromSeconds(row.Seconds)),
        ];
}

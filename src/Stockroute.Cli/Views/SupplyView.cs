using Stockroute.Cases;
using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;

namespace Stockroute.Cli.Views;

/// <summary>The orders, service and stock of a solve, short enough to read whatever the size of the case.</summary>
internal sealed class SupplyView(Solution solution, SupplyPlan plan, Case @case)
{
    private const int MostInFull = 20;
    private const int Largest = 5;
    private const int MostConcerns = 3;

    private readonly Money money = Money.Of(@case);
    private readonly SupplyLines lines = new(@case);

    public void PrintReleases(IPrinter printer)
    {
        printer.Heading($"Orders to release ({Labels.Period(1, @case.Settings.Calendar)})");
        if (plan.DependsOnOutcome)
        {
            printer.Line("They are for a period that goes as forecast. To order before you know, set timing to before_demand.");
        }

        if (plan.Releases.Count == 0)
        {
            printer.Line("None: nothing need be ordered, made or sent.");
        }

        foreach (var kind in plan.Releases.GroupBy(release => release.Kind))
        {
            printer.Line();
            PrintKind(printer, kind.Key, [.. kind]);
        }

        printer.Line();
    }

    public void PrintAttention(IPrinter printer)
    {
        var all = lines.Attention(solution);
        if (all.Count > 0)
        {
            printer.Heading(
                all.Count > MostConcerns ? $"Needs attention (the largest {MostConcerns} of {all.Count:N0})" : "Needs attention"
            );
            foreach (var line in all.Take(MostConcerns))
            {
                printer.Line($"{line.Text} {money.Rough(line.Money)} {line.MoneyMeaning}.");
            }

            printer.Line();
        }
    }

    public void PrintFigures(IPrinter printer)
    {
        if (plan.Figures.FillRate is { } rate)
        {
            printer.Line($"Fill rate        {Figures.Share(rate)} of demand is served on time");
        }

        var cover = lines.Cover(plan.Figures.Cover) is { } periods ? $", or {periods}" : "";
        printer.Line($"Stock value      {money.Amount(plan.Figures.StockValue)} on average{cover}");
    }

    private void PrintKind(IPrinter printer, ReleaseKind kind, Release[] releases)
    {
        var isShortened = releases.Length > MostInFull;
        var hasDestinations = releases.Any(release => release.To is not null);
        string[] Names(string site, string? to, string product) => hasDestinations ? [site, to ?? "", product] : [site, product];
        string[] Cells(Release release) =>
            [
                .. Names(release.Site, release.To, release.Product),
                SupplyLines.Quantity(release.Quantity),
                lines.Due(release.DuePeriod),
                Figures.Amount(release.Value),
            ];

        var shown = isShortened ? releases.OrderByDescending(release => release.Value).Take(Largest) : releases;
        string[] total =
        [
            .. Names(isShortened ? "Total of all" : "Total", "", ""),
            "",
            "",
            Figures.Amount(releases.Sum(release => release.Value)),
        ];
        var names = Names(kind == ReleaseKind.Make ? "Site" : "From", "To", "Product");
        printer.Heading(
            SupplyLines.Title(kind)
                + (isShortened ? $" (the largest {Largest} of {Figures.Count(releases.Length, "order")})" : "")
        );
        printer.Table(
            new TextTable(
                [.. names, "Quantity", "Due", money.Title("Value")],
                names.Length,
                [.. shown.Select(Cells), .. releases.Length > 1 ? [total] : Array.Empty<string[]>()]
            )
        );
    }
}

using Stockroute.Cli.Output;
using Stockroute.Reports;
using Stockroute.Results;

namespace Stockroute.Cli.Views;

/// <summary>A period's decisions as a table for each kind, short enough to read whatever the size of the case.</summary>
internal sealed class PlanView(IReadOnlyList<PeriodPlan> plans, Money money)
{
    private const int MostLinesInFull = 20;
    private const int LargestLines = 5;
    private const int MostOutcomesSideBySide = 3;

    // Draws have no names by which a planner could pick a column.
    private readonly bool isSideBySide =
        plans.Count == 1 || (plans.Count <= MostOutcomesSideBySide && plans.All(plan => plan.Draw is null));

    /// <summary>Ends with the pointer to the rest only if something was left out.</summary>
    public void Print(IPrinter printer, string period, string whereTheRestIs)
    {
        printer.Heading($"What to do now ({period})");
        var kinds = PlanLine.Gather(plans).GroupBy(line => line.About.Kind).OrderBy(kind => kind.Key).ToList();
        if (kinds.Count == 0)
        {
            printer.Line("Nothing: make, order, ship and sell nothing in this period.");
        }

        foreach (var kind in kinds)
        {
            printer.Line();
            PrintKind(printer, kind.Key, [.. kind]);
        }

        printer.Line();
        if (kinds.Any(kind => kind.Count() > MostLinesInFull))
        {
            printer.Line(whereTheRestIs);
            printer.Line();
        }
    }

    /// <summary>Prints nothing if there is no decision of those kinds.</summary>
    public void PrintSome(IPrinter printer, Func<DecisionKind, bool> isShown)
    {
        var kinds = PlanLine.Gather(plans).GroupBy(line => line.About.Kind).Where(kind => isShown(kind.Key)).ToList();
        if (plans.Count > 1 && kinds.Count > 0)
        {
            printer.Line(DescribeOutcomes());
            printer.Line();
        }

        foreach (var kind in kinds.OrderBy(kind => kind.Key))
        {
            PrintKind(printer, kind.Key, [.. kind]);
            printer.Line();
        }
    }

    private static string[] Names(PlanLine.LineKey subject) =>
        subject.To is { } to ? [subject.Site, to, subject.Product] : [subject.Site, subject.Product];

    private static string PriceRange(double?[] prices)
    {
        var lowest = Price(prices.Min());
        var highest = Price(prices.Max());
        return lowest == highest ? lowest : $"{lowest} to {highest}";
    }

    private static string Price(double? price) => price is { } value ? Figures.Amount(value) : "";

    private string DescribeOutcomes()
    {
        if (!isSideBySide)
        {
            return $"What has a range depends on which of {Figures.Count(plans.Count, "outcome")} the period brings.";
        }

        var scenarios = plans.Select(plan => $"{plan.Scenario} ({Figures.Probability(plan.Probability)})");
        return $"It depends on the scenario: {string.Join(", ", scenarios)}.";
    }

    private void PrintKind(IPrinter printer, DecisionKind kind, List<PlanLine> lines)
    {
        // What is decided before the outcome is the same in all.
        if (
            plans.Count > 1
            && kind != DecisionKind.Sell
            && lines.TrueForAll(line => line.Quantities.Min() == line.Quantities.Max())
            && !isSideBySide
        )
        {
            PeriodPlan[] one = [plans[0] with { Probability = 1 }];
            new PlanView(one, money).PrintKind(printer, kind, [.. PlanLine.Gather(one).Where(line => line.About.Kind == kind)]);
            return;
        }

        var isShortened = lines.Count > MostLinesInFull;
        var shown = isShortened ? lines.OrderByDescending(line => Mean(line.Quantities)).Take(LargestLines) : lines;
        var withPrices = kind == DecisionKind.Sell;
        string[] nameTitles = kind == DecisionKind.Ship ? ["From", "To", "Product"] : ["Site", "Product"];

        var rows = new List<IReadOnlyList<string>>();
        foreach (var line in shown)
        {
            rows.Add([.. Names(line.About), .. Cells(line.Quantities, withPrices ? line.Prices : null)]);
        }

        if (lines.Count > 1)
        {
            var totals = plans.Select((_, outcome) => lines.Sum(line => line.Quantities[outcome])).ToArray();
            var blanks = Enumerable.Repeat("", nameTitles.Length - 1);
            var noPrices = withPrices ? new double?[plans.Count] : null;
            rows.Add([isShortened ? "Total of all" : "Total", .. blanks, .. Cells(totals, noPrices)]);
        }

        var extent = isShortened ? $" (the largest {LargestLines} of {Figures.Count(lines.Count, "line")})" : "";
        printer.Heading(Labels.Of(kind) + extent);
        printer.Table(new TextTable([.. nameTitles, .. FigureTitles(withPrices)], nameTitles.Length, rows));
    }

    private List<string> FigureTitles(bool withPrices)
    {
        string[] price = withPrices ? [money.Title("Price")] : [];
        if (!isSideBySide)
        {
            return ["Mean", "Lowest", "Highest", .. price];
        }

        return [.. plans.SelectMany(plan => price.Prepend(plans.Count == 1 ? "Quantity" : plan.Scenario))];
    }

    private List<string> Cells(double[] quantities, double?[]? prices)
    {
        if (!isSideBySide)
        {
            string[] range = prices is null ? [] : [PriceRange(prices)];
            double[] spread = [Mean(quantities), quantities.Min(), quantities.Max()];
            return [.. spread.Select(value => Figures.Amount(value)), .. range];
        }

        var cells = new List<string>();
        for (var outcome = 0; outcome < plans.Count; outcome++)
        {
            cells.Add(Figures.Amount(quantities[outcome]));
            if (prices is not null)
            {
                cells.Add(Price(prices[outcome]));
            }
        }

        return cells;
    }

    private double Mean(double[] quantities) => plans.Select((plan, outcome) => plan.Probability * quantities[outcome]).Sum();
}

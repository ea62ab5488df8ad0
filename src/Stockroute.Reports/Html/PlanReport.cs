using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Results;
using Stockroute.Sddp.Training;

namespace Stockroute.Reports.Html;

/// <summary>The report of a solve. Its first screen is plain HTML; the script draws the rest.</summary>
internal sealed class PlanReport(Solution solution, Case @case)
{
    public const string Name = "report.html";

    private const int LinesShown = 5;

    public void Write(Stream stream, string caseName)
    {
        var page = new Page(caseName, Describe());
        page.Add(Headline());
        page.AddWarnings(solution.Warnings);
        page.Add("now", $"What to do now: {Labels.Period(1, @case.Settings.Calendar)}", NowLead(), Now());
        if (solution.FillRates.Count > 0)
        {
            page.Add("service", "Fill rates", "The lowest beside their targets. fill_rates.csv has them all.", FillRates());
        }

        if (solution.Outlook is Outlook outlook)
        {
            page.Add(
                "network",
                "The network",
                "Mean flows in one period. A wider line carries more.",
                $"""<div id="map"></div>"""
            );
            page.Add(
                "outlook",
                "The season ahead",
                $"The mean and the range that holds nine seasons in ten, over {PathsInWords()}. {Labels.Ending(solution, @case)}",
                $"""<div id="fans"></div>"""
            );
            Markup histogram = page.Draw(Chart.Histogram(outlook.Profits, @case.Settings.RiskTail));
            Markup money = page.Draw(Money(outlook));
            page.Add("profit", "Profit", ProfitLead(outlook), $"""<div class="pair">{histogram}{money}</div>""");
            page.Add("bottlenecks", "Bottlenecks", BottleneckLead(), $"""<div id="limits"></div>""");
        }

        page.Add("convergence", "How the solve converged", Ending(), page.Draw(Convergence()));
        page.Write(stream, new PlanData(solution, @case));
    }

    private static Markup Card(string label, string figure, string note) =>
        $"""<div class="card"><p class="label">{label}</p><p class="big">{figure}</p><p class="note">{note}</p></div>""";

    private static Chart Money(Outlook outlook)
    {
        var sources = outlook.Breakdown.GroupBy(item => item.Source).OrderBy(source => source.Key).ToList();
        ChartPoint[] bars = [.. sources.Select((source, at) => new ChartPoint(at, source.Sum(item => item.Amount)))];
        Series[] series =
        [
            new("Income", "bars", [.. bars.Where(bar => bar.Y >= 0)]),
            new("Costs", "bars", [.. bars.Where(bar => bar.Y < 0)]) { Colour = 1 },
        ];
        return new Chart("Where the money goes", "", "Expected amount over the season", series)
        {
            Names = [.. sources.Select(source => Labels.Of(source.Key))],
            IsSideways = true,
        };
    }

    private string Describe()
    {
        string Count(SiteRole role, string noun) => Figures.Count(@case.Sites.Count(site => site.Role == role), noun);
        string length = @case.Settings.Calendar?.Length.ToString().ToLowerInvariant() ?? "period";
        string periods = Figures.Count(@case.Horizon, length);
        string products = Figures.Count(@case.Products.Count, "product");
        return $"A plan for {periods}: {Count(SiteRole.Plant, "plant")}, {Count(SiteRole.Market, "market")} and {products}";
    }

    private string PathsInWords()
    {
        if (solution.Outlook?.IsWhole == true)
        {
            return solution.GapCovers is null ? "every way in which the season can go" : "every path through the samples";
        }

        return $"{solution.Outlook?.Profits.Sum(path => path.Weight) ?? solution.Paths:N0} simulated seasons";
    }

    private Markup Headline() =>
        $"""<section class="cards" aria-label="Summary">{ProfitCard()}{FreshCard()}{RangeCard()}{GapCard()}</section>""";

    private Markup ProfitCard()
    {
        const string Label = "Expected profit";
        if (solution.ExpectedProfit is not double mean)
        {
            return Card(Label, "Not known", "Some paths fail, or the solve ended before the plan was evaluated.");
        }

        if (solution.ExpectedProfitError is > 0 and double error)
        {
            return Card(Label, Figures.Rough(mean), Interval(mean, error));
        }

        string basis = solution.GapCovers is null
            ? "Exact, over every way in which the season can go."
            : "Over every path through the samples.";
        return Card(Label, Figures.Rough(mean), basis);
    }

    private Markup FreshCard() =>
        solution is { GapCovers: not null, FreshProfit: { Error: double error } fresh } && fresh.Mean != solution.ExpectedProfit
            ? Card("On fresh draws", Figures.Rough(fresh.Mean), Interval(fresh.Mean, error))
            : default;

    private Markup RangeCard()
    {
        if (solution.Outlook?.Profits is not { Count: > 1 } paths)
        {
            return default;
        }

        string range = $"{Figures.Rough(Quantile(paths, 0.05))} to {Figures.Rough(Quantile(paths, 0.95))}";
        return Card("One season's profit", range, "Nine seasons in ten fall in this range.");
    }

    private Markup GapCard()
    {
        const string Label = "How close to the best possible";
        string measure = @case.Settings.RiskWeight > 0 ? "have a risk-adjusted profit" : "expect a profit";
        string ceiling = solution.ProfitBound is double bound ? $"No plan can {measure} above {Figures.Rough(bound)}." : "";
        ceiling += @case.Continues && ceiling != "" ? " That counts what it leaves for later periods." : "";
        ceiling += solution.GapCovers is string covered ? $" That is for {covered}." : "";
        if (solution.Gap is not double gap)
        {
            return Card(Label, "Not shown", ceiling + " How near this plan comes to that could not be measured.");
        }

        bool isOptimal = gap <= 1e-8 && solution.GapCovers is null;
        return Card(Label, isOptimal ? "It is the best" : $"Within {Figures.Gap(gap)}", ceiling);
    }

    private static string Interval(double mean, double error) =>
        $"With 95% confidence, from {Figures.Rough(mean - error)} to {Figures.Rough(mean + error)}.";

    private static double Quantile(IReadOnlyList<WeightedValue> paths, double share)
    {
        double left = (share - 1e-12) * paths.Sum(path => path.Weight);
        return paths.OrderBy(path => path.Value).First(path => (left -= path.Weight) <= 0).Value;
    }

    private Markup FillRates() => Page.Table("Fill rates", FillRateLines.Header, 2, FillRateLines.Lowest(solution.FillRates));

    private string NowLead() =>
        solution.FirstPeriod.Count > 1
            ? $"It depends on which of {solution.FirstPeriod.Count:N0} outcomes the period brings. "
                + "These are the means; decisions.csv has each outcome."
            : "The largest decisions of each kind.";

    private Markup Now()
    {
        IReadOnlyList<PlanLine> lines = PlanLine.Gather(solution.FirstPeriod);
        if (lines.Count == 0)
        {
            return $"<p>Nothing: make, order, ship and sell nothing in this period.</p>";
        }

        Markup panels = Markup.Join(lines.GroupBy(line => line.About.Kind).OrderBy(kind => kind.Key).Select(Panel));
        Markup search = $"""<details id="decisions"><summary>Search all decisions</summary></details>""";
        return $"""<div class="panels">{panels}</div>{search}""";
    }

    private Markup Panel(IGrouping<DecisionKind, PlanLine> lines)
    {
        bool sells = lines.Key == DecisionKind.Sell;
        double Mean(PlanLine line) => line.Mean(solution.FirstPeriod);
        string[] Cells(PlanLine line)
        {
            string place = line.About.To is string to ? $"{line.About.Site} → {to}" : line.About.Site;
            string[] price = sells ? [Figures.Amount(line.Prices.Average())] : [];
            return [place, line.About.Product, Figures.Rough(Mean(line)), .. price];
        }

        string title = Labels.Of(lines.Key);
        string total = $"{Figures.Rough(lines.Sum(Mean))} in {Figures.Count(lines.Count(), "line")}";
        string[] priceTitle = sells ? ["Price"] : [];
        string[] header = [lines.Key == DecisionKind.Ship ? "Lane" : "Site", "Product", "Quantity", .. priceTitle];
        Markup table = Page.Table(title, header, 2, lines.OrderByDescending(Mean).Take(LinesShown).Select(Cells));
        return $"""<div class="panel"><h3>{title} <span class="note">{total}</span></h3>{table}</div>""";
    }

    private string ProfitLead(Outlook outlook)
    {
        double tail = @case.Settings.RiskTail;
        double worst = outlook.MeanOfWorst(tail);
        string adjustment = solution.IsExact ? "" : " The sampling adjustment takes out the luck of these particular seasons.";
        string share = Figures.Probability(tail);
        return $"Over {PathsInWords()}, the worst {share} earn {Figures.Rough(worst)} on average.{adjustment}";
    }

    private string BottleneckLead()
    {
        string basis = solution.Capacities?.IsExact == true ? "" : ", estimated";
        return $"The profit that one more unit of a capacity would add in each period{basis}. "
            + "A darker cell is full in more seasons.";
    }

    private string Ending()
    {
        string reason = solution.Status switch
        {
            SolveStatus.Converged => "It reached the gap that was asked for",
            SolveStatus.Stalled => "It stopped improving",
            SolveStatus.Interrupted => "It was stopped",
            _ => "It reached its limit",
        };
        string meaning =
            @case.Settings.RiskWeight > 0
                ? "The bound is risk-adjusted, and the plan's profit is not."
                : "The best possible profit lies between where the two lines end.";
        return $"{reason} after {Figures.Count(solution.Iterations, "iteration")}. {meaning}";
    }

    private Chart Convergence()
    {
        // The first bounds can be so loose that they would flatten the rest.
        double last = solution.ProfitBound ?? 0;
        double farthest = Math.Max(Math.Abs(last), 4 * Math.Abs(last - (solution.ExpectedProfit ?? last)));
        ChartPoint[] Line(Func<SolveProgress, double?> read)
        {
            var shown = solution.Log.Where(entry => read(entry) is double value && Math.Abs(value - last) <= farthest);
            return [.. shown.Select(entry => new ChartPoint(entry.Iteration, read(entry)!.Value))];
        }

        Series[] lines =
        [
            new("Bound", "line", Line(entry => entry.ProfitBound)) { Colour = 1 },
            new("The plan's expected profit", "line", Line(entry => entry.ExpectedProfit)),
        ];
        return new Chart("Bound and plan", "Iteration", "Profit", lines) { HasWholeX = true };
    }
}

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

    private string PathsInWords =>
        solution.Outlook?.IsWhole == true
            ? solution.GapCovers is null
                ? "every way in which the season can go"
                : "every path through the samples"
            : $"{solution.Outlook?.Profits.Sum(path => path.Weight) ?? solution.Paths:N0} simulated seasons";

    public void Write(Stream stream, string caseName)
    {
        var page = new Page(caseName, Describe());
        page.Add(Headline());
        if (solution.Warnings.Count > 0)
        {
            Markup lines = Markup.Join(solution.Warnings.Select(warning => Markup.Of($"<li>{warning}</li>")));
            page.Add(
                "warnings",
                "Check before you act",
                "These may be slips in the case, or reasons to doubt its figures.",
                $"<ul>{lines}</ul>"
            );
        }

        page.Add("now", $"What to do now: {Labels.Period(1, @case.Settings.Calendar)}", NowLead(), Now());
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
                $"The mean and the range that holds nine seasons in ten, over {PathsInWords}.",
                $"""<div id="fans"></div>"""
            );
            page.Add(
                "profit",
                "Profit",
                ProfitLead(outlook),
                $"""<div class="pair">{page.Draw(Chart.Histogram(outlook.Profits, @case.Settings.RiskTail))}{page.Draw(Money(outlook))}</div>"""
            );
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
        return $"A plan for {Figures.Count(@case.Periods.Count, length)}: {Count(SiteRole.Plant, "plant")}, {Count(SiteRole.Market, "market")} and {Figures.Count(@case.Products.Count, "product")}";
    }

    private Markup Headline()
    {
        Markup profit = solution.ExpectedProfit is double mean
            ? Card(
                "Expected profit",
                Figures.Rough(mean),
                solution.ExpectedProfitError is > 0 and double error
                        ? $"With 95% confidence, from {Figures.Rough(mean - error)} to {Figures.Rough(mean + error)}."
                    : solution.GapCovers is null ? "Exact, over every way in which the season can go."
                    : "Over every path through the samples."
            )
            : Card("Expected profit", "Not known", "Some paths fail, or the solve ended before the plan was evaluated.");
        Markup fresh =
            solution is { GapCovers: not null, FreshProfit: { Error: double margin } draws }
            && draws.Mean != solution.ExpectedProfit
                ? Card(
                    "On fresh draws",
                    Figures.Rough(draws.Mean),
                    $"With 95% confidence, from {Figures.Rough(draws.Mean - margin)} to {Figures.Rough(draws.Mean + margin)}."
                )
                : default;
        Markup range = solution.Outlook?.Profits is { Count: > 1 } paths
            ? Card(
                "One season's profit",
                $"{Figures.Rough(Quantile(paths, 0.05))} to {Figures.Rough(Quantile(paths, 0.95))}",
                "Nine seasons in ten fall in this range."
            )
            : default;
        string measure = @case.Settings.RiskWeight > 0 ? "have a risk-adjusted profit" : "expect a profit";
        string ceiling = solution.ProfitBound is double bound ? $"No plan can {measure} above {Figures.Rough(bound)}." : "";
        ceiling += solution.GapCovers is string covered ? $" That is for {covered}." : "";
        Markup gap = solution.Gap is double known
            ? Card(
                "How close to the best possible",
                known <= 1e-8 && solution.GapCovers is null ? "It is the best" : $"Within {Figures.Gap(known)}",
                ceiling
            )
            : Card(
                "How close to the best possible",
                "Not shown",
                ceiling + " How near this plan comes to that could not be measured."
            );
        return $"""<section class="cards" aria-label="Summary">{profit}{fresh}{range}{gap}</section>""";
    }

    private static double Quantile(IReadOnlyList<WeightedValue> paths, double share)
    {
        double left = (share - 1e-12) * paths.Sum(path => path.Weight);
        return paths.OrderBy(path => path.Value).First(path => (left -= path.Weight) <= 0).Value;
    }

    private string NowLead() =>
        solution.FirstPeriod.Count > 1
            ? $"It depends on which of {solution.FirstPeriod.Count:N0} outcomes the period brings. These are the means; decisions.csv has each outcome."
            : "The largest decisions of each kind.";

    private Markup Now()
    {
        IEnumerable<Markup> kinds = PlanLine
            .Gather(solution.FirstPeriod)
            .GroupBy(line => line.About.Kind)
            .OrderBy(kind => kind.Key)
            .Select(kind =>
            {
                bool sells = kind.Key == DecisionKind.Sell;
                IEnumerable<string[]> rows = kind.OrderByDescending(line => line.Mean(solution.FirstPeriod))
                    .Take(LinesShown)
                    .Select(line =>
                        (string[])
                            [
                                line.About.To is string to ? $"{line.About.Site} → {to}" : line.About.Site,
                                line.About.Product,
                                Figures.Rough(line.Mean(solution.FirstPeriod)),
                                .. sells ? [Figures.Amount(line.Prices.Average())] : Array.Empty<string>(),
                            ]
                    );
                string total =
                    $"{Figures.Rough(kind.Sum(line => line.Mean(solution.FirstPeriod)))} in {Figures.Count(kind.Count(), "line")}";
                string[] header =
                [
                    kind.Key == DecisionKind.Ship ? "Lane" : "Site",
                    "Product",
                    "Quantity",
                    .. sells ? ["Price"] : Array.Empty<string>(),
                ];
                return Markup.Of(
                    $"""<div class="panel"><h3>{Labels.Of(kind.Key)} <span class="note">{total}</span></h3>{Page.Table(Labels.Of(kind.Key), header, 2, rows)}</div>"""
                );
            });
        return kinds.Any()
            ? Markup.Of(
                $"""<div class="panels">{Markup.Join(kinds)}</div><details id="decisions"><summary>Search all decisions</summary></details>"""
            )
            : Markup.Of($"<p>Nothing: make, order, ship and sell nothing in this period.</p>");
    }

    private string ProfitLead(Outlook outlook)
    {
        double tail = @case.Settings.RiskTail;
        double worst = outlook.MeanOfWorst(tail);
        string adjustment = solution.IsExact ? "" : " The sampling adjustment takes out the luck of these particular seasons.";
        return $"Over {PathsInWords}, the worst {Figures.Probability(tail)} earn {Figures.Rough(worst)} on average.{adjustment}";
    }

    private string BottleneckLead() =>
        $"The profit that one more unit of a capacity would add in each period{(solution.Capacities?.IsExact == true ? "" : ", estimated")}. "
        + "A darker cell is full in more seasons.";

    private string Ending() =>
        (
            solution.Status switch
            {
                SolveStatus.Converged => "It reached the gap that was asked for",
                SolveStatus.Stalled => "It stopped improving",
                SolveStatus.Interrupted => "It was stopped",
                _ => "It reached its limit",
            }
        )
        + $" after {Figures.Count(solution.Iterations, "iteration")}. "
        + (
            @case.Settings.RiskWeight > 0
                ? "The bound is risk-adjusted, and the plan's profit is not."
                : "The best possible profit lies between where the two lines end."
        );

    private Chart Convergence()
    {
        // The first bounds can be so loose that they would flatten the rest.
        double last = solution.ProfitBound ?? 0;
        double reach = Math.Max(Math.Abs(last), 4 * Math.Abs(last - (solution.ExpectedProfit ?? last)));
        ChartPoint[] Line(Func<SolveProgress, double?> read) =>
            [
                .. solution
                    .Log.Where(entry => Math.Abs(read(entry) - last ?? double.NaN) <= reach)
                    .Select(entry => new ChartPoint(entry.Iteration, read(entry)!.Value)),
            ];
        Series[] lines =
        [
            new("Bound", "line", Line(entry => entry.ProfitBound)) { Colour = 1 },
            new("The plan's expected profit", "line", Line(entry => entry.ExpectedProfit)),
        ];
        return new Chart("Bound and plan", "Iteration", "Profit", lines) { HasWholeX = true };
    }
}

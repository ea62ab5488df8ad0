using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Results;
using Stockroute.Sddp.Training;

namespace Stockroute.Reports.Html;

/// <summary>The report of a solve. Its first screen is plain HTML; the script draws most of the rest.</summary>
internal sealed class PlanReport(Solution solution, Case @case)
{
    public const string Name = "report.html";

    private const int LinesShown = 8;

    private readonly Money money = Money.Of(@case);

    public void Write(Stream stream, string caseName)
    {
        var page = new Page(caseName, Describe());
        var cards = new PlanCards(solution, @case);
        SupplySections? supply = solution.Supply is SupplyPlan plan ? new SupplySections(page, solution, plan, @case) : null;
        page.Add(cards.Headline());
        supply?.AddAttention();
        page.AddWarnings(solution.Warnings);
        supply?.AddReleases();
        page.Add(Prices());
        if (solution.FillRates.Count > 0)
        {
            page.Add("service", "Fill rates", "The lowest beside their targets. fill_rates.csv has them all.", FillRates());
        }

        supply?.AddItems();
        supply?.AddSupply();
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
            Markup histogram = page.Draw(
                Chart.Histogram(outlook.Profits, @case.Settings.RiskTail) with
                {
                    XLabel = money.Title("Profit of the season"),
                }
            );
            Markup sources = page.Draw(Sources(outlook));
            page.Add("profit", "Profit", ProfitLead(outlook), $"""<div class="pair">{histogram}{sources}</div>""");
            page.Add("bottlenecks", "Bottlenecks", BottleneckLead(), $"""<div id="limits"></div>""");
        }

        page.Add("convergence", "How good the plan is", Ending(), $"{cards.Proof()}{page.Draw(Convergence())}");
        page.Write(stream, new PlanData(solution, @case));
    }

    private Chart Sources(Outlook outlook)
    {
        var sources = outlook.Breakdown.GroupBy(item => item.Source).OrderBy(source => source.Key).ToList();
        ChartPoint[] bars = [.. sources.Select((source, at) => new ChartPoint(at, source.Sum(item => item.Amount)))];
        Series[] series =
        [
            new("Income", "bars", [.. bars.Where(bar => bar.Y >= 0)]),
            new("Costs", "bars", [.. bars.Where(bar => bar.Y < 0)]) { Colour = 1 },
        ];
        return new Chart("Where the money goes", "", money.Title("Expected amount over the season"), series)
        {
            Names = [.. sources.Select(source => Labels.Of(source.Key))],
            IsSideways = true,
        };
    }

    private string Describe()
    {
        string Count(SiteRole role, string noun) =>
            Figures.Count(@case.Sites.Count(site => site.Role == role && !site.IsSupplier), noun);
        int suppliers = @case.Sites.Count(site => site.IsSupplier);
        string bought = suppliers > 0 ? $"{Figures.Count(suppliers, "supplier")}, " : "";
        string made = @case.Sites.Any(site => site is { Role: SiteRole.Plant, IsSupplier: false })
            ? $"{Count(SiteRole.Plant, "plant")}, "
            : "";
        string length = @case.Settings.Calendar?.Length.ToString().ToLowerInvariant() ?? "period";
        string periods = Figures.Count(@case.Horizon, length);
        string products = Figures.Count(@case.Products.Count, "product");
        return $"A plan for {periods}: {bought}{made}{Count(SiteRole.Market, "market")} and {products}";
    }

    private string PathsInWords()
    {
        if (solution.Outlook?.IsWhole == true)
        {
            return solution.GapCovers is null ? "every way in which the season can go" : "every path through the samples";
        }

        return $"{solution.Outlook?.Profits.Sum(path => path.Weight) ?? solution.Paths:N0} simulated seasons";
    }

    private static double Quantile(IReadOnlyList<WeightedValue> paths, double share)
    {
        double left = (share - 1e-12) * paths.Sum(path => path.Weight);
        return paths.OrderBy(path => path.Value).First(path => (left -= path.Weight) <= 0).Value;
    }

    private Markup FillRates() =>
        Page.Table("Fill rates", FillRateLines.Header(money), 2, FillRateLines.Lowest(solution.FillRates));

    /// <summary>Only where we set them.</summary>
    private Markup Prices()
    {
        double Mean(PlanLine line) => line.Mean(solution.FirstPeriod);
        PlanLine[] sales = [.. PlanLine.Gather(solution.FirstPeriod).Where(line => line.About.Kind == DecisionKind.Sell)];
        if (sales.Length == 0 || !PlanLine.SetsPrices(@case))
        {
            return default;
        }

        string[] Cells(PlanLine line) =>
            [line.About.Site, line.About.Product, Figures.Rough(Mean(line)), Figures.Amount(line.Prices.Average())];
        string[] header = ["Site", "Product", "Quantity", money.Title("Price")];
        Markup table = Page.Table("Prices", header, 2, sales.OrderByDescending(Mean).Take(LinesShown).Select(Cells));
        string lead =
            solution.FirstPeriod.Count > 1
                ? $"They depend on which of {solution.FirstPeriod.Count:N0} outcomes the period brings. "
                    + "These are the means of the largest sales."
                : "The largest sales.";
        Markup search = $"""<details id="decisions"><summary>Search all decisions</summary></details>""";
        return $"""<section id="prices"><h2>Prices to charge now</h2><p class="lead">{lead}</p>{table}{search}</section>""";
    }

    private string ProfitLead(Outlook outlook)
    {
        double tail = @case.Settings.RiskTail;
        double worst = outlook.MeanOfWorst(tail);
        string adjustment = solution.IsExact ? "" : " The sampling adjustment takes out the luck of these particular seasons.";
        string share = Figures.Probability(tail);
        string range = $"{Figures.Rough(Quantile(outlook.Profits, 0.05))} to {money.Rough(Quantile(outlook.Profits, 0.95))}";
        return outlook.Profits.Count == 1
            ? "Nothing is uncertain."
            : $"Over {PathsInWords()}, nine in ten earn {range}. "
                + $"The worst {share} earn {money.Rough(worst)} on average.{adjustment}";
    }

    private string BottleneckLead()
    {
        string unit = money.Currency is string code ? $" in {code}" : "";
        string basis = solution.Capacities?.IsExact == true ? "" : ", estimated";
        return $"The profit{unit} that one more unit of a capacity would add in each period{basis}. "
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
        return new Chart("Bound and plan", "Iteration", money.Title("Profit"), lines) { HasWholeX = true };
    }
}

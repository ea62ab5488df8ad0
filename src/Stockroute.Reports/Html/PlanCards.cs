using System.Globalization;
using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Reports.Html;

/// <summary>The figures that a report sets apart.</summary>
internal sealed class PlanCards(Solution solution, Case @case)
{
    private readonly Money money = Money.Of(@case);

    /// <summary>For a head of supply chain.</summary>
    public Markup Headline() =>
        $"""<section class="cards" aria-label="Summary">{FillRate()}{Stock()}{Profit()}{Gain()}</section>""";

    /// <summary>How far the profit can be trusted.</summary>
    public Markup Proof() => $"""<div class="cards">{Gap()}{Fresh()}</div>""";

    private static Markup Card(string label, string figure, string note) =>
        $"""<div class="card"><p class="label">{label}</p><p class="big">{figure}</p><p class="note">{note}</p></div>""";

    private Markup FillRate() =>
        solution.Supply?.Figures.FillRate is double rate
            ? Card("Fill rate", Figures.Share(rate), "Of all demand is served on time.")
            : default;

    private Markup Stock()
    {
        if (solution.Supply?.Figures is not SupplyFigures figures)
        {
            return default;
        }

        string cover = new SupplyLines(@case).Cover(figures.Cover) is string periods ? $" It covers {periods}." : "";
        return Card("Stock value", money.Rough(figures.StockValue), $"At cost, on average.{cover}");
    }

    private Markup Profit()
    {
        const string Label = "Expected profit";
        if (solution.ExpectedProfit is not double mean)
        {
            return Card(Label, "Not known", "Some paths fail, or the solve ended before the plan was evaluated.");
        }

        string basis = solution.GapCovers is null
            ? "Exact, over every way in which the season can go."
            : "Over every path through the samples.";
        string note = solution.ExpectedProfitError is > 0 and double error ? Interval(mean, error) : basis;
        return Card(Label, money.Rough(mean), @case.Continues ? $"{note} It pays for goods that are sold later." : note);
    }

    private Markup Gain()
    {
        const string Label = "Gain over the rule";
        if (solution.Supply?.Gain is not (Figure gain, SupplyFigures rule))
        {
            bool applies = solution.Supply?.Figures.FillRate is not null;
            return applies
                ? Card(Label, "Not measured", "There was no time, or the rule fails here. See stockroute compare.")
                : default;
        }

        static string Margin(double error) =>
            error >= 10 ? error.ToString("N0", CultureInfo.InvariantCulture) : Figures.Amount(error);
        string margin = gain.Error is > 0 and double known ? $"± {Margin(known)}" : "Exact";
        string later = @case.Continues ? ", with the periods after the horizon" : "";
        string note =
            $"{margin}{later}. A tuned safety-stock rule serves {Figures.Share(rule.FillRate)} with "
            + $"{money.Rough(rule.StockValue)} of stock.";
        return Card(Label, (gain.Mean > 0 ? "+" : "") + money.Rough(gain.Mean), note);
    }

    private Markup Fresh() =>
        solution is { GapCovers: not null, FreshProfit: { Error: double error } fresh } && fresh.Mean != solution.ExpectedProfit
            ? Card("On fresh draws", money.Rough(fresh.Mean), Interval(fresh.Mean, error))
            : default;

    private Markup Gap()
    {
        const string Label = "How close to the best possible";
        string measure = @case.Settings.RiskWeight > 0 ? "have a risk-adjusted profit" : "expect a profit";
        string ceiling = solution.ProfitBound is double bound ? $"No plan can {measure} above {money.Rough(bound)}." : "";
        ceiling += @case.Continues && ceiling != "" ? " That counts what it leaves for later periods." : "";
        ceiling += solution.GapCovers is string covered ? $" That is for {covered}." : "";
        if (solution.Gap is not double gap)
        {
            return Card(Label, "Not shown", ceiling + " How near this plan comes to that could not be measured.");
        }

        bool isOptimal = gap <= 1e-8 && solution.GapCovers is null;
        return Card(Label, isOptimal ? "It is the best" : $"Within {Figures.Gap(gap)}", ceiling);
    }

    private string Interval(double mean, double error) =>
        $"With 95% confidence, from {Figures.Rough(mean - error)} to {money.Rough(mean + error)}.";
}

using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Forecasting;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Solving;
using Stockroute.Tables.Spellings;

namespace Stockroute.Studies;

/// <summary>The policy's totals and then the rule's; empty if it was cancelled before a period was done.</summary>
internal sealed record BacktestOutcome(IReadOnlyList<BacktestTotals> Strategies, IReadOnlyList<string> Warnings);

/// <summary>
/// Replays the end of a case's history. Each period is forecast and planned afresh from the sales before it, and then meets its
/// own.
/// </summary>
/// <param name="source">The case as it stands. Both strategies start from its stock and arrivals.</param>
/// <param name="readFrom">Reads it to start on another day.</param>
/// <param name="study">Solves.</param>
internal sealed class Backtest(CaseSource source, Func<CaseBasis, CaseSource> readFrom, Study study)
{
    public const int UsualPeriods = 8;

    private static readonly StrategyKind[] Strategies = [StrategyKind.Policy, StrategyKind.SafetyStock];

    private int unknown;
    private int soldOut;

    private SalesHistory Sales => source.History!.Sales;

    /// <exception cref="CannotSolveException">The case has no history, or too short a one.</exception>
    public BacktestOutcome Run(int periods)
    {
        int end = EndOfSales(periods);
        IReadOnlyList<Holding>[] states = [.. Strategies.Select(_ => Opening(source.File.Case))];
        var done = new List<BacktestPeriod>();
        try
        {
            for (int period = end - periods; period < end; period++)
            {
                done.AddRange(Play(period, states, $"period {period - end + periods + 1} of {periods}"));
            }
        }
        catch (OperationCanceledException) when (study.IsCancelled)
        {
            // The periods that both have played still compare.
        }

        return new BacktestOutcome(
            [.. done.GroupBy(period => period.Strategy).Select(own => new BacktestTotals(own.Key, [.. own]))],
            [.. Warnings(done)]
        );
    }

    private static IReadOnlyList<Holding> Opening(Case @case)
    {
        IEnumerable<Holding> arrivals =
            from period in @case.Periods.Index()
            from point in StageModels.Cells(@case)
            select new Holding(
                HoldingKind.UnderWay,
                point.Site,
                point.Product,
                period.Index,
                period.Item.Arrivals[point.Site, point.Product]
            );
        return
        [
            .. NetworkState.Opening(@case with { UnderWay = [] }).Holdings,
            .. arrivals.Where(holding => holding.Quantity > 0),
        ];
    }

    private int EndOfSales(int periods)
    {
        if (source.History is null)
        {
            throw new CannotSolveException("A backtest needs a table history, and demand cells that say forecast.");
        }

        if (source.File.Case.Periods.Count <= source.File.Routes.LongestLead + 1)
        {
            throw new CannotSolveException(
                "A backtest needs a horizon that is longer than the lead times. Raise periods, or set ending to continue."
            );
        }

        int end = Sales.Periods - (Sales.Series.All(series => double.IsNaN(series.Sales[^1])) ? 1 : 0);
        int most = Math.Max(0, end - Forecaster.FewestPeriods);
        return periods <= most
            ? end
            : throw new CannotSolveException(
                $"The history has {end} whole {Sales.Calendar.Noun}s, so at most {most} can be replayed."
            );
    }

    private List<BacktestPeriod> Play(int period, IReadOnlyList<Holding>[] states, string activity)
    {
        CaseFile plain = readFrom(new CaseBasis { Start = Sales.Calendar.StartOf(period) }).File;
        ForecastDemand[] forecasts = [.. plain.Basis.Forecasts?.Where(demand => demand.Period == 0) ?? []];
        if (forecasts.Length == 0)
        {
            string day = PeriodCalendar.Text(Sales.Calendar.StartOf(period));
            throw new CannotSolveException(
                $"No cell says forecast for {day}. A backtest needs rows that leave the period empty, or reach back so far."
            );
        }

        var played = new List<BacktestPeriod>();
        Conditions? real = null;
        foreach ((int index, StrategyKind strategy) in Strategies.Index())
        {
            CaseFile file = plain.From(states[index], [], keepsArrivals: false);
            Policy policy = PolicyOf(strategy, study.CaseOf(file), activity);
            real ??= RealConditions(policy.Model.Case, forecasts, period);
            IReadOnlyList<double> chances = file.Case.Periods[0].Probabilities[0];
            var seen = new RealizedPeriod(
                real,
                chances.Index().MaxBy(chance => chance.Item).Index * policy.Model.Timeline.DrawsOf(0)
            );
            DayPlan day = DailyDecision.Make(policy, NetworkState.Opening(file.Case), seen, CancellationToken.None);
            played.Add(BacktestPeriod.Of(strategy, file, seen, day, source.File.Routes));
            states[index] = [.. day.NextHoldings.Select(holding => holding with { Due = holding.Due - 1 })];
        }

        return played;
    }

    private Policy PolicyOf(StrategyKind strategy, Case @case, string activity)
    {
        Policy? policy =
            strategy == StrategyKind.SafetyStock ? study.TuneSafetyStock(new CaseModel(new IdleLimits(@case).Remove()))
            : study.Train(@case, activity) is TrainedCase trained ? Study.PolicyOf(trained)
            : null;
        return study.IsCancelled
            ? throw new OperationCanceledException()
            : policy
                ?? throw new CannotSolveException(
                    $"In {activity}, the safety-stock rule has no plan. Give unserved demand a price or a cost."
                );
    }

    /// <summary>
    /// All but the sales is at its mean. A market size is the one that explains the real sales at the real price.
    /// </summary>
    private Conditions RealConditions(Case @case, ForecastDemand[] forecasts, int period)
    {
        Conditions means = MeanConditions.Of(@case, 0, @case.Periods[0].Probabilities[0]);
        Dictionary<SiteProduct, int> seriesOf = CaseForecast.Match(
            @case,
            [.. forecasts.Select(demand => demand.Point).Distinct()],
            Sales
        );
        var real = new Dictionary<SiteProduct, double>();
        foreach (ForecastDemand demand in forecasts)
        {
            SalesSeries series = Sales.Series[seriesOf[demand.Point]];
            double amount = series.Sales[period] + (demand.Slope > 0 ? series.Prices![period] / demand.Slope : 0);
            real[demand.Point] = amount;
            unknown += double.IsNaN(amount) && demand.Mean > 0 ? 1 : 0;
            soldOut += !double.IsNaN(amount) && series.IsStockOut?[period] == true ? 1 : 0;
        }

        ByProduct<double> Replace(ByProduct<double> table) =>
            ByProduct.Of(@case.Sites.Count, @case.Products.Count, (site, product) =>
                real.GetValueOrDefault(new(site, product), double.NaN) is >= 0 and double amount
                && !double.IsNaN(table[site, product])
                    ? amount
                    : table[site, product]
            );
        return means.With(CaseFormat.Quantity, Replace(means.Quantity)).With(CaseFormat.MarketSize, Replace(means.MarketSize));
    }

    private IEnumerable<string> Warnings(List<BacktestPeriod> done)
    {
        if (unknown > 0)
        {
            yield return $"{unknown} of the sales to be replayed are not known, and are taken as forecast";
        }

        if (soldOut > 0)
        {
            yield return $"{soldOut} of the sales to be replayed were cut short by a stock-out, so real demand was higher";
        }

        if (source.File.Case.Settings.Timing == Timing.AfterDemand)
        {
            yield return "both strategies see each period's sales before they order in it; if you cannot, "
                + "set timing to before_demand";
        }

        foreach (
            BacktestPeriod period in done.Where(period => period.Day.Breaches.Count > 0).DistinctBy(period => period.Strategy)
        )
        {
            string who = period.Strategy == StrategyKind.Policy ? "the plan" : "the rule";
            yield return $"{who} first breaks a hard constraint on {PeriodCalendar.Text(period.Date)}, "
                + $"at no charge: {period.Day.Breaches[0]}";
        }
    }
}

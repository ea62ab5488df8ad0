using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Analysis;

/// <summary>Summarises what a policy did in one period, over the paths that it followed.</summary>
internal sealed class PeriodOutlook
{
    private readonly CaseModel model;
    private readonly int index;
    private readonly PeriodModel period;
    private readonly PeriodReader reader;
    private readonly List<WeightedDecision> decisions;
    private readonly WeightedSample sample;
    private readonly List<OutlookRow> rows = [];

    private PeriodOutlook(CaseModel model, int index, IEnumerable<Rollout> rollouts)
    {
        this.model = model;
        this.index = index;
        period = model.Periods[index];
        reader = new PeriodReader(model.Case, period);
        decisions = WeightedDecision.AllIn(model, index, rollouts);
        sample = new WeightedSample(decisions.Count);
    }

    /// <summary>The outlook of the horizon. A sample's breakdown is reconciled with the better estimate of its profit.</summary>
    public static Outlook Of(CaseModel model, IReadOnlyList<Rollout> rollouts, double? reconcileWith, Workers workers)
    {
        Outlook[] periods = workers.Map([.. Enumerable.Range(0, model.Case.Horizon)], index =>
            new PeriodOutlook(model, index, rollouts).Summarize()
        );
        List<ProfitItem> breakdown = [.. periods.SelectMany(outlook => outlook.Breakdown)];
        if (reconcileWith is double expected)
        {
            breakdown.Add(new ProfitItem(ProfitSource.SamplingAdjustment, null, expected - breakdown.Sum(item => item.Amount)));
        }

        return new Outlook([.. periods.SelectMany(outlook => outlook.Rows).OrderBy(row => row.Measure)], breakdown)
        {
            IsWhole = rollouts[0].Tree.IsWhole,
            Totals = [.. periods.SelectMany(outlook => outlook.Totals)],
            Profits = [.. rollouts.SelectMany(ProfitsOf)],
        };
    }

    private static IEnumerable<WeightedValue> ProfitsOf(Rollout rollout)
    {
        var costs = rollout.Tree.SumAlongPaths(rollout.Costs);
        return costs.Zip(rollout.Tree.Levels[^1], (cost, leaf) => new WeightedValue(-cost, leaf.Weight));
    }

    private static bool IsOfDemand(ActivityKind kind) =>
        kind is ActivityKind.SellPriced or ActivityKind.SellFixed or ActivityKind.Lose or ActivityKind.Backlog;

    private static Measure? MeasureOf(ActivityKind kind) =>
        kind switch
        {
            ActivityKind.Make => Measure.Production,
            ActivityKind.Order => Measure.Orders,
            ActivityKind.Ship => Measure.Shipments,
            ActivityKind.Stock => Measure.Stock,
            _ => null,
        };

    private Outlook Summarize()
    {
        for (int column = 0; column < period.Activities.Length; column++)
        {
            if (MeasureOf(period.Activities[column].Kind) is Measure measure)
            {
                AddRow(measure, period.Activities[column], decision => decision.Levels[column]);
            }
        }

        IEnumerable<int> ofDemand = Enumerable
            .Range(0, period.Activities.Length)
            .Where(column => IsOfDemand(period.Activities[column].Kind));
        Activity MarketOf(int column) => period.Activities[column] with { Kind = ActivityKind.SellFixed };
        foreach (IGrouping<Activity, int> market in ofDemand.GroupBy(MarketOf))
        {
            AddMarket(market.Key, [.. market]);
        }

        double[] totals = new double[(int)ProfitSource.SamplingAdjustment];
        double weight = decisions.Sum(decision => decision.Weight);
        decisions.ForEach(decision => reader.AddMoney(decision.Conditions, decision.Levels, decision.Weight / weight, totals));
        IEnumerable<ProfitItem> items = totals.Select(
            (amount, source) => new ProfitItem((ProfitSource)source, index + 1, amount)
        );
        return new Outlook(rows, [.. items.Where(item => item.Amount != 0)])
        {
            Totals = PeriodTotals.Of(model.Case, index, period, decisions),
        };
    }

    private void AddMarket(Activity market, int[] columns)
    {
        int ColumnOf(ActivityKind kind) =>
            columns.Where(column => period.Activities[column].Kind == kind).DefaultIfEmpty(-1).First();
        int soldAtOwnPrice = ColumnOf(ActivityKind.SellPriced);
        int sold = ColumnOf(ActivityKind.SellFixed);
        int lost = ColumnOf(ActivityKind.Lose);
        int owed = ColumnOf(ActivityKind.Backlog);

        AddRow(Measure.Sales, market, decision => decision.Level(soldAtOwnPrice) + decision.Level(sold));
        AddRow(Measure.Prices, market, decision =>
            double.IsNaN(decision.Conditions.MarketSize[market.Place, market.Product])
                ? decision.Conditions.Price[market.Place, market.Product]
                : PricedDemand.At(decision.Conditions, market.Place, market.Product).PriceAt(decision.Level(soldAtOwnPrice))
        );
        if (sold >= 0)
        {
            // Of all that was wanted, old backlog included; not a number where nothing was.
            AddRow(Measure.FillRate, market, decision =>
            {
                double sales = decision.Level(sold);
                double unserved = reader.UntrackedLoss(market, decision.Conditions, sales)
                    ?? decision.Level(lost) + decision.Level(owed);
                return sales / (sales + unserved);
            });
        }
    }

    private void AddRow(Measure measure, Activity activity, Func<WeightedDecision, double> read)
    {
        foreach (WeightedDecision decision in decisions)
        {
            if (read(decision) is double value and not double.NaN)
            {
                sample.Add(value, decision.Weight);
            }
        }

        if (sample.Summarize() is Spread spread && (spread.Mean != 0 || measure == Measure.FillRate))
        {
            string product = model.Case.Products[activity.Product].Name;
            string site = reader.SiteOf(activity);
            rows.Add(new OutlookRow(measure, index + 1, site, reader.DestinationOf(activity), product, spread));
        }
    }
}

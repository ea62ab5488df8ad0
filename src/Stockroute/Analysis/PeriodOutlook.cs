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
    private readonly List<WeightedDecision> weighted;
    private readonly WeightedSample sample;
    private readonly List<OutlookRow> rows = [];

    private PeriodOutlook(CaseModel model, int index, IEnumerable<Rollout> rollouts)
    {
        this.model = model;
        this.index = index;
        period = model.Periods[index];
        reader = new PeriodReader(model.Case, period);
        weighted = WeightedDecision.AllIn(model, index, rollouts);
        sample = new WeightedSample(weighted.Count);
    }

    /// <summary>The outlook of all periods. A sample's breakdown is reconciled with the better estimate of its profit.</summary>
    public static Outlook Of(CaseModel model, IReadOnlyList<Rollout> rollouts, double? reconcileWith, Workers workers)
    {
        Outlook[] periods = workers.Map([.. Enumerable.Range(0, model.Periods.Length)], index =>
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
            Profits =
            [
                .. rollouts.SelectMany(rollout =>
                    rollout
                        .Tree.SumAlongPaths(rollout.Costs)
                        .Zip(rollout.Tree.Levels[^1], (cost, leaf) => new WeightedValue(-cost, leaf.Weight))
                ),
            ],
        };
    }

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
                AddRow(measure, period.Activities[column], decided => decided.Levels[column]);
            }
        }

        IEnumerable<int> ofDemand = Enumerable
            .Range(0, period.Activities.Length)
            .Where(column =>
                period.Activities[column].Kind
                    is ActivityKind.SellPriced
                        or ActivityKind.SellFixed
                        or ActivityKind.Lose
                        or ActivityKind.Backlog
            );
        foreach (
            IGrouping<Activity, int> market in ofDemand.GroupBy(column =>
                period.Activities[column] with
                {
                    Kind = ActivityKind.SellFixed,
                }
            )
        )
        {
            AddMarket(market.Key, [.. market]);
        }

        double[] totals = new double[(int)ProfitSource.SamplingAdjustment];
        double weight = weighted.Sum(decided => decided.Weight);
        weighted.ForEach(decided => reader.AddMoney(decided.Conditions, decided.Levels, decided.Weight / weight, totals));
        IEnumerable<ProfitItem> items = totals.Select(
            (amount, source) => new ProfitItem((ProfitSource)source, index + 1, amount)
        );
        return new Outlook(rows, [.. items.Where(item => item.Amount != 0)])
        {
            Totals = PeriodTotals.Of(model.Case, index, period, weighted),
        };
    }

    private void AddMarket(Activity market, int[] columns)
    {
        int ColumnOf(ActivityKind kind) =>
            columns.Where(column => period.Activities[column].Kind == kind).DefaultIfEmpty(-1).First();
        int priced = ColumnOf(ActivityKind.SellPriced);
        int sold = ColumnOf(ActivityKind.SellFixed);
        int lost = ColumnOf(ActivityKind.Lose);
        int owed = ColumnOf(ActivityKind.Backlog);

        AddRow(Measure.Sales, market, decided => decided.Level(priced) + decided.Level(sold));
        AddRow(Measure.Prices, market, decided =>
            double.IsNaN(decided.Conditions.MarketSize[market.Place, market.Product])
                ? decided.Conditions.Price[market.Place, market.Product]
                : PricedDemand.At(decided.Conditions, market.Place, market.Product).PriceAt(decided.Level(priced))
        );
        if (sold >= 0)
        {
            // Of all that was wanted, old backlog included; not a number where nothing was.
            AddRow(Measure.FillRate, market, decided =>
            {
                double sales = decided.Level(sold);
                double unserved = reader.UntrackedLoss(market, decided.Conditions, sales)
                    ?? decided.Level(lost) + decided.Level(owed);
                return sales / (sales + unserved);
            });
        }
    }

    private void AddRow(Measure measure, Activity activity, Func<WeightedDecision, double> read)
    {
        foreach (WeightedDecision decided in weighted)
        {
            if (read(decided) is double value and not double.NaN)
            {
                sample.Add(value, decided.Weight);
            }
        }

        if (sample.Summarize() is Spread spread && (spread.Mean != 0 || measure == Measure.FillRate))
        {
            string product = model.Case.Products[activity.Product].Name;
            rows.Add(
                new OutlookRow(measure, index + 1, reader.SiteOf(activity), reader.DestinationOf(activity), product, spread)
            );
        }
    }
}

using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;

namespace Stockroute.Simulation;

/// <summary>One path's outcome, and its service by site and product.</summary>
internal sealed record Score(PathOutcome Outcome, Service[] ByMarket);

/// <summary>Adds up how one strategy did, path by path.</summary>
internal sealed class Scorecard(CaseModel model, PathKind kind)
{
    /// <summary>Less than this share of a demand is the solver's rounding.</summary>
    private const double Rounding = 1e-6;

    private readonly List<PathOutcome> paths = [];
    private readonly Service[] byMarket = new Service[model.Case.Sites.Count * model.Case.Products.Count];

    /// <summary>By market: the sum of the squares of what each path leaves unserved.</summary>
    private readonly double[] squares = new double[model.Case.Sites.Count * model.Case.Products.Count];

    private Case Case => model.Case;

    /// <summary>Histories are not a random sample, so they get no interval; nor do too few paths.</summary>
    public static Figure MeanOf(PathKind kind, IReadOnlyList<PathOutcome> paths, Func<int, double> value)
    {
        double mean = paths.Select((path, index) => path.Weight * value(index)).Sum() / paths.Sum(path => path.Weight);
        double? error =
            kind == PathKind.WholeTree ? 0
            : kind == PathKind.Replayed || paths.Count < Estimate.FewestPaths ? null
            : Estimate.Of([.. Enumerable.Range(0, paths.Count).Select(value)]).HalfWidth;
        return new Figure(mean, error);
    }

    /// <summary>How much more one strategy earns than another on the same paths, with any periods after the horizon.</summary>
    public static Figure AdvantageOf(PathKind kind, IReadOnlyList<PathOutcome> own, IReadOnlyList<PathOutcome> other) =>
        MeanOf(kind, other, path => own[path].WholeProfit - other[path].WholeProfit);

    public static Score Score(CaseModel model, SeasonPath path, IEnumerable<PeriodAction> actions)
    {
        var markets = new Service[model.Case.Sites.Count * model.Case.Products.Count];
        double profit = 0;
        double later = 0;
        string? breach = null;
        foreach ((int period, PeriodAction action) in actions.Index())
        {
            if (period >= model.Case.Horizon)
            {
                later -= action.Cost;
                continue;
            }

            profit -= action.Cost;
            breach ??= action.Breaches.Count > 0 ? $"period {period + 1}: {action.Breaches[0].Describe(model.Case)}" : null;
            AddService(model, period, path.Periods[period].Conditions, action.Levels, markets);
        }

        Service service = markets.Aggregate((sum, market) => sum.Plus(market));
        return new Score(new PathOutcome(path.Name, path.Weight, profit, service, breach) { LaterProfit = later }, markets);
    }

    /// <summary>In the order of the paths, so that rounding does not depend on the threads.</summary>
    public void Add(Score score)
    {
        paths.Add(score.Outcome);
        for (int market = 0; market < byMarket.Length; market++)
        {
            squares[market] += score.Outcome.Weight * Math.Pow(score.ByMarket[market].Demand - score.ByMarket[market].Served, 2);
            byMarket[market] = byMarket[market].Plus(score.ByMarket[market], score.Outcome.Weight);
        }
    }

    public Performance Summarize()
    {
        double total = paths.Sum(path => path.Weight);
        double[] chances = [.. paths.Select(path => path.Weight / total)];
        Figure profit = MeanOf(kind, paths, index => paths[index].Profit);
        var sample = new WeightedSample(paths.Count);
        paths.ForEach(path => sample.Add(path.Profit, path.Weight));
        double tail = Case.Settings.RiskTail;
        return new Performance
        {
            Kind = kind,
            Paths = paths,
            Profit = profit,
            Deviation = Math.Sqrt(paths.Select((path, index) => chances[index] * Math.Pow(path.Profit - profit.Mean, 2)).Sum()),
            Spread = sample.Summarize()!.Value,
            Tail = tail,
            TailProfit = -new RiskMeasure(1, tail).Of(chances, [.. paths.Select(path => -path.Profit)]),
            Service = byMarket.Aggregate(default(Service), (sum, market) => sum.Plus(market, 1 / total)),
            Markets = [.. MarketServices(total)],
        };
    }

    private IEnumerable<MarketService> MarketServices(double totalWeight)
    {
        foreach ((int market, Service service) in byMarket.Index().Where(market => market.Item.DemandEvents > 0))
        {
            (int site, int product) = Math.DivRem(market, Case.Products.Count);
            Service mean = default(Service).Plus(service, 1 / totalWeight);
            double variance = Math.Max(0, (squares[market] / totalWeight) - Math.Pow(mean.Demand - mean.Served, 2));
            double error =
                kind == PathKind.WholeTree || mean.Demand == 0 ? 0 : 2 * Math.Sqrt(variance / paths.Count) / mean.Demand;
            yield return new MarketService(Case.Sites[site].Name, Case.Products[product].Name, mean) { FillRateError = error };
        }
    }

    private static void AddService(CaseModel model, int index, Conditions conditions, double[] levels, Service[] markets)
    {
        Case @case = model.Case;
        PeriodModel period = model.Periods[index];

        double[] owed = new double[markets.Length];
        double[] kept = new double[markets.Length];
        Array.Fill(kept, double.NaN);
        foreach ((int state, Position position) in period.Opening.Index().Where(state => state.Item.Kind == PositionKind.Backlog))
        {
            owed[@case.PointOf(position.Site, position.Product)] = levels[period.Structure.Incoming[state]];
        }

        var stocks = period.Activities.Index().Where(column => column.Item.Kind == ActivityKind.Stock);
        foreach ((int column, Activity stock) in stocks)
        {
            kept[@case.PointOf(stock.Place, stock.Product)] = levels[column];
        }

        foreach ((int column, Activity activity) in period.Activities.Index())
        {
            (ActivityKind sales, int site, int product) = activity;
            int market = @case.PointOf(site, product);
            if (sales == ActivityKind.SellFixed && FixedDemand.At(conditions, site, product) is { Quantity: > 0 } given)
            {
                double served = given.ServedOnTime(
                    levels[column],
                    owed[market] + @case.Periods[index].OpeningBacklog[site, product]
                );
                markets[market] = markets[market].Plus(new Service(given.Quantity, served, 1, served < given.Quantity ? 1 : 0));
            }
            else if (sales == ActivityKind.SellPriced && PricedDemand.At(conditions, site, product) is { MostSales: > 0 } demand)
            {
                // With the last unit gone, while one more would still have added to the revenue.
                double sold = levels[column] + (demand.SalesAtMaxPrice > 0 ? levels[column + 1] : 0);
                bool isSoldOut =
                    kept[market] <= Rounding * demand.Size
                    && sold < (1 - Rounding) * Math.Clamp(demand.Size / 2, demand.SalesAtMaxPrice, demand.MostSales);
                markets[market] = markets[market].Plus(new Service(0, 0, 1, isSoldOut ? 1 : 0));
            }
        }
    }
}

using Stockroute.Cases;

namespace Stockroute.Model;

/// <summary>A fill rate that a market is to reach.</summary>
/// <param name="Market">The site and product.</param>
/// <param name="Rate">Above 0.</param>
/// <param name="Demand">By period: the mean.</param>
/// <param name="Unserved">By period: the columns of lost sales and backlog.</param>
/// <param name="MayBeOwed">A unit that is owed for long is then in several of those columns, though it is late only once.</param>
internal sealed record ServiceTarget(SiteProduct Market, double Rate, double[] Demand, int[][] Unserved, bool MayBeOwed)
{
    public static ServiceTarget[] AllOf(CaseModel model)
    {
        ByProduct<double> rates = model.Timeline.ConditionsOf(model.Periods.Length - 1, 0).FillRate;
        if (!Array.Exists(rates.Values, rate => rate > 0))
        {
            return [];
        }

        double[][] chances = model.Lattice.OutcomeProbabilities();
        ILookup<SiteProduct, int>[] columns = Array.ConvertAll(model.Periods, UnservedIn);
        ServiceTarget TargetOf(SiteProduct market)
        {
            double QuantityIn(int period, int outcome) =>
                double.MaxNumber(model.Timeline.ConditionsOf(period, outcome).Quantity[market.Site, market.Product], 0);
            double MeanIn(double[] own, int period) =>
                own.Select((chance, outcome) => chance * QuantityIn(period, outcome)).Sum();
            int[][] unserved = Array.ConvertAll(columns, own => own[market].ToArray());
            bool mayBeOwed = Array.Exists(unserved, own => own.Length > 1);
            return new ServiceTarget(
                market,
                rates[market.Site, market.Product],
                [.. chances.Select(MeanIn)],
                unserved,
                mayBeOwed
            );
        }

        IEnumerable<SiteProduct> markets = columns.SelectMany(own => own).Select(market => market.Key).Distinct();
        IEnumerable<ServiceTarget> targets = markets.Where(market => rates[market.Site, market.Product] > 0).Select(TargetOf);
        return [.. targets.Where(target => target.DemandIn(HorizonOf(model)) > 0)];
    }

    /// <summary>The stages whose demand is in the horizon.</summary>
    public static Range HorizonOf(CaseModel model) => ..model.Case.Horizon;

    public double DemandIn(Range periods) => Demand[periods].Sum();

    private static ILookup<SiteProduct, int> UnservedIn(PeriodModel period) =>
        period
            .Activities.Index()
            .Where(column => column.Item.Kind is ActivityKind.Lose or ActivityKind.Backlog)
            .ToLookup(column => new SiteProduct(column.Item.Place, column.Item.Product), column => column.Index);
}

using Stockroute.Cases;

namespace Stockroute.Running;

/// <summary>How things stand at the start of a period, counted from 0.</summary>
/// <param name="Period">The one that starts.</param>
/// <param name="Holdings">They add up. The case's own arrivals are not among them.</param>
/// <param name="History">For each earlier period, the outcome that it was most like, or -1 if that is not known.</param>
internal sealed record NetworkState(int Period, IReadOnlyList<Holding> Holdings, IReadOnlyList<int> History)
{
    /// <summary>What the case itself starts with.</summary>
    public static NetworkState Opening(Case @case)
    {
        var holdings = new List<Holding>(@case.UnderWay);
        for (int site = 0; site < @case.Sites.Count; site++)
        {
            for (int product = 0; product < @case.Products.Count; product++)
            {
                holdings.Add(new Holding(HoldingKind.Stock, site, product, 0, @case.InitialStock[site, product]));
                holdings.Add(new Holding(HoldingKind.Order, site, product, 0, @case.OpenOrder[site, product]));
                holdings.Add(new Holding(HoldingKind.Backlog, site, product, 0, @case.Periods[0].OpeningBacklog[site, product]));
            }
        }

        foreach ((int due, Period period) in @case.Periods.Index())
        {
            foreach ((int cell, double amount) in period.OpeningExpiry.Values.Index().Where(cell => cell.Item > 0))
            {
                (int site, int product) = Math.DivRem(cell, @case.Products.Count);
                holdings.Add(new Holding(HoldingKind.Expiring, site, product, due, amount));
            }
        }

        return new NetworkState(0, [.. holdings.Where(holding => holding.Quantity > 0).OrderBy(holding => holding.Kind)], []);
    }

    /// <summary>Less what the case's own numbers hold of it already, so amounts may be negative.</summary>
    public NetworkState Beyond(Case @case) => Plus(Period == 0 ? Opening(@case).Holdings : @case.UnderWay, -1);

    /// <summary>The reverse, for a later period.</summary>
    public NetworkState Including(Case @case)
    {
        NetworkState all = Plus(@case.UnderWay, 1);
        return all with { Holdings = [.. all.Holdings.Where(holding => holding.Quantity > 0).OrderBy(holding => holding.Kind)] };
    }

    private NetworkState Plus(IReadOnlyList<Holding> others, double sign)
    {
        IEnumerable<Holding> added = others
            .Where(other => other.Due >= Period)
            .Select(other => other with { Quantity = sign * other.Quantity });
        IEnumerable<Holding> sums = Holdings
            .Concat(added)
            .GroupBy(holding => holding with { Quantity = 0 })
            .Select(same => same.Key with { Quantity = same.Sum(holding => holding.Quantity) });
        return this with { Holdings = [.. sums.Where(holding => holding.Quantity != 0)] };
    }
}

using Stockroute.Cases;

namespace Stockroute.Running;

internal enum HoldingKind
{
    Stock,
    UnderWay,
    Order,
    Backlog,
}

/// <summary>An amount that a period starts with. Goods under way are due in it or later; the rest is due in it.</summary>
internal sealed record Holding(HoldingKind Kind, int Site, int Product, int Due, double Quantity);

/// <summary>How things stand at the start of a period, counted from 0.</summary>
/// <param name="Period">The one that starts.</param>
/// <param name="Holdings">They add up. The case's own arrivals are not among them.</param>
/// <param name="History">For each earlier period, the outcome that it was most like, or -1 if that is not known.</param>
internal sealed record NetworkState(int Period, IReadOnlyList<Holding> Holdings, IReadOnlyList<int> History)
{
    /// <summary>The case's own opening stock and open orders.</summary>
    public static NetworkState Opening(Case @case)
    {
        var holdings = new List<Holding>();
        for (int site = 0; site < @case.Sites.Count; site++)
        {
            for (int product = 0; product < @case.Products.Count; product++)
            {
                holdings.Add(new Holding(HoldingKind.Stock, site, product, 0, @case.InitialStock[site, product]));
                holdings.Add(new Holding(HoldingKind.Order, site, product, 0, @case.OpenOrder[site, product]));
            }
        }

        return new NetworkState(0, [.. holdings.Where(holding => holding.Quantity > 0).OrderBy(holding => holding.Kind)], []);
    }
}

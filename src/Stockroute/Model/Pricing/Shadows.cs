using Stockroute.Sddp.Pricing;

namespace Stockroute.Model.Pricing;

/// <summary>
/// Orders use capacity a period after they are placed, but what is ordered depends on the outcome in which they are
/// placed. So that period gets a costless copy of the next one's routes and limits, with prices of its own. The copy is
/// implied: orders that can be sent in every outcome can be sent within the mean capacities.
/// </summary>
internal sealed class Shadows(Ledger ledger, int period, Chain chain)
{
    private readonly Dictionary<Resource, Resource?> copies = [];

    /// <summary>The next period's ledger must be closed.</summary>
    public static void Add(Ledger[] ledgers, int period, Chain chain, Stockists stockists)
    {
        var shadows = new Shadows(ledgers[period], period, chain);
        foreach (Point point in period + 1 < ledgers.Length ? stockists.Points : [])
        {
            var key = new ResourceKey(ResourceName.Delivery, point.Site, point.Product);
            if (ledgers[period + 1].Named.TryGetValue(key, out Resource? delivery)
                && ledgers[period].Named.TryGetValue(key with { Name = ResourceName.Later }, out Resource? later)
                && later.Routes.FindIndex(route => route.Uses.Any(use => use.Resource.Next == delivery)) is >= 0 and int order
                && shadows.CopyOf(delivery) is Resource copy)
            {
                later.Routes[order] = later.Routes[order] with { Uses = [.. later.Routes[order].Uses, new Use(copy, ledgers[period].Series.Of(1))] };
            }
        }
    }

    /// <summary>Null if nothing limits the resource, as when stock or a shortfall can stand in for its routes.</summary>
    private Resource? CopyOf(Resource resource)
    {
        if (!copies.TryGetValue(resource, out Resource? copy))
        {
            copy = copies[resource] = resource.Kind == ResourceKind.Limit ? CopyLimit(resource) : CopyBalance(resource);
        }

        return copy;
    }

    private Resource CopyLimit(Resource limit)
    {
        double[] supply = new double[chain.Layers[period].Length];
        chain.Expect(period, limit.Supply!, supply);
        return ledger.Add(new Resource(ResourceKind.Limit, limit.Unit, limit.Volume) { Supply = supply, StandsFor = limit });
    }

    private Resource? CopyBalance(Resource balance)
    {
        if (balance.HasOtherSources)
        {
            return null;
        }

        var copy = new Resource(ResourceKind.Balance, balance.Unit, balance.Volume);
        foreach (Route route in balance.Routes)
        {
            Use[] uses =
                [.. route.Uses.Where(use => CopyOf(use.Resource) is not null).Select(use => new Use(CopyOf(use.Resource)!, ledger.Series.Of(use.Amount.Min())))];
            if (uses.Length == 0)
            {
                return null;
            }

            copy.Routes.Add(new Route(ledger.Series.Of(0), uses));
        }

        return ledger.Add(copy);
    }
}

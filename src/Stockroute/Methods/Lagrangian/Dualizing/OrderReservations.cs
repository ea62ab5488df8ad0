using Stockroute.Cases;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>
/// Orders use capacity a period after they are placed, but what is ordered depends on the outcome in which they are
/// placed. So that period gets a costless copy of the next one's routes and limits, with duals of its own. The copy is
/// implied: orders that can be sent in every outcome can be sent within the mean capacities.
/// </summary>
internal sealed class OrderReservations(PeriodResources resources, int period, ExpandedLattice expanded)
{
    private readonly Dictionary<Resource, Resource?> copies = [];

    /// <summary>The next period's resources must be closed.</summary>
    public static void Add(PeriodResources[] periodResources, int period, ExpandedLattice expanded, StoreSelection selection)
    {
        var reservations = new OrderReservations(periodResources[period], period, expanded);
        foreach (SiteProduct point in period + 1 < periodResources.Length ? selection.Points : [])
        {
            var key = new ResourceKey(ResourceName.Delivery, point.Site, point.Product);
            if (periodResources[period + 1].Named.TryGetValue(key, out Resource? delivery))
            {
                reservations.Reserve(delivery, key with { Name = ResourceName.Later });
            }
        }
    }

    /// <summary>Makes the route by which a store orders a delivery use that delivery's copy too.</summary>
    private void Reserve(Resource delivery, ResourceKey offer)
    {
        if (!resources.Named.TryGetValue(offer, out Resource? later))
        {
            return;
        }

        int order = later.Routes.FindIndex(route => route.Uses.Any(use => use.Resource.Next == delivery));
        if (order >= 0 && CopyOf(delivery) is Resource copy)
        {
            Route route = later.Routes[order];
            later.Routes[order] = route with { Uses = [.. route.Uses, new Use(copy, resources.Series.Of(1))] };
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
        double[] supply = new double[expanded.Layers[period].Length];
        expanded.Expect(period, limit.Supply!, supply);
        return resources.Add(new Resource(ResourceKind.Limit, limit.Unit, limit.Volume) { Supply = supply, StandsFor = limit });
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
            IEnumerable<Use> limited = route.Uses.Where(use => CopyOf(use.Resource) is not null);
            Use[] uses = [.. limited.Select(use => new Use(CopyOf(use.Resource)!, resources.Series.Of(use.Amount.Min())))];
            if (uses.Length == 0)
            {
                return null;
            }

            copy.Routes.Add(new Route(resources.Series.Of(0), uses));
        }

        return resources.Add(copy);
    }
}

using Stockroute.Methods.Lagrangian.Stores;

namespace Stockroute.Methods.Lagrangian.Dualizing;

internal enum ResourceName
{
    /// <summary>Goods at a site that is not a store.</summary>
    Goods,

    /// <summary>Goods under way to a store, in the period before they arrive.</summary>
    Pipeline,
    Demand,
    Delivery,

    /// <summary>The price at which a store's backlog will be paid for.</summary>
    OwedPrice,
    LaneCapacity,
    ProductionCapacity,
    StorageCapacity,
    ProductionLimit,
    OrderLimit,
    Now,
    Later,
    Removal,
    Room,
}

/// <summary>Names a resource within a period. Its place is a lane for a lane's capacity, and otherwise a site.</summary>
internal readonly record struct ResourceKey(ResourceName Name, int Place, int Product = 0);

/// <summary>The resources and links of one period, while they are being drawn up.</summary>
internal sealed class PeriodResources(PeriodSeries series)
{
    private readonly Dictionary<Resource, Resource> claims = [];

    public PeriodSeries Series => series;

    public Dictionary<ResourceKey, Resource> Named { get; } = [];

    /// <summary>In the order in which they were made.</summary>
    public List<Resource> Resources { get; } = [];

    public List<Link> Links { get; } = [];

    public Resource Add(Resource resource)
    {
        Resources.Add(resource);
        return resource;
    }

    /// <summary>The claim, in this period, on a resource of the next.</summary>
    public Resource ClaimOn(Resource next) =>
        claims.TryGetValue(next, out Resource? claim)
            ? claim
            : claims[next] = Add(new Resource(ResourceKind.Claim, next.Unit, next.Volume) { Next = next });

    /// <summary>Makes the stage. Routes must not form a circle, so one that would close a circle becomes a link.</summary>
    public DualizedStage Close(StateWorth[] closing)
    {
        List<Resource> ordered = [.. Resources.Where(resource => resource.Kind == ResourceKind.Limit)];
        var seen = new HashSet<Resource>();
        var placed = new HashSet<Resource>();
        foreach (Resource resource in Resources)
        {
            Place(resource);
        }

        ordered.AddRange(Resources.Where(resource => resource.Kind == ResourceKind.Claim));
        ordered.AddRange(Resources.Where(resource => resource.Kind == ResourceKind.Offer));
        for (int index = 0; index < ordered.Count; index++)
        {
            ordered[index].Index = index;
        }

        return new DualizedStage([.. ordered], [.. Links], series.Constant, closing);

        void Place(Resource resource)
        {
            if (resource.Kind != ResourceKind.Balance || !seen.Add(resource))
            {
                return;
            }

            foreach (Route route in resource.Routes.ToArray())
            {
                if (route.Uses.Any(use => seen.Contains(use.Resource) && !placed.Contains(use.Resource)))
                {
                    Demote(resource, route);
                }
                else
                {
                    Array.ForEach(route.Uses, use => Place(use.Resource));
                }
            }

            placed.Add(resource);
            ordered.Add(resource);
        }
    }

    private void Demote(Resource resource, Route route)
    {
        resource.Routes.Remove(route);
        resource.HasOtherSources = true;
        double[] cost = series.Of(route.Cost, own => double.IsFinite(own) ? own : 0);
        double[] zero = series.Of(0);
        double[] upper = series.Of(route.Cost, own => double.IsFinite(own) ? double.PositiveInfinity : 0);
        Use[] uses = [new Use(resource, series.Of(-1)), .. route.Uses];
        Links.Add(new Link(cost, Square: zero, Lower: zero, upper, uses, Ceiling: double.PositiveInfinity));
    }
}

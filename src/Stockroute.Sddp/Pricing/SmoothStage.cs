using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Pricing;

/// <summary>
/// One stage's resources and links, smoothed so that the bound has a gradient. Ties between routes, and links that just
/// break even, would make flows jump. So each is held near its last value by a quadratic penalty, which is moved after
/// every round and therefore leaves no bias: the proximal method of multipliers.
/// </summary>
internal sealed class SmoothStage
{
    private readonly PricedStage stage;
    private readonly double[] weight;

    /// <summary>By resource and route: the share that goes to the routes before it, and where that share is held.</summary>
    private readonly double[][][] shares;
    private readonly double[][][] heldShares;
    private readonly double[][] levels;
    private readonly double[][] heldLevels;

    public SmoothStage(PricedStage stage, ChainLayer layer)
    {
        this.stage = stage;
        weight = layer.Weight;
        Prices = Array.ConvertAll(stage.Resources, _ => new double[layer.Length]);
        Flows = Array.ConvertAll(stage.Resources, _ => new double[layer.Length]);
        Tuned = Array.ConvertAll(stage.Resources, resource => resource.IsTuned ? new double[layer.Length] : null);
        shares = Array.ConvertAll(stage.Resources, NewShares);
        heldShares = Array.ConvertAll(stage.Resources, NewShares);
        levels = Array.ConvertAll(stage.Links, _ => new double[layer.Length]);
        heldLevels = Array.ConvertAll(stage.Links, _ => new double[layer.Length]);

        double[][] NewShares(Resource resource)
        {
            double[][] byRoute = new double[resource.Routes.Count][];
            for (int route = 1; route < byRoute.Length; route++)
            {
                byRoute[route] = new double[layer.Length];
                Array.Fill(byRoute[route], route / (route + 1.0));
            }

            return byRoute;
        }
    }

    /// <summary>Series by resource.</summary>
    public double[][] Prices { get; }

    /// <summary>Probability-weighted use less supply, not counting a resource's own routes.</summary>
    public double[][] Flows { get; }

    /// <summary>A limit's price, or a balance's discount; null for a resource that is not tuned.</summary>
    public double[]?[] Tuned { get; }

    /// <summary>The series that tuning carries from one round to the next.</summary>
    public IEnumerable<double[]> State => Tuned.Concat(heldShares.SelectMany(routes => routes)).Concat(heldLevels).OfType<double[]>();

    /// <summary>The difference in price, in a resource's unit, that moves all of its flow from one route to another.</summary>
    public double RouteSoftness { get; set; }

    /// <summary>The profit, in a resource's unit, that moves a link by that resource's volume.</summary>
    public double LinkSoftness { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> CostOf(double[] cost, Use[] uses, double[][] prices, int at)
    {
        var total = new Vector<double>(cost, at);
        foreach (Use use in uses)
        {
            total += new Vector<double>(use.Amount, at) * new Vector<double>(prices[use.Resource.Index], at);
        }

        return total;
    }

    /// <summary>A balance's price, given its cheapest route. Where none is open, the discount is from its guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Discounted(Resource resource, Vector<double> cheapest, double[]? discount, int at)
    {
        if (discount is null)
        {
            return cheapest;
        }

        Vector<long> isOpen = Vector.LessThan(cheapest, new Vector<double>(Closed(resource)));
        return Vector.ConditionalSelect(isOpen, cheapest, new Vector<double>(resource.Guess)) - new Vector<double>(discount, at);
    }

    /// <summary>A route that costs more than this is closed, or comes from somewhere that is.</summary>
    public static double Closed(Resource resource) => 0.25 * PricedProblem.Prohibitive * resource.Unit;

    /// <summary>Prices limits and balances, or offers, which have to wait for the claims.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(bool offers)
    {
        foreach (Resource resource in stage.Resources)
        {
            if (resource.Kind == ResourceKind.Limit && !offers)
            {
                Tuned[resource.Index]!.CopyTo(Prices[resource.Index], 0);
            }
            else if (resource.Kind == (offers ? ResourceKind.Offer : ResourceKind.Balance))
            {
                PriceByRoutes(resource);
            }
        }
    }

    /// <summary>Starts the flows from the supplies and links, and sends the stores' purchases, already there, up their routes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlowFromOffers()
    {
        foreach (Resource resource in stage.Resources)
        {
            for (int at = 0; resource.Kind != ResourceKind.Offer && at < weight.Length; at += Vector<double>.Count)
            {
                Vector<double> supply = resource.Supply is null ? Vector<double>.Zero : new Vector<double>(resource.Supply, at);
                (-supply * new Vector<double>(weight, at)).CopyTo(Flows[resource.Index], at);
            }
        }

        for (int link = 0; link < levels.Length; link++)
        {
            Run(stage.Links[link], levels[link], heldLevels[link]);
        }

        FlowUp(ResourceKind.Offer);
    }

    /// <summary>Once the claims of the stage before have been added.</summary>
    public void FlowFromBalances() => FlowUp(ResourceKind.Balance);

    /// <summary>Moves the penalties to the latest shares and levels.</summary>
    public void Hold()
    {
        for (int resource = 0; resource < shares.Length; resource++)
        {
            for (int route = 1; route < shares[resource].Length; route++)
            {
                shares[resource][route].CopyTo(heldShares[resource][route], 0);
            }
        }

        for (int link = 0; link < levels.Length; link++)
        {
            levels[link].CopyTo(heldLevels[link], 0);
        }
    }

    /// <summary>Starts from the same stage on a coarser chain, given the coarse outcome of each outcome.</summary>
    public void Inherit(SmoothStage coarse, int[] within)
    {
        for (int resource = 0; resource < shares.Length; resource++)
        {
            Spread(coarse.Tuned[resource], Tuned[resource]);
            for (int route = 1; route < shares[resource].Length; route++)
            {
                Spread(coarse.heldShares[resource][route], heldShares[resource][route]);
            }
        }

        for (int link = 0; link < levels.Length; link++)
        {
            Spread(coarse.heldLevels[link], heldLevels[link]);
        }

        void Spread(double[]? from, double[]? to)
        {
            for (int outcome = 0; to is not null && outcome < within.Length; outcome++)
            {
                to[outcome] = from![within[outcome]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFlow(Use[] uses, Vector<double> amount, int at)
    {
        foreach (Use use in uses)
        {
            double[] flow = Flows[use.Resource.Index];
            (new Vector<double>(flow, at) + (amount * new Vector<double>(use.Amount, at))).CopyTo(flow, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceByRoutes(Resource resource)
    {
        List<Route> routes = resource.Routes;
        var prohibitive = new Vector<double>(PricedProblem.Prohibitive * resource.Unit);
        double softness = RouteSoftness * resource.Unit;
        for (int at = 0; at < weight.Length; at += Vector<double>.Count)
        {
            Vector<double> cheapest = routes.Count == 0 ? prohibitive : Vector.MinNative(CostOf(routes[0].Cost, routes[0].Uses, Prices, at), prohibitive);
            for (int route = 1; route < routes.Count; route++)
            {
                Vector<double> cost = Vector.MinNative(CostOf(routes[route].Cost, routes[route].Uses, Prices, at), prohibitive);
                var held = new Vector<double>(heldShares[resource.Index][route], at);
                Vector<double> share = Vector.ClampNative(held + ((cost - cheapest) * (1 / softness)), Vector<double>.Zero, Vector<double>.One);
                share.CopyTo(shares[resource.Index][route], at);
                cheapest = cost + (share * (cheapest - cost)) + (0.5 * softness * (share - held) * (share - held));
            }

            Discounted(resource, cheapest, Tuned[resource.Index], at).CopyTo(Prices[resource.Index], at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlowUp(ResourceKind kind)
    {
        for (int index = stage.Resources.Length - 1; index >= 0; index--)
        {
            Resource resource = stage.Resources[index];
            List<Route> routes = resource.Routes;
            var closed = new Vector<double>(Closed(resource));
            for (int at = 0; resource.Kind == kind && at < weight.Length; at += Vector<double>.Count)
            {
                var left = new Vector<double>(Flows[index], at);
                for (int route = routes.Count - 1; route >= 0; route--)
                {
                    Vector<double> earlier = route == 0 ? Vector<double>.Zero : left * new Vector<double>(shares[index][route], at);
                    Vector<long> isOpen = Vector.LessThan(new Vector<double>(routes[route].Cost, at), closed);
                    AddFlow(routes[route].Uses, Vector.ConditionalSelect(isOpen, left - earlier, Vector<double>.Zero), at);
                    left = earlier;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Link link, double[] level, double[] held)
    {
        Resource main = link.Uses[0].Resource;
        double stiffness = LinkSoftness * main.Unit / main.Volume;
        for (int at = 0; at < weight.Length; at += Vector<double>.Count)
        {
            Vector<double> pull = (stiffness * new Vector<double>(held, at)) - CostOf(link.Cost, link.Uses, Prices, at);
            Vector<double> wanted = pull / (new Vector<double>(stiffness) + (2 * new Vector<double>(link.Square, at)));
            wanted = Vector.MaxNative(Vector.MinNative(wanted, new Vector<double>(link.Upper, at)), new Vector<double>(link.Lower, at));
            wanted.CopyTo(level, at);
            AddFlow(link.Uses, wanted * new Vector<double>(weight, at), at);
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// One stage's resources and links, smoothed so that the bound has a gradient. Ties between routes, and links that just
/// break even, would make flows jump. So each is held near its last value by a quadratic penalty, which is moved after
/// every round and therefore leaves no bias: the proximal method of multipliers.
/// </summary>
internal sealed class SmoothStage
{
    private readonly DualizedStage stage;
    private readonly double[] weight;

    /// <summary>All resources but the offers, which come last.</summary>
    private readonly Resource[] network;

    /// <summary>By resource: see <see cref="Routing"/>.</summary>
    private readonly double[][][] shares;
    private readonly double[][][] heldShares;
    private readonly double[][] levels;
    private readonly double[][] heldLevels;

    public SmoothStage(DualizedStage stage, ExpandedLayer layer)
    {
        this.stage = stage;
        weight = layer.Weight;
        network = [.. stage.Resources.Where(resource => resource.Kind != ResourceKind.Offer)];
        Duals = Array.ConvertAll(stage.Resources, resource => resource.Index < network.Length ? new double[layer.Length] : []);
        Flows = Array.ConvertAll(network, _ => new double[layer.Length]);
        Tuned = Array.ConvertAll(stage.Resources, resource => resource.IsTuned ? new double[layer.Length] : null);
        shares = Array.ConvertAll(network, NewShares);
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

    /// <summary>Series by resource, but for the offers.</summary>
    public double[][] Duals { get; }

    /// <summary>Probability-weighted use less supply, not counting a resource's own routes.</summary>
    public double[][] Flows { get; }

    /// <summary>A limit's dual, or a balance's discount; null for a resource that is not tuned.</summary>
    public double[]?[] Tuned { get; }

    /// <summary>The series that tuning carries from one round to the next.</summary>
    public IEnumerable<double[]> State =>
        Tuned.Concat(heldShares.SelectMany(routes => routes)).Concat(heldLevels).OfType<double[]>();

    /// <summary>
    /// The difference in unit cost, in a resource's unit, that moves all of its flow from one route to another.
    /// </summary>
    public double RouteSoftness { get; set; }

    /// <summary>The profit, in a resource's unit, that moves a link by that resource's volume.</summary>
    public double LinkSoftness { get; set; }

    /// <summary>By route: see <see cref="Routing"/>.</summary>
    public double[][] HeldShares(Resource resource) => heldShares[resource.Index];

    /// <summary>Sets the duals of limits and balances. Those of offers are set with their stores.</summary>
    public void SetDuals()
    {
        foreach (Resource resource in network)
        {
            int index = resource.Index;
            if (resource.Kind == ResourceKind.Limit)
            {
                Tuned[index]!.CopyTo(Duals[index], 0);
            }
            else if (resource.Kind == ResourceKind.Balance)
            {
                Routing.SetDuals(resource, RouteSoftness, Tuned[index], Duals, heldShares[index], shares[index]);
            }
        }
    }

    /// <summary>Starts the flows from the supplies and links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartFlows()
    {
        foreach (Resource resource in network)
        {
            for (int at = 0; at < weight.Length; at += Vector<double>.Count)
            {
                Vector<double> supply = resource.Supply is null ? Vector<double>.Zero : new Vector<double>(resource.Supply, at);
                (-supply * new Vector<double>(weight, at)).CopyTo(Flows[resource.Index], at);
            }
        }

        for (int link = 0; link < levels.Length; link++)
        {
            Run(stage.Links[link], levels[link], heldLevels[link]);
        }
    }

    /// <summary>Once the stores' use and the claims of the stage before have been added.</summary>
    public void FlowFromBalances()
    {
        for (int index = network.Length - 1; index >= 0; index--)
        {
            if (network[index].Kind == ResourceKind.Balance)
            {
                Routing.FlowUp(network[index], Flows, shares[index]);
            }
        }
    }

    /// <summary>
    /// Moves the penalties to the latest shares and levels. The offers' shares are not kept, so they are worked out again.
    /// </summary>
    public void Hold()
    {
        double[] unused = new double[weight.Length];
        foreach (Resource offer in stage.Resources.AsSpan(network.Length))
        {
            Duals[offer.Index] = unused;
            Routing.SetDuals(offer, RouteSoftness, discount: null, Duals, heldShares[offer.Index], heldShares[offer.Index]);
        }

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

    /// <summary>Starts from the same stage on a coarser expanded lattice, given the coarse outcome of each outcome.</summary>
    public void Inherit(SmoothStage coarse, int[] within)
    {
        for (int resource = 0; resource < heldShares.Length; resource++)
        {
            Spread(coarse.Tuned[resource], Tuned[resource]);
            for (int route = 1; route < heldShares[resource].Length; route++)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Link link, double[] level, double[] held)
    {
        Resource main = link.Uses[0].Resource;
        double stiffness = LinkSoftness * main.Unit / main.Volume;
        for (int at = 0; at < weight.Length; at += Vector<double>.Count)
        {
            Vector<double> pull = (stiffness * new Vector<double>(held, at)) - Routing.CostOf(link.Cost, link.Uses, Duals, at);
            Vector<double> wanted = pull / (new Vector<double>(stiffness) + (2 * new Vector<double>(link.Square, at)));
            wanted = Vector.MinNative(wanted, new Vector<double>(link.Upper, at));
            wanted = Vector.MaxNative(wanted, new Vector<double>(link.Lower, at));
            wanted.CopyTo(level, at);
            Routing.AddFlow(link.Uses, wanted * new Vector<double>(weight, at), Flows, at);
        }
    }
}

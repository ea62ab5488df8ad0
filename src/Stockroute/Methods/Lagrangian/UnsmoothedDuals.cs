using System.Numerics;
using System.Runtime.CompilerServices;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// Duals without smoothing, for the bound itself. No route may undercut the dual of what it supplies, and an
/// unlimited link must not be profitable, so tuned duals are moved until both hold.
/// </summary>
internal sealed class UnsmoothedDuals
{
    private const int MostRepairs = 60;

    /// <summary>A profit below this share of a resource's unit is rounding.</summary>
    private const double Rounding = 1e-11;

    private readonly DualizedProblem problem;
    private readonly ExpandedLattice expanded;

    /// <summary>From each stage's <see cref="SmoothStage.Tuned"/>.</summary>
    public UnsmoothedDuals(DualizedProblem problem, double[]?[][] tuned)
    {
        this.problem = problem;
        expanded = problem.Expanded;
        Duals = new double[tuned.Length][][];
        for (int stage = tuned.Length - 1; stage >= 0; stage--)
        {
            Duals[stage] = Array.ConvertAll(problem.Stages[stage].Resources, _ => new double[expanded.Layers[stage].Length]);
            Settle(stage, tuned[stage]);
        }

        var floors = new DualFloors(problem, Duals);
        for (int round = 0; round < MostRepairs && (Repair() | floors.Lift()); round++)
        {
            for (int stage = tuned.Length - 1; stage >= 0; stage--)
            {
                Settle(stage, tuned: null);
            }
        }
    }

    /// <summary>Series by stage and resource.</summary>
    public double[][][] Duals { get; }

    /// <summary>The unit cost of a balance's cheapest route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Cheapest(int stage, Resource resource, int at)
    {
        var cheapest = new Vector<double>(Resource.Prohibitive * resource.Unit);
        foreach (Route route in resource.Routes)
        {
            cheapest = Vector.MinNative(cheapest, Routing.CostOf(route.Cost, route.Uses, Duals[stage], at));
        }

        return cheapest;
    }

    /// <summary>By stage, the series of what everything but the stores costs from there on; it may be minus infinity.</summary>
    /// <param name="mostVolumes">
    /// Limits beyond this many times a resource's volume are cut down to that. Only infinity gives a bound.
    /// </param>
    public double[][] CostsToGo(double mostVolumes = double.PositiveInfinity)
    {
        double[][] costs = new double[Duals.Length][];
        for (int stage = costs.Length - 1; stage >= 0; stage--)
        {
            double[] cost = costs[stage] = new double[expanded.Layers[stage].Length];
            if (stage + 1 < costs.Length)
            {
                expanded.Expect(stage, costs[stage + 1], cost);
            }

            DualizedStage data = problem.Stages[stage];
            foreach (Resource resource in data.Resources)
            {
                for (int outcome = 0; resource.Supply is not null && outcome < cost.Length; outcome++)
                {
                    double supply = resource.Supply[outcome];
                    supply = resource.Kind == ResourceKind.Limit ? Math.Min(supply, mostVolumes * resource.Volume) : supply;
                    cost[outcome] -= supply * Duals[stage][resource.Index][outcome];
                }
            }

            for (int outcome = 0; outcome < expanded.Layers[stage].Outcomes; outcome++)
            {
                cost[outcome] += data.Constant[outcome];
                foreach (Link link in data.Links)
                {
                    cost[outcome] += LeastCost(link, NetCost(link, stage, outcome), outcome, mostVolumes);
                }
            }
        }

        return costs;
    }

    private static double LeastCost(Link link, double cost, int outcome, double mostVolumes)
    {
        double square = link.Square[outcome];
        double lower = link.Lower[outcome];
        double ceiling = Math.Min(link.Ceiling, mostVolumes * link.Uses[0].Resource.Volume);
        double upper = Math.Max(lower, Math.Min(link.Upper[outcome], ceiling));
        bool isFlat = cost > -Rounding * link.Uses[0].Resource.Unit;
        double level =
            square > 0 ? Math.Clamp(-cost / (2 * square), lower, upper)
            : isFlat ? lower
            : upper;
        return double.IsInfinity(level) ? double.NegativeInfinity : level * (cost + (square * level));
    }

    private double NetCost(Link link, int stage, int outcome)
    {
        double cost = link.Cost[outcome];
        foreach (Use use in link.Uses)
        {
            cost += use.Amount[outcome] * Duals[stage][use.Resource.Index][outcome];
        }

        return cost;
    }

    /// <summary>Sets a stage's duals from what was tuned or, without that, brings them back under their routes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int stage, double[]?[]? tuned)
    {
        foreach (Resource resource in problem.Stages[stage].Resources)
        {
            double[] dual = Duals[stage][resource.Index];
            if (resource.Kind == ResourceKind.Limit)
            {
                tuned?[resource.Index]!.CopyTo(dual, 0);
            }
            else if (resource.Kind == ResourceKind.Claim)
            {
                expanded.Expect(stage, Duals[stage + 1][resource.Next!.Index], dual);
            }
            else
            {
                bool keepsItsDual = tuned is null && resource.IsTuned;
                for (int at = 0; at < dual.Length; at += Vector<double>.Count)
                {
                    Vector<double> cheapest = Cheapest(stage, resource, at);
                    Vector<double> wanted = keepsItsDual
                        ? new Vector<double>(dual, at)
                        : Routing.Discounted(resource, cheapest, tuned?[resource.Index], at);
                    Vector.MinNative(wanted, cheapest).CopyTo(dual, at);
                }
            }
        }
    }

    /// <summary>Says whether it moved any dual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Repair()
    {
        bool moved = false;
        for (int stage = 0; stage < Duals.Length; stage++)
        {
            foreach (Link link in problem.Stages[stage].Links)
            {
                Use main = link.Uses[0];
                double shift = 0;
                for (int outcome = 0; outcome < expanded.Layers[stage].Outcomes; outcome++)
                {
                    // A tight upper bound costs less than moving a dual does.
                    bool isOpenEnded = link.Square[outcome] == 0 && link.Upper[outcome] > 20 * main.Resource.Volume;
                    double profit = isOpenEnded ? -NetCost(link, stage, outcome) : 0;
                    if (profit > Rounding * main.Resource.Unit)
                    {
                        double move = profit / main.Amount[outcome];
                        shift = Math.Abs(move) > Math.Abs(shift) ? move : shift;
                        Duals[stage][main.Resource.Index][outcome] += main.Resource.Kind == ResourceKind.Claim ? 0 : move;
                        moved = true;
                    }
                }

                if (shift != 0 && main.Resource.Kind == ResourceKind.Claim)
                {
                    Shift(stage, main.Resource, shift);
                }
            }
        }

        return moved;
    }

    /// <summary>Moves a claim's dual by moving that of the resource behind it in every outcome.</summary>
    private void Shift(int stage, Resource? resource, double shift)
    {
        for (; resource is not null; resource = resource.Next, stage++)
        {
            double[] dual = Duals[stage][resource.Index];
            for (int outcome = 0; outcome < dual.Length; outcome++)
            {
                dual[outcome] += shift;
            }
        }
    }
}

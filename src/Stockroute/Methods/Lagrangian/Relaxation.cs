using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>The priced problem solved at one set of prices: a bound, and a value for every state.</summary>
internal sealed class Relaxation
{
    /// <summary>In a resource's volume. A price that is slightly off, times a limit that is never reached, is no part of a path's luck.</summary>
    private const double UsualReach = 20;

    private readonly Lazy<double[][]> usualCosts;

    private Relaxation(
        DualizedProblem problem,
        UnsmoothedDuals duals,
        LevelRange[][] reach,
        double[][] costsToGo,
        ValueCurve[][][] curves
    )
    {
        Reach = Array.ConvertAll(reach, store => (LevelRange[])store.Clone());
        Problem = problem;
        Duals = duals.Duals;
        Curves = curves;
        usualCosts = new(() => duals.CostsToGo(UsualReach));
        double[] weight = problem.Expanded.Layers[0].Weight;
        Bound =
            costsToGo[0].Select((cost, outcome) => weight[outcome] * cost).Sum()
            - curves.Sum(store => store[0][0].FacetAt(0).Line.At(0));
    }

    public DualizedProblem Problem { get; }

    /// <summary>Series by stage and resource.</summary>
    public double[][][] Duals { get; }

    /// <summary>By store and stage.</summary>
    public LevelRange[][] Reach { get; }

    /// <summary>By store, stage and node of the stage before.</summary>
    public ValueCurve[][][] Curves { get; }

    /// <summary>No policy has a lower expected cost under the chain's probabilities.</summary>
    public double Bound { get; }

    /// <summary>Null if the cost has no limit at these prices.</summary>
    public static Relaxation? Solve(
        DualizedProblem problem,
        UnsmoothedDuals duals,
        LevelRange[][] reach,
        int points,
        Workers workers
    )
    {
        double[][] costsToGo = duals.CostsToGo();
        if (!costsToGo[0].All(double.IsFinite))
        {
            return null;
        }

        var curves = new ValueCurve[problem.Stores.Length][][];
        PlacedGroup[] groups = problem.Groups(workers);
        BoundJob[] jobs = workers.Map(groups, placed => new BoundJob(
            placed.Group,
            points,
            [.. placed.Offers.Select((offers, stage) => Array.ConvertAll(offers, offer => duals.Duals[stage][offer.Index]))],
            placed.Pick(reach)
        ));
        workers.Run(jobs);
        foreach (
            (int store, ValueCurve[][]? own) in groups.Zip(jobs).SelectMany(done => done.First.Stores.Zip(done.Second.Curves))
        )
        {
            curves[store] = own!;
        }

        return curves.Any(store => store is null) ? null : new Relaxation(problem, duals, reach, costsToGo, curves);
    }

    /// <summary>
    /// The cost from a stage on in each arrival's outcome, by tangents that do not depend on the outcome. Fetching a
    /// store's curves takes longer than using them, so each serves all arrivals in turn.
    /// </summary>
    public double[] CostsIn(int stage, Arrival[] arrivals)
    {
        double[] costs = Array.ConvertAll(arrivals, arrival => usualCosts.Value[stage][arrival.Outcome]);
        AddClaims(
            stage,
            arrivals,
            costs,
            claim => Duals[stage][claim.Next!.Index],
            Array.ConvertAll(arrivals, arrival => arrival.Outcome)
        );
        double[] levels = Levels(stage, arrivals);
        var exact = new ExactStage();
        foreach ((int index, Store store) in Problem.Stores.Index())
        {
            ValueCurve[][] curves = Curves[index];
            StoreStage data = store.Stages[stage];
            Offers offers = Offers.Of(data, Duals[stage]);
            for (int i = 0; i < costs.Length; i++)
            {
                (int node, int outcome, _) = arrivals[i];
                double level = levels[(index * costs.Length) + i];
                exact.Pose(
                    store,
                    data,
                    offers,
                    outcome,
                    stage + 1 < curves.Length
                        ? curves[stage + 1][Problem.Expanded.Layers[stage].NodeOf[outcome]]
                        : ValueCurve.Zero
                );
                costs[i] -= exact.TangentAt(curves[stage][node].FacetAt(level).Level).At(level);
            }
        }

        return costs;
    }

    /// <summary>By the lattice's outcome, for all that can follow a node; 0 for the others.</summary>
    public double[] CostsAfter(int stage, int node, double[] state)
    {
        int[] child = Problem.Expanded.Layers[stage].Child[node];
        var costs = new Queue<double>(
            CostsIn(stage, [.. child.Where(outcome => outcome >= 0).Select(outcome => new Arrival(node, outcome, state))])
        );
        return Array.ConvertAll(child, outcome => outcome < 0 ? 0 : costs.Dequeue());
    }

    /// <summary>The mean of <see cref="CostsIn"/> over all outcomes that follow each arrival's node, by the chain's probabilities.</summary>
    public double[] MeanCosts(int stage, Arrival[] arrivals)
    {
        double[] costs = Array.ConvertAll(arrivals, arrival => MeanCostToGo(stage, arrival.Node));

        // A claim's price is already the mean of the price behind it.
        int[] before = Array.ConvertAll(arrivals, arrival =>
            stage == 0 ? 0 : Array.IndexOf(Problem.Expanded.Layers[stage - 1].NodeOf, arrival.Node)
        );
        AddClaims(stage, arrivals, costs, claim => Duals[stage - 1][claim.Index], before);
        double[] levels = Levels(stage, arrivals);
        for (int store = 0; store < Curves.Length; store++)
        {
            for (int i = 0; i < costs.Length; i++)
            {
                double level = levels[(store * costs.Length) + i];
                costs[i] -= Curves[store][stage][arrivals[i].Node].FacetAt(level).Line.At(level);
            }
        }

        return costs;
    }

    private double MeanCostToGo(int stage, int node)
    {
        double[] probabilities = Problem.Expanded.Lattice.Layers[stage].Probabilities[
            stage == 0 ? 0 : Problem.Expanded.Layers[stage - 1].SourceNode[node]
        ];
        double cost = 0;
        for (int source = 0; source < probabilities.Length; source++)
        {
            cost +=
                probabilities[source] > 0
                    ? probabilities[source] * usualCosts.Value[stage][Problem.Expanded.Layers[stage].Child[node][source]]
                    : 0;
        }

        return cost;
    }

    private StateWorth[] Opening(int stage) => stage == 0 ? [] : Problem.Stages[stage - 1].Closing;

    private void AddClaims(int stage, Arrival[] arrivals, double[] costs, Func<Resource, double[]> seriesOf, int[] outcomes)
    {
        foreach ((int state, StateWorth worth) in Opening(stage).Index())
        {
            foreach (StateClaim claim in worth.Claims)
            {
                double[] duals = seriesOf(claim.Claim);
                for (int i = 0; i < costs.Length; i++)
                {
                    costs[i] += arrivals[i].State[state] * claim.Amount * duals[outcomes[i]];
                }
            }
        }
    }

    /// <summary>By store, and within that by arrival.</summary>
    private double[] Levels(int stage, Arrival[] arrivals)
    {
        double[] levels = new double[Problem.Stores.Length * arrivals.Length];
        foreach ((int state, StateWorth worth) in Opening(stage).Index())
        {
            for (int i = 0; worth is { Store: >= 0, Delay: 0 } && i < arrivals.Length; i++)
            {
                levels[(worth.Store * arrivals.Length) + i] += worth.Weight * arrivals[i].State[state];
            }
        }

        return levels;
    }
}

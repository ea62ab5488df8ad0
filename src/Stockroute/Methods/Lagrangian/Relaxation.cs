using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>The dualized problem solved at one set of duals: a bound, and a value for every state.</summary>
internal sealed class Relaxation
{
    /// <summary>
    /// In a resource's volume. A dual that is slightly off, times a limit that is never reached, is no part of a path's control
    /// variate.
    /// </summary>
    private const double UsualVolumes = 20;

    private readonly Lazy<double[][]> usualCosts;

    private Relaxation(
        DualizedProblem problem,
        UnsmoothedDuals duals,
        LevelRange[][] visited,
        double[][] costsToGo,
        ValueCurve[][][] curves
    )
    {
        Visited = Array.ConvertAll(visited, store => (LevelRange[])store.Clone());
        Problem = problem;
        Duals = duals.Duals;
        Curves = curves;
        usualCosts = new(() => duals.CostsToGo(UsualVolumes));
        double[] weight = problem.Expanded.Layers[0].Weight;
        double networkCost = costsToGo[0].Select((cost, outcome) => weight[outcome] * cost).Sum();
        double storeProfit = curves.Sum(store => store[0][0].FacetAt(0).Line.At(0));
        Bound = networkCost - storeProfit;
    }

    public DualizedProblem Problem { get; }

    /// <summary>Series by stage and resource.</summary>
    public double[][][] Duals { get; }

    /// <summary>By store and stage.</summary>
    public LevelRange[][] Visited { get; }

    /// <summary>By store, stage and node of the stage before.</summary>
    public ValueCurve[][][] Curves { get; }

    /// <summary>No policy has a lower expected cost under the expanded lattice's probabilities.</summary>
    public double Bound { get; }

    /// <summary>Null if the cost has no limit at these duals.</summary>
    public static Relaxation? Solve(
        DualizedProblem problem,
        UnsmoothedDuals duals,
        LevelRange[][] visited,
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
        BoundJob[] jobs = workers.Map(groups, JobOf);
        workers.Run(jobs);
        foreach ((PlacedGroup group, BoundJob job) in groups.Zip(jobs))
        {
            foreach ((int store, ValueCurve[][]? own) in group.Stores.Zip(job.Curves))
            {
                curves[store] = own!;
            }
        }

        return curves.Any(store => store is null) ? null : new Relaxation(problem, duals, visited, costsToGo, curves);

        BoundJob JobOf(PlacedGroup placed) => new(placed.Group, points, [.. placed.Offers.Select(DualsOf)], placed.Pick(visited));

        double[][] DualsOf(Resource[] offers, int stage) => Array.ConvertAll(offers, offer => duals.Duals[stage][offer.Index]);
    }

    /// <summary>
    /// The cost from a stage on in each arrival's outcome, by tangents that do not depend on the outcome. Fetching a
    /// store's curves takes longer than using them, so each serves all arrivals in turn.
    /// </summary>
    public double[] CostsIn(int stage, Arrival[] arrivals)
    {
        double[] costs = Array.ConvertAll(arrivals, arrival => usualCosts.Value[stage][arrival.Outcome]);
        int[] outcomes = Array.ConvertAll(arrivals, arrival => arrival.Outcome);
        AddClaims(stage, arrivals, costs, claim => Duals[stage][claim.Next!.Index], outcomes);
        int[] nodeOf = Problem.Expanded.Layers[stage].NodeOf;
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
                ValueCurve next = stage + 1 < curves.Length ? curves[stage + 1][nodeOf[outcome]] : ValueCurve.Zero;
                exact.Pose(store, data, offers, outcome, next);
                costs[i] -= exact.TangentAt(curves[stage][node].FacetAt(level).Level).At(level);
            }
        }

        return costs;
    }

    /// <summary>By the lattice's outcome, for all that can follow a node; 0 for the others.</summary>
    public double[] CostsAfter(int stage, int node, double[] state)
    {
        int[] child = Problem.Expanded.Layers[stage].Child[node];
        Arrival[] arrivals = [.. child.Where(outcome => outcome >= 0).Select(outcome => new Arrival(node, outcome, state))];
        var costs = new Queue<double>(CostsIn(stage, arrivals));
        return Array.ConvertAll(child, outcome => outcome < 0 ? 0 : costs.Dequeue());
    }

    /// <summary>
    /// The mean of <see cref="CostsIn"/> over all outcomes that follow each arrival's node, by the expanded lattice's
    /// probabilities.
    /// </summary>
    public double[] MeanCosts(int stage, Arrival[] arrivals)
    {
        double[] costs = Array.ConvertAll(arrivals, arrival => MeanCostToGo(stage, arrival.Node));

        // A claim's dual is already the mean of the dual behind it.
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
        int sourceNode = stage == 0 ? 0 : Problem.Expanded.Layers[stage - 1].SourceNode[node];
        double[] probabilities = Problem.Expanded.Lattice.Layers[stage].Probabilities[sourceNode];
        int[] child = Problem.Expanded.Layers[stage].Child[node];
        double cost = 0;
        for (int source = 0; source < probabilities.Length; source++)
        {
            cost += probabilities[source] > 0 ? probabilities[source] * usualCosts.Value[stage][child[source]] : 0;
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

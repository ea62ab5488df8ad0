using Stockroute.Sddp.Pricing.Stores;

namespace Stockroute.Sddp.Pricing;

/// <summary>The priced problem solved at one set of prices: a bound, and a value for every state.</summary>
internal sealed class Relaxation
{
    private readonly double[][] costsToGo;

    private Relaxation(PricedProblem problem, double[][][] prices, Reach[][] reach, double[][] costsToGo, ValueCurve[][][] curves)
    {
        Reach = Array.ConvertAll(reach, store => (Reach[])store.Clone());
        Problem = problem;
        Prices = prices;
        Curves = curves;
        this.costsToGo = costsToGo;
        double[] weight = problem.Chain.Layers[0].Weight;
        Bound = costsToGo[0].Select((cost, outcome) => weight[outcome] * cost).Sum() - curves.Sum(store => store[0][0].FacetAt(0).Line.At(0));
    }

    public PricedProblem Problem { get; }

    /// <summary>Series by stage and resource.</summary>
    public double[][][] Prices { get; }

    /// <summary>By store and stage.</summary>
    public Reach[][] Reach { get; }

    /// <summary>By store, stage and node of the stage before.</summary>
    public ValueCurve[][][] Curves { get; }

    /// <summary>No policy has a lower expected cost under the chain's probabilities.</summary>
    public double Bound { get; }

    /// <summary>Null if the cost has no limit at these prices.</summary>
    public static Relaxation? Solve(PricedProblem problem, TruePrices prices, Reach[][] reach, int points, Workers workers)
    {
        double[][] costsToGo = prices.CostsToGo();
        if (!costsToGo[0].All(double.IsFinite))
        {
            return null;
        }

        var curves = new ValueCurve[problem.Stores.Length][][];
        workers.Run(Array.ConvertAll(problem.Groups, group => new BoundJob(group, points, prices.Prices, reach, curves)));
        return curves.Any(store => store is null) ? null : new Relaxation(problem, prices.Prices, reach, costsToGo, curves);
    }

    /// <summary>The cost from a stage on in one of the chain's outcomes, by tangents that do not depend on the outcome.</summary>
    public double CostIn(int stage, int node, int outcome, double[] state)
    {
        double cost = LinearCost(stage, outcome, state);
        double[] levels = Levels(stage, state);
        var exact = new ExactStage();
        int next = Problem.Chain.Layers[stage].NodeOf[outcome];
        for (int index = 0; index < levels.Length; index++)
        {
            Store store = Problem.Stores[index];
            ValueCurve[][] curves = Curves[index];
            StoreStage data = store.Stages[stage];
            exact.Pose(store, data, Offers.Of(data, Prices[stage]), outcome, stage + 1 < curves.Length ? curves[stage + 1][next] : ValueCurve.Zero);
            cost -= exact.TangentAt(curves[stage][node].FacetAt(levels[index]).Level).At(levels[index]);
        }

        return cost;
    }

    /// <summary>The mean of <see cref="CostIn"/> over the outcomes that follow a node, by the chain's probabilities.</summary>
    public double MeanCost(int stage, int node, double[] state)
    {
        ChainLayer layer = Problem.Chain.Layers[stage];
        double[] probabilities = Problem.Chain.Lattice.Layers[stage].Probabilities[stage == 0 ? 0 : Problem.Chain.Layers[stage - 1].SourceNode[node]];
        double cost = 0;
        for (int source = 0; source < probabilities.Length; source++)
        {
            cost += probabilities[source] > 0 ? probabilities[source] * costsToGo[stage][layer.Child[node][source]] : 0;
        }

        // A claim's price is already the mean of the price behind it.
        int before = stage == 0 ? 0 : Array.IndexOf(Problem.Chain.Layers[stage - 1].NodeOf, node);
        for (int i = 0; i < state.Length; i++)
        {
            foreach (StateClaim claim in Problem.Stages[stage - 1].Closing[i].Claims)
            {
                cost += state[i] * claim.Amount * Prices[stage - 1][claim.Claim.Index][before];
            }
        }

        double[] levels = Levels(stage, state);
        for (int store = 0; store < levels.Length; store++)
        {
            cost -= Curves[store][stage][node].FacetAt(levels[store]).Line.At(levels[store]);
        }

        return cost;
    }

    private double LinearCost(int stage, int outcome, double[] state)
    {
        double cost = costsToGo[stage][outcome];
        for (int i = 0; i < state.Length; i++)
        {
            foreach (StateClaim claim in Problem.Stages[stage - 1].Closing[i].Claims)
            {
                cost += state[i] * claim.Amount * Prices[stage][claim.Claim.Next!.Index][outcome];
            }
        }

        return cost;
    }

    private double[] Levels(int stage, double[] state)
    {
        double[] levels = new double[Problem.Stores.Length];
        for (int i = 0; i < state.Length; i++)
        {
            StateWorth worth = Problem.Stages[stage - 1].Closing[i];
            if (worth is { Store: >= 0, Delay: 0 })
            {
                levels[worth.Store] += worth.Weight * state[i];
            }
        }

        return levels;
    }
}

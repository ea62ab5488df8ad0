using Stockroute.Sddp.Pricing.Stores;

namespace Stockroute.Sddp.Pricing;

/// <summary>A state's later cost: Cost x + Square x^2.</summary>
internal readonly record struct StateCost(double Cost, double Square);

/// <summary>What a policy takes the future to cost after one of the chain's nodes: a sum of functions of one variable.</summary>
/// <param name="States">By outgoing state.</param>
/// <param name="Lowest">By store: the level at which its pieces start.</param>
/// <param name="Pieces">The same number for each store, one store after another.</param>
internal sealed record StageOutlook(StateCost[] States, double[] Lowest, Piece[] Pieces)
{
    /// <summary>Straying from the plan by a resource's volume moves its marginal value by this share of its unit.</summary>
    private static readonly double Stiffness = PriceTuner.Knob("ST", 0.05);

    /// <summary><paramref name="planned"/> is by state and node.</summary>
    public static StageOutlook Of(Relaxation relaxation, Reach[][] reach, double[]?[] planned, int stage, int node, int pieces)
    {
        PricedProblem problem = relaxation.Problem;
        if (stage + 1 == problem.Stages.Length)
        {
            return new StageOutlook([], [], []);
        }

        int outcome = Array.IndexOf(problem.Chain.Layers[stage].NodeOf, node);
        StateWorth[] closing = problem.Stages[stage].Closing;
        var states = new StateCost[closing.Length];
        for (int state = 0; state < states.Length; state++)
        {
            double cost = 0;
            foreach (StateClaim claim in closing[state].Claims)
            {
                cost += claim.Amount * relaxation.Prices[stage][claim.Claim.Index][outcome];
            }

            Resource? held = planned[state] is null ? null : closing[state].Claims[0].Claim;
            double square = held is null ? 0 : 0.5 * Stiffness * held.Unit / held.Volume;
            states[state] = new StateCost(cost - (2 * square * (planned[state]?[node] ?? 0)), square);
        }

        var outlook = new StageOutlook(states, new double[problem.Stores.Length], new Piece[problem.Stores.Length * pieces]);
        for (int index = 0; index < problem.Stores.Length; index++)
        {
            Store store = problem.Stores[index];
            outlook.Lowest[index] = -store.Stages[stage].OweLimit.Max();
            CurvePieces.Fit(
                relaxation.Curves[index][stage + 1][node], store, outlook.Lowest[index], reach[index][stage + 1],
                outlook.Pieces.AsSpan(index * pieces, pieces));
        }

        return outlook;
    }
}

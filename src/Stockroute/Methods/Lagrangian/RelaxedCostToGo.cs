using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>Reads the cost to go after a node from a relaxation's duals and value curves.</summary>
internal static class RelaxedCostToGo
{
    /// <summary>Straying from the plan by a resource's volume moves its marginal value by this share of its unit.</summary>
    private const double Stiffness = 0.05;

    /// <summary><paramref name="planned"/> is by state and node.</summary>
    public static CostToGo Of(Relaxation relaxation, double[]?[] planned, int stage, int node, int pieces)
    {
        DualizedProblem problem = relaxation.Problem;
        if (stage + 1 == problem.Stages.Length)
        {
            return new CostToGo([], [], []);
        }

        int outcome = Array.IndexOf(problem.Expanded.Layers[stage].NodeOf, node);
        StateWorth[] closing = problem.Stages[stage].Closing;
        var states = new StateCost[closing.Length];
        for (int state = 0; state < states.Length; state++)
        {
            double cost = 0;
            foreach (StateClaim claim in closing[state].Claims)
            {
                cost += claim.Amount * relaxation.Duals[stage][claim.Claim.Index][outcome];
            }

            Resource? held = planned[state] is null ? null : closing[state].Claims[0].Claim;
            double square = held is null ? 0 : 0.5 * Stiffness * held.Unit / held.Volume;
            states[state] = new StateCost(cost - (2 * square * (planned[state]?[node] ?? 0)), square);
        }

        StateSum[] sums = problem.Stages[stage].Sums;
        var costToGo = new CostToGo(states, new double[sums.Length], new QuadraticPiece[sums.Length * pieces]);
        foreach ((int index, StateSum sum) in sums.Index())
        {
            Store store = problem.Stores[sum.Owner];
            Span<QuadraticPiece> fitted = costToGo.Pieces.AsSpan(index * pieces, pieces);
            DelayedCurve delayed = new DelayedValue(relaxation, sum.Owner).At(stage + 1, node, sum.Delay);
            costToGo.Lowest[index] = -store.Stages[stage].OweLimit.Max();
            CurvePieces.Fit(delayed.Curve, store, costToGo.Lowest[index], delayed.Visited, fitted);
            if (sum.Delay > 0)
            {
                // The claim and the earlier curves already value every unit at the claim's dual.
                Resource claim = closing[Array.Find(sum.States, state => closing[state].Delay == sum.Delay)].Claims[0].Claim;
                foreach (ref QuadraticPiece piece in fitted)
                {
                    piece = piece with { Slope = piece.Slope - relaxation.Duals[stage][claim.Index][outcome] };
                }
            }
        }

        return costToGo;
    }
}

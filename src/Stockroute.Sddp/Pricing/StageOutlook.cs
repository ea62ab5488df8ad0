using Stockroute.Sddp.Pricing.Stores;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Pricing;

/// <summary>A state's later cost: Cost x + Square x^2. An infinite cost keeps it at 0.</summary>
internal readonly record struct StateCost(double Cost, double Square);

/// <summary>What a policy takes the future to cost after one of the chain's nodes: a sum of functions of one variable.</summary>
/// <param name="States">By outgoing state.</param>
/// <param name="Lowest">By tally: the level at which its pieces start. Those of negative width run down from it.</param>
/// <param name="Pieces">The same number for each tally, one tally after another.</param>
internal sealed record StageOutlook(StateCost[] States, double[] Lowest, Piece[] Pieces)
{
    /// <summary>Straying from the plan by a resource's volume moves its marginal value by this share of its unit.</summary>
    private const double Stiffness = 0.05;

    public static StageOutlook Read(PolicyReader reader) => new(reader.Numbers<StateCost>(), reader.Numbers<double>(), reader.Numbers<Piece>());

    /// <summary>This is part of a released format.</summary>
    public static void Write(PolicyWriter writer, StageOutlook outlook)
    {
        writer.Numbers<StateCost>(outlook.States);
        writer.Numbers<double>(outlook.Lowest);
        writer.Numbers<Piece>(outlook.Pieces);
    }

    /// <summary><paramref name="planned"/> is by state and node.</summary>
    public static StageOutlook Of(Relaxation relaxation, double[]?[] planned, int stage, int node, int pieces)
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

        Tally[] tallies = problem.Stages[stage].Tallies;
        var outlook = new StageOutlook(states, new double[tallies.Length], new Piece[tallies.Length * pieces]);
        foreach ((int index, Tally tally) in tallies.Index())
        {
            Store store = problem.Stores[tally.Store];
            Span<Piece> fitted = outlook.Pieces.AsSpan(index * pieces, pieces);
            Prospect prospect = new DelayedValue(relaxation, tally.Store).At(stage + 1, node, tally.Delay);
            outlook.Lowest[index] = -store.Stages[stage].OweLimit.Max();
            CurvePieces.Fit(prospect.Curve, store, outlook.Lowest[index], prospect.Reach, fitted);
            if (tally.Delay > 0)
            {
                // The claim and the earlier curves already value every unit at the claim's price.
                Resource claim = closing[Array.Find(tally.States, state => closing[state].Delay == tally.Delay)].Claims[0].Claim;
                foreach (ref Piece piece in fitted)
                {
                    piece = piece with { Slope = piece.Slope - relaxation.Prices[stage][claim.Index][outcome] };
                }
            }
        }

        return outlook;
    }
}

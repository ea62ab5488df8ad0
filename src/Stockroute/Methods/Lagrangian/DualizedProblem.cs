using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// A problem whose linking constraints are charged for and not enforced. What is left falls apart into stores, which
/// have one state each, and links, which have none. For any duals, their least costs add up to a lower bound.
/// </summary>
/// <param name="Expanded">What duals may depend on. Every array of numbers here is a series of it.</param>
/// <param name="Stages">The dualized constraints and the links.</param>
/// <param name="Stores">They meet the rest only through the duals of resources.</param>
internal sealed record DualizedProblem(ExpandedLattice Expanded, DualizedStage[] Stages, Store[] Stores)
{
    private PlacedGroup[]? groups;

    public PlacedGroup[] Groups(Workers workers) => groups ??= PlacedGroup.Divide(Expanded, Stores, workers);
}

/// <param name="Resources">In the order of their kinds, and each after those that its routes use.</param>
/// <param name="Links">The columns that are neither routes nor inside a store.</param>
/// <param name="Constant">The cost that no decision changes.</param>
/// <param name="Closing">By outgoing state of the real stage problem.</param>
internal sealed record DualizedStage(Resource[] Resources, Link[] Links, double[] Constant, StateWorth[] Closing)
{
    public Resource[] Claims { get; } = [.. Resources.Where(resource => resource.Kind == ResourceKind.Claim)];

    /// <summary>What a policy values by a curve: each store's level, plus all that joins it within a delay.</summary>
    public StateSum[] Sums { get; } = [.. SumsOf(Closing)];

    private static IEnumerable<StateSum> SumsOf(StateWorth[] closing)
    {
        IEnumerable<int> inStores = Enumerable.Range(0, closing.Length).Where(state => closing[state].Store >= 0);
        foreach (IGrouping<int, int> store in inStores.GroupBy(state => closing[state].Store))
        {
            foreach (int delay in store.Select(state => closing[state].Delay).Distinct())
            {
                int[] states = [.. store.Where(state => closing[state].Delay <= delay)];
                yield return new StateSum(store.Key, delay, states, Array.ConvertAll(states, state => closing[state].Weight));
            }
        }
    }
}

/// <summary>A column that costs Cost x + Square x^2, and the duals of what it uses.</summary>
/// <param name="Cost">Linear.</param>
/// <param name="Square">At least 0.</param>
/// <param name="Lower">Finite.</param>
/// <param name="Upper">May be infinite.</param>
/// <param name="Uses">If the column is too profitable, the dual of the first is moved to make it break even.</param>
/// <param name="Ceiling">What the other constraints imply that it cannot exceed; may be infinite.</param>
/// <param name="Column">Of the real stage problem, if the upper bound is that column's.</param>
internal sealed record Link(
    double[] Cost,
    double[] Square,
    double[] Lower,
    double[] Upper,
    Use[] Uses,
    double Ceiling,
    int Column = -1
);

/// <summary>What a unit of an outgoing state costs later on.</summary>
/// <param name="Store">The store whose state it counts towards, or -1.</param>
/// <param name="Weight">What it adds to that store's state.</param>
/// <param name="Claims">And the claims that it uses.</param>
/// <param name="IsPlanned">Whether its one claim is all that values it, so that a policy has to hold it near the plan.</param>
/// <param name="Delay">The stages that pass before it joins the store. Until then the bound values it by its first claim.</param>
internal sealed record StateWorth(int Store, double Weight, StateClaim[] Claims, bool IsPlanned = false, int Delay = 0);

/// <summary>A claim that a state uses; supplying one is a negative amount.</summary>
internal readonly record struct StateClaim(Resource Claim, double Amount);

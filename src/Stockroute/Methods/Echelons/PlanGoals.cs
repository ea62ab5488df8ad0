using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>What a plan is to heed beside the case's own costs and constraints.</summary>
/// <param name="Penalties">By period: added to the costs of some columns.</param>
/// <param name="Limits">On columns whose base is 0.</param>
internal sealed record PlanGoals(SparseEntry[][]? Penalties, MeanLimit[] Limits)
{
    public static PlanGoals None { get; } = new(null, []);
}

using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Evaluation;

/// <summary>A rule that decides from the state and the outcome alone: the same input always gets the same decision.</summary>
internal interface IPolicy
{
    Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers);
}

/// <summary>What a policy did at each vertex of a tree.</summary>
internal sealed class Rollout(ScenarioTree tree, bool keepDecisions)
{
    public ScenarioTree Tree => tree;

    /// <summary>The true stage cost; NaN where the policy found no feasible decision, and from there on.</summary>
    public double[][] Costs { get; } = tree.Allocate<double>();

    /// <summary>
    /// How much dearer this outcome makes the future than its siblings do on average, by the policy's own approximation.
    /// Its mean given the parent is exactly 0, so subtracting it removes most of a path's noise and adds no bias.
    /// </summary>
    public double[][] ControlVariates { get; } = tree.Allocate<double>();

    /// <summary>The value of every column, if they were asked for; null at an infeasible vertex.</summary>
    public double[]?[][]? Decisions { get; } = keepDecisions ? tree.Allocate<double[]?>() : null;

    public bool IsFeasible => Costs.All(level => !level.Any(double.IsNaN));

    /// <summary>
    /// For each leaf, the path's cost less its control variates: the bound plus the Bellman residuals along the path.
    /// </summary>
    public double[] AdjustedCosts()
    {
        double[] variates = tree.SumAlongPaths(ControlVariates);
        return [.. tree.SumAlongPaths(Costs).Select((cost, leaf) => cost - variates[leaf])];
    }
}

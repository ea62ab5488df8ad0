using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Evaluation;

/// <summary>A policy and what it cost, on the whole tree or on paths that played no part in making it.</summary>
internal sealed class PolicyEvaluation
{
    public PolicyEvaluation(IPolicy policy, IReadOnlyList<Rollout> rollouts, RiskMeasure risk)
    {
        Policy = policy;
        Rollouts = rollouts;
        IsExact = rollouts[0].Tree.IsWhole;
        Paths = IsExact
            ? rollouts[0].Tree.Levels[^1].Length
            : (int)rollouts.Sum(rollout => rollout.Tree.Levels[^1].Sum(leaf => leaf.Weight));
        if (!rollouts.All(rollout => rollout.IsFeasible))
        {
            return;
        }

        if (IsExact)
        {
            ExpectedCost = new Estimate(rollouts[0].Tree.NestedRisk(rollouts[0].Costs, RiskMeasure.Expectation), 0);
            Objective = risk.IsNeutral ? ExpectedCost : new Estimate(rollouts[0].Tree.NestedRisk(rollouts[0].Costs, risk), 0);
        }
        else if (Paths >= Estimate.FewestPaths)
        {
            ExpectedCost = EstimateOf(rollouts);

            // Sampled paths give no valid limit on a nested risk measure.
            Objective = risk.IsNeutral ? ExpectedCost : null;
        }
    }

    public IPolicy Policy { get; }

    public IReadOnlyList<Rollout> Rollouts { get; }

    public bool IsExact { get; }

    public int Paths { get; }

    /// <summary>Null if the policy was infeasible on any path, or there were too few.</summary>
    public Estimate? ExpectedCost { get; }

    /// <summary>The policy's value by the measure that the bound is on, where that can be known.</summary>
    public Estimate? Objective { get; }

    /// <summary>The paths that add most to the gap, infeasible ones first.</summary>
    public IEnumerable<int[]> WorstPaths(int count)
    {
        var leaves = new List<Leaf>();
        foreach (Rollout rollout in Rollouts)
        {
            foreach ((int leaf, double cost) in rollout.AdjustedCosts().Index())
            {
                leaves.Add(new Leaf(rollout.Tree, leaf, double.IsNaN(cost) ? double.MaxValue : cost));
            }
        }

        // Paths that part only at the last stage pass through the same states.
        return leaves
            .OrderByDescending(leaf => leaf.Cost)
            .DistinctBy(leaf => KeyValuePair.Create(leaf.Tree, leaf.Tree.Levels[^1][leaf.Position].Parent))
            .Take(count)
            .Select(leaf => leaf.Tree.PathTo(leaf.Position));
    }

    /// <summary>
    /// A control variate whose mean is far from 0 is balanced by an outcome too rare to have been drawn. The paths cannot tell
    /// whether that outcome is real or an error of the value function, so the interval then holds both the plain mean and the
    /// adjusted one.
    /// </summary>
    private static Estimate EstimateOf(IReadOnlyList<Rollout> rollouts)
    {
        Estimate Over(Func<Rollout, double[]> byLeaf) =>
            Estimate.Of([.. rollouts.SelectMany(rollout => rollout.Tree.ByPath(byLeaf(rollout)))]);
        Estimate adjusted = Over(rollout => rollout.AdjustedCosts());
        Estimate control = Over(rollout => rollout.Tree.SumAlongPaths(rollout.ControlVariates));
        if (Math.Abs(control.Mean) <= (2.5 * control.HalfWidth) + adjusted.HalfWidth)
        {
            return adjusted;
        }

        Estimate plain = Over(rollout => rollout.Tree.SumAlongPaths(rollout.Costs));
        return plain with { HalfWidth = Math.Max(plain.HalfWidth, Math.Abs(control.Mean) + adjusted.HalfWidth) };
    }

    private sealed record Leaf(ScenarioTree Tree, int Position, double Cost);
}

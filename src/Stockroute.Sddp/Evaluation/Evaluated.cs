using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Evaluation;

/// <summary>A policy and what it cost, on the whole tree or on paths that played no part in making it.</summary>
internal sealed class Evaluated
{
    public Evaluated(IPolicy policy, IReadOnlyList<Walk> walks, RiskMeasure risk)
    {
        Policy = policy;
        Walks = walks;
        IsExact = walks[0].Tree.IsWhole;
        Paths = IsExact ? walks[0].Tree.Levels[^1].Length : (int)walks.Sum(walk => walk.Tree.Levels[^1].Sum(leaf => leaf.Weight));
        if (!walks.All(walk => walk.IsFeasible))
        {
            return;
        }

        if (IsExact)
        {
            ExpectedCost = new Estimate(walks[0].Tree.NestedRisk(walks[0].Costs, RiskMeasure.Expectation), 0);
            Objective = risk.IsNeutral ? ExpectedCost : new Estimate(walks[0].Tree.NestedRisk(walks[0].Costs, risk), 0);
        }
        else if (Paths >= Estimate.FewestPaths)
        {
            ExpectedCost = EstimateOf(walks);

            // Sampled paths give no valid limit on a nested risk measure.
            Objective = risk.IsNeutral ? ExpectedCost : null;
        }
    }

    public IPolicy Policy { get; }

    public IReadOnlyList<Walk> Walks { get; }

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
        foreach (Walk walk in Walks)
        {
            leaves.AddRange(walk.AdjustedCosts().Select((cost, leaf) => new Leaf(walk.Tree, leaf, double.IsNaN(cost) ? double.MaxValue : cost)));
        }

        // Paths that part only at the last stage pass through the same states.
        return leaves.OrderByDescending(leaf => leaf.Cost)
            .DistinctBy(leaf => KeyValuePair.Create(leaf.Tree, leaf.Tree.Levels[^1][leaf.Position].Parent))
            .Take(count)
            .Select(leaf => leaf.Tree.PathTo(leaf.Position));
    }

    /// <summary>
    /// Luck that is far off centre is balanced by an outcome too rare to have been drawn. The paths cannot tell whether that outcome is
    /// real or an error of the value function, so the interval then holds both the plain mean and the adjusted one.
    /// </summary>
    private static Estimate EstimateOf(IReadOnlyList<Walk> walks)
    {
        Estimate Over(Func<Walk, double[]> byLeaf) => Estimate.Of([.. walks.SelectMany(walk => walk.Tree.ByPath(byLeaf(walk)))]);
        Estimate adjusted = Over(walk => walk.AdjustedCosts());
        Estimate luck = Over(walk => walk.Tree.SumAlongPaths(walk.Luck));
        if (Math.Abs(luck.Mean) <= (2.5 * luck.HalfWidth) + adjusted.HalfWidth)
        {
            return adjusted;
        }

        Estimate plain = Over(walk => walk.Tree.SumAlongPaths(walk.Costs));
        return plain with { HalfWidth = Math.Max(plain.HalfWidth, Math.Abs(luck.Mean) + adjusted.HalfWidth) };
    }

    private sealed record Leaf(ScenarioTree Tree, int Position, double Cost);
}

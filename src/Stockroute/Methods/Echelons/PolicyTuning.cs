using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Echelons;

/// <summary>Spends a budget of work on the parameters of a family of policies, one line search at a time.</summary>
internal sealed class PolicyTuning
{
    private const int FewestPaths = 2;
    private const int MostPaths = 600;
    private const int TrialsPerSearch = 3;

    private readonly ParameterSearch search;
    private readonly Queue<Direction> directions;
    private readonly double workPerTrial;
    private readonly double budget;
    private readonly ScenarioTree tree;
    private double relativeSpread = double.PositiveInfinity;

    /// <summary><paramref name="budget"/> is in about microseconds. The paths are none that a policy is judged on.</summary>
    public PolicyTuning(
        IPolicyFamily policies,
        PolicyParameters start,
        Direction[] directions,
        Lattice lattice,
        double budget,
        SplitMix random
    )
    {
        this.budget = budget;
        this.directions = new Queue<Direction>(directions);
        double workPerPath = policies.WorkPerDecision * lattice.Stages;
        int paths = (int)
            Math.Clamp(budget / (TrialsPerSearch * Math.Max(1, directions.Length) * workPerPath), FewestPaths, MostPaths);
        bool isWhole = lattice.TreeWidths().Sum() <= paths * lattice.Stages;
        tree = isWhole
            ? ScenarioTree.Whole(lattice)
            : ScenarioTree.Of(new PathSampler(lattice, random).Draw(paths - (paths % 2)));
        workPerTrial = policies.WorkPerDecision * tree.Levels.Sum(level => level.Length);
        search = new ParameterSearch(start, (parameters, workers) => CostOf(policies.ToTune(parameters, workers), workers));
    }

    public PolicyParameters Best => search.Best;

    /// <summary>Of the best parameters, on its own paths.</summary>
    public double Cost => search.Cost ?? double.PositiveInfinity;

    public double Work => search.Trials * workPerTrial;

    public bool IsDone => directions.Count == 0 || Work > budget;

    /// <summary>Of the best parameters so far, with a margin for the noise of these paths.</summary>
    public double GapTo(double bound, Workers workers) =>
        ((search.Measure(workers) - bound) / Math.Abs(bound)) + (relativeSpread / Math.Sqrt(tree.Levels[^1].Length));

    /// <summary>The cost of the best parameters so far.</summary>
    public double Measure(Workers workers) => search.Measure(workers);

    public void Advance(Workers workers) => search.Search(directions.Dequeue(), workers);

    /// <summary>For the half-width of a 95% interval to be this share of the cost.</summary>
    public double PathsFor(double precision) => double.IsFinite(Cost) ? Math.Pow(2 * relativeSpread / precision, 2) : 0;

    /// <summary>The mean on those paths.</summary>
    public double CostOf(IPolicy policy, Workers workers)
    {
        Rollout rollout = policy.Follow(tree, keepDecisions: false, workers);
        if (!rollout.IsFeasible)
        {
            return double.PositiveInfinity;
        }

        double[] weights = Array.ConvertAll(rollout.Tree.Levels[^1], leaf => leaf.Weight);
        double total = weights.Sum();
        double[] costs = rollout.AdjustedCosts();
        double mean = Expectation.Of(weights, costs) / total;
        double variance = Expectation.Of(weights, Array.ConvertAll(costs, cost => Math.Pow(cost - mean, 2))) / total;
        relativeSpread = Math.Min(relativeSpread, variance > 0 ? Math.Sqrt(variance) / Math.Abs(mean) : 0);
        return mean;
    }
}

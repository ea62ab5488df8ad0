using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;

namespace Stockroute.Studies;

/// <summary>A policy, and the most by which it can fall short of the best one; null if that is not known.</summary>
internal sealed record BoundedPolicy(Policy Policy, double? Shortfall)
{
    public static BoundedPolicy Of(Policy policy, double? gap) => new(policy, gap * Math.Abs(policy.CostBound));
}

/// <summary>How much the best profit changes between two cases with the same outcomes.</summary>
/// <param name="Before">The first policy on their common paths.</param>
/// <param name="After">The second.</param>
/// <param name="Mean">The best guess.</param>
/// <param name="Low">Of a range that allows for chance and for both gaps; null if either is not known.</param>
/// <param name="High">Its other end.</param>
internal sealed record ProfitDifference(Performance Before, Performance After, double Mean, double? Low, double? High)
{
    /// <summary>A change of less than this share of the profit counts as none.</summary>
    private const double Negligible = 1e-7;

    public bool IsSettled => Low > 0 || High < 0 || High - Low <= 10 * Negligible * Math.Abs(Before.Profit.Mean);

    /// <summary>
    /// Null if the workers are cancelled. <paramref name="knownSign"/> is 0 unless the change can only help, or only harm.
    /// </summary>
    public static ProfitDifference? Between(BoundedPolicy first, BoundedPolicy second, int knownSign, int paths, Workers workers)
    {
        Performance? Simulate(Policy policy)
        {
            PathSet common = PathSet.Own(policy.Model, count: null, paths, seed: 1);
            return Simulator.Run(new StrategySet(policy, policy.Model), common, workers, report: null)?[0];
        }
        if (
            Simulate(first.Policy) is not Performance before
            || Simulate(second.Policy) is not Performance after
            || workers.Cancellation.IsCancellationRequested
        )
        {
            return null;
        }

        (double mean, double? error) = Scorecard.AdvantageOf(before.Kind, after.Paths, before.Paths);
        bool isComparable = first.Policy.Model.Risk.IsNeutral && before.FailedPaths + after.FailedPaths == 0;
        double? low = isComparable ? mean - error - first.Shortfall : null;
        double? high = isComparable ? mean + error + second.Shortfall : null;
        double least = knownSign > 0 ? 0 : double.NegativeInfinity;
        double most = knownSign < 0 ? 0 : double.PositiveInfinity;
        double Limit(double value) =>
            Math.Abs(value) <= Negligible * Math.Abs(before.Profit.Mean) ? 0 : Math.Clamp(value, least, most);
        return low is double lower && high is double upper
            ? new ProfitDifference(before, after, Limit(mean), Limit(lower), Limit(upper))
            : new ProfitDifference(before, after, Limit(mean), null, null);
    }
}

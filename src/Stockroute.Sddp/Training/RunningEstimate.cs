using Stockroute.Sddp.Evaluation;

namespace Stockroute.Sddp.Training;

/// <summary>
/// What the latest forward passes suggest of the policy. The policy changes under them, so this only decides when an
/// evaluation is worth its cost and when progress has stalled; it is never a result.
/// </summary>
internal sealed class RunningEstimate
{
    private const int ShortestWindow = 6;
    private const int LongestWindow = 400;

    private readonly List<double> residuals = [];
    private readonly List<double> costs = [];

    /// <summary>The mean sum of residuals on a path; null while there are too few, or one was infeasible.</summary>
    public Estimate? Shortfall => Recent(residuals);

    public Estimate? Cost => Recent(costs);

    public int Window => Math.Clamp(residuals.Count / 5, ShortestWindow, LongestWindow);

    public void Add(ForwardPass pass)
    {
        residuals.AddRange(pass.Rollout.Tree.ByPath(pass.Residuals));
        costs.AddRange(pass.Rollout.Tree.ByPath(pass.Rollout.AdjustedCosts()));
    }

    private Estimate? Recent(List<double> samples)
    {
        if (samples.Count < Window)
        {
            return null;
        }

        List<double> recent = samples[^Window..];
        double mean = recent.Average();
        double variance = recent.Sum(sample => Math.Pow(sample - mean, 2)) / (recent.Count - 1);
        return double.IsFinite(mean) ? new Estimate(mean, 2 * Math.Sqrt(variance / recent.Count)) : null;
    }
}

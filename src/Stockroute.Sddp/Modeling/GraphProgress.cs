using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Modeling;

/// <summary>
/// Where a solve stands, in the model's own sense. What is not known is null. Until it ends, the policy's figures are estimates.
/// </summary>
public sealed class GraphProgress
{
    internal GraphProgress(TrainingProgress progress, double sign)
    {
        Iterations = progress.Iteration;
        Bound = (sign * progress.Bound) + 0.0;
        ExpectedObjective = (sign * progress.ExpectedCost?.Mean) + 0.0;
        ExpectedObjectiveError = progress.ExpectedCost?.HalfWidth;
        Gap = progress.Gap;
    }

    /// <summary>Completed so far.</summary>
    public int Iterations { get; }

    /// <summary>No policy does better.</summary>
    public double? Bound { get; }

    /// <summary>The policy's mean over the whole horizon.</summary>
    public double? ExpectedObjective { get; }

    /// <summary>The 95% half-width of that mean; 0 when every path was evaluated.</summary>
    public double? ExpectedObjectiveError { get; }

    /// <summary>From the bound to the far confidence limit of the policy, as a fraction of the bound.</summary>
    public double? Gap { get; }
}

using Stockroute.Sddp.Evaluation;

namespace Stockroute.Sddp.Training;

/// <summary>Where training stands. What is not known is null.</summary>
internal sealed record TrainingProgress(int Iteration, double? Bound, Estimate? ExpectedCost, double? Gap)
{
    /// <summary>The one to save if the run should end here.</summary>
    public IGeneralPolicy? Policy { get; init; }
}

/// <summary>How training ended. The figures are those of <see cref="Evaluation"/>, which is of <see cref="Policy"/>.</summary>
internal sealed record TrainingResult(
    SolveStatus Status,
    TrainingProgress Progress,
    IGeneralPolicy? Policy,
    PolicyEvaluation? Evaluation
)
{
    /// <summary>The outcomes of a path on which the latest policy had no feasible decision, if there was one.</summary>
    public int[]? FailedPath { get; init; }

    /// <summary>In the units of <see cref="IMethod.WorkPerDecision"/>.</summary>
    public double Work { get; init; }

    public double WorkPerDecision { get; init; }
}

internal static class Gaps
{
    /// <summary>Near a bound of 0, gaps are measured against this share of a typical cost instead.</summary>
    private const double Floor = 1e-5;

    public static double Scale(double bound, double typicalCost) => Math.Max(Math.Abs(bound), Floor * typicalCost);

    /// <summary>
    /// From the bound to the policy's upper confidence limit. An interval wholly beyond the bound is wrong by that much.
    /// </summary>
    public static double Between(double bound, Estimate policy, double typicalCost) =>
        (policy.HalfWidth > 0 && policy.Upper < bound ? bound - policy.Lower : Math.Max(0, policy.Upper - bound))
        / Scale(bound, typicalCost);
}

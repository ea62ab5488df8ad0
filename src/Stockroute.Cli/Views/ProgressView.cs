using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp.Modeling;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Views;

internal static class ProgressView
{
    /// <summary>The gap comes first because a narrow terminal cuts off the end.</summary>
    public static string Describe(SolveProgress progress)
    {
        var gap = Known(progress.Gap, Figures.Gap);
        var bound = Known(progress.ProfitBound, Figures.Amount);
        var policy = Known(progress.ExpectedProfit, Figures.Amount);
        return $"gap {gap}  bound {bound}  policy {policy}  iteration {progress.Iteration}";
    }

    public static string Describe(StudyProgress progress) =>
        progress.Solve is { } solve ? $"{progress.Activity}: {Describe(solve)}"
        : progress.Total > 0 ? $"{progress.Activity}: {progress.Done} of {progress.Total} paths"
        : progress.Activity;

    public static string Describe(GraphProgress progress)
    {
        var asSolve = new SolveProgress(
            progress.Iterations,
            0,
            progress.Bound,
            progress.ExpectedObjective,
            progress.ExpectedObjectiveError,
            progress.Gap
        );
        return Describe(asSolve);
    }

    public static string Ending(SolveStatus status, int iterations, TimeSpan elapsed) =>
        $"{Reason(status)} after {Figures.Count(iterations, "iteration")} and {Figures.Duration(elapsed)}.";

    private static string Reason(SolveStatus status) =>
        status switch
        {
            SolveStatus.Converged => "Converged",
            SolveStatus.Stalled => "Stopped improving",
            SolveStatus.TimeLimit => "Reached the time limit",
            SolveStatus.IterationLimit => "Reached the iteration limit",
            _ => "Interrupted",
        };

    private static string Known(double? figure, Func<double, string> format) =>
        figure is { } value && double.IsFinite(value) ? format(value) : "-";
}

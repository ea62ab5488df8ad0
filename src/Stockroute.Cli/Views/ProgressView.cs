using Stockroute.Reports;
using Stockroute.Results;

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

    private static string Known(double? figure, Func<double, string> format) =>
        figure is { } value && double.IsFinite(value) ? format(value) : "-";
}

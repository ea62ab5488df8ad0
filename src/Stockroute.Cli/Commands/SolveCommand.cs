using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Checking;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Policies;
using Stockroute.Reports.Files;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class SolveCommand(SolveFlags solveFlags, FileFlag resume)
    : CaseCommand(
        "solve",
        "Find the best policy for a case, and show what to do now; or solve a .sof.json file.",
        new RollFlags(),
        solveFlags,
        resume
    )
{
    public SolveCommand()
        : this(SolveFlags.ForOneSolve(), new FileFlag("--resume", "Go on from a policy that was saved for this case.")) { }

    protected override string? SavedPolicy(ParseResult parsed) => resume.Read(parsed);

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) =>
        file.Basis.Forecasts is null ? SolveFiles.Names : [.. SolveFiles.Names, .. ForecastFiles.Names];

    protected override Answer Execute(Invocation run)
    {
        var saved = resume.Read(run.Parsed) is { } path ? PolicyFile.Read(path, run.File, solveFlags.Threads(run.Parsed)) : null;
        var options = solveFlags.Read(run.Parsed, run.Cluster) with
        {
            WithOutlook = run.Folder is not null,
            WithGeneralPolicy = run.Folder is not null,
            Resume = saved,
            Checkpoint = run.Folder is { } folder ? policy => Save(folder, policy, run.File) : null,
        };
        var warnings = CaseCheck.Of(run.Source).Warnings;
        StandardError.Write(warnings.Select(warning => $"Warning: {warning}"));
        using var progress = LiveLine<SolveProgress>.OnTerminal(ProgressView.Describe, run.Cancellation);
        var found = Planner.Solve(run.File, options with { TimeSpent = ProcessClock.Elapsed }, progress, run.Cancellation);
        var solution = found with { Warnings = [.. warnings, .. found.Warnings] };

        // The JSON alone holds nothing that needs the policy to be simulated.
        if (run.Folder is not null || !WantsJson(run))
        {
            solution = new PlanReview(run.File, options, run.Cancellation).Of(solution);
        }

        var forecastFiles = ForecastFiles.Of(run.Source.Forecast, run.CaseName, warnings);
        return new Answer(
            [.. SolveFiles.Of(solution, run.CaseName, run.File.Case, run.File), .. forecastFiles],
            View,
            ExitCode.Of(solution)
        );

        SolutionView View(string? written) =>
            new(solution, run.File.Case, ProcessClock.Elapsed, written) { Doubts = found.Warnings };
    }

    protected override Answer ExecuteModel(ParseResult parsed, string path, ClusterRun cluster, CancellationToken cancellation) =>
        resume.Read(parsed) is null
            ? ModelSolve.Run(path, () => solveFlags.Read(parsed, cluster), cancellation)
            : throw new UsageException("--resume goes with a case, not with a StochOptFormat file.");

    private static void Save(ResultFolder folder, Policy policy, CaseFile file)
    {
        try
        {
            folder.Replace([SolveFiles.Of(policy, file)]);
        }
        catch (ResultFolderException)
        {
            // The run is worth more than a checkpoint. If the fault lasts, the final write reports it.
        }
    }
}

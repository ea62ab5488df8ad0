using System.Diagnostics;
using Stockroute.Cases;
using Stockroute.Checking;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;
using Stockroute.Studies;

namespace Stockroute.Web;

/// <summary>Carries out one run in its folder. Stopping keeps the best policy so far; closing gives up the comparison too.</summary>
/// <param name="run">The run.</param>
/// <param name="origin">The one that it is a what-if on.</param>
/// <param name="source">Their case.</param>
/// <param name="root">The folder of all runs.</param>
/// <param name="report">Hears of its progress.</param>
internal sealed class RunWork(Run run, Run? origin, CaseSource source, string root, Action<Standing> report) : IProgress<SolveProgress>
{
    /// <summary>How often a what-if may ask for a tenth of the gap and four times the paths, to learn the sign of its difference.</summary>
    private const int MostTightenings = 3;

    private readonly long start = Stopwatch.GetTimestamp();

    private CaseFile File => source.File;

    private string Folder => Path.Combine(root, run.Id);

    private TimeSpan TimeLeft => TimeSpan.FromSeconds(run.TimeLimit) - Stopwatch.GetElapsedTime(start);

    private SolveOptions Options => new() { Gap = run.Gap, TimeLimit = TimeSpan.FromSeconds(run.TimeLimit), WithOutlook = true, WithGeneralPolicy = true };

    public void Report(SolveProgress value) => report(StandingOf(value, status: null));

    public Run Execute(CancellationToken stop, CancellationToken closing)
    {
        ResultFolder folder = ResultFolder.Open(Folder, SolveFiles.Names);
        ProfitDifference? difference = null;
        Solution solution = origin is null ? Solve(folder, stop) : SolveChanged(origin, out difference, stop, closing);
        solution = solution with { Warnings = [.. CaseCheck.Of(source).Warnings, .. solution.Warnings] };
        if (solution.Policy is null || solution.FirstPeriod.Count == 0)
        {
            IReadOnlyList<string> problems = solution.Status == SolveStatus.Infeasible ? solution.Conflict : ["The run ended before it had a plan."];
            return run with { State = RunState.Failed, Problems = problems, Warnings = solution.Warnings };
        }

        string name = origin is null ? run.Name : $"{run.Name}, what if";
        IReadOnlyList<ResultFile> files = SolveFiles.Of(solution, name, solution.Policy.Model.Case, origin is null ? File : null);
        folder.Replace(files);
        Standing standing = StandingOf(solution.Log[^1], Keywords.Of(solution.Status));
        return run with
        {
            State = RunState.Finished,
            Standing = standing with { Gap = solution.Gap, FreshProfit = solution.FreshProfit?.Mean, FreshProfitError = solution.FreshProfit?.Error },
            Files = [.. files.Where(written => written.Write is not null).Select(written => written.Name)],
            Warnings = solution.Warnings,
            Comparison = difference is null ? null : SideBySideOf(difference),
        };
    }

    private static Standing StandingOf(SolveProgress progress, string? status) =>
        new(status, progress.Iteration, Math.Round(progress.Seconds, 3), progress.ProfitBound, progress.ExpectedProfit, progress.ExpectedProfitError, progress.Gap);

    private static Side SideOf(Performance side) => new(side.Profit.Mean, side.Spread.P05, side.Spread.P95, side.TailProfit, side.Service.FillRate, side.FailedPaths);

    private static SideBySide SideBySideOf(ProfitDifference difference)
    {
        (Performance before, Performance after, double mean, double? low, double? high) = difference;
        double? error = low is double lower && high is double upper ? Math.Max(mean - lower, upper - mean) : null;
        return new SideBySide(before.Paths.Count, before.Tail, mean, error, SideOf(before), SideOf(after)) { DifferenceLow = low, DifferenceHigh = high };
    }

    private Solution Solve(ResultFolder folder, CancellationToken stop)
    {
        string checkpoint = Path.Combine(Folder, PolicyFile.Name);
        SolveOptions options = Options with
        {
            Resume = System.IO.File.Exists(checkpoint) ? PolicyFile.Read(checkpoint, File, Environment.ProcessorCount) : null,
            Checkpoint = policy => folder.Replace([SolveFiles.Of(policy, File)]),
        };
        return Planner.Solve(File, options, this, stop);
    }

    /// <summary>The changes are made to the outcomes that the base was solved on, so that both plans can follow the same paths.</summary>
    private Solution SolveChanged(Run first, out ProfitDifference? difference, CancellationToken stop, CancellationToken closing)
    {
        var workers = new Workers(Environment.ProcessorCount, closing);
        var before = BoundedPolicy.Of(PolicyFile.Read(Path.Combine(root, first.Id, PolicyFile.Name), File, workers.Threads), first.Standing?.Gap);
        Case original = File.WithPoints(before.Policy.Model.Case.Points);
        Case changed = WhatIf.Apply(original, run.Changes);
        Solution solution = Planner.Solve(changed, Options, this, stop);
        int paths = Math.Min(300, Simulator.UsualPaths(before.Policy.Model.PathColumns));
        difference = Compare();
        for (int round = 1; round <= MostTightenings && difference is { IsSettled: false, Low: not null }; round++)
        {
            if (stop.IsCancellationRequested || TimeLeft < TimeSpan.FromSeconds(run.TimeLimit / 2))
            {
                break;
            }

            SolveOptions tighter = Options with { Gap = run.Gap / Math.Pow(10, round), TimeLimit = TimeLeft / 6 };
            Solution again = Planner.Solve(original, tighter with { Resume = before.Policy, WithOutlook = false }, progress: null, stop);
            before = again is { Policy: not null, Gap: not null } ? BoundedPolicy.Of(again.Policy, again.Gap) : before;
            again = Planner.Solve(changed, tighter with { Resume = solution.Policy }, this, stop);
            solution = again.Gap <= solution.Gap ? again : solution;
            paths = Math.Min(4 * paths, 4 * Simulator.UsualPaths(before.Policy.Model.PathColumns));
            difference = Compare() ?? difference;
        }

        return File.HasDistributions ? solution with { FreshProfit = null, GapCovers = "the outcomes that the first plan was made for" } : solution;

        ProfitDifference? Compare() => solution is { Policy: not null, FirstPeriod.Count: > 0 }
            ? ProfitDifference.Between(before, BoundedPolicy.Of(solution.Policy, solution.Gap), WhatIf.KnownSign(run.Changes), paths, workers)
            : null;
    }
}

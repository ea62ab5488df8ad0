using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

/// <summary>
/// Carries out one run in its folder. Stopping keeps the best policy so far; closing gives up the comparison too.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="origin">The one that it is a what-if on.</param>
/// <param name="source">Their case.</param>
/// <param name="warnings">About that case and the files that it was rolled with.</param>
/// <param name="root">The folder of all runs.</param>
/// <param name="report">Hears of its progress.</param>
internal sealed class RunWork(
    Run run,
    Run? origin,
    CaseSource source,
    IEnumerable<string> warnings,
    string root,
    Action<RunStanding> report
) : IProgress<SolveProgress>
{
    private const int ChangesListed = 12;

    private CaseFile File => source.File;

    private string Folder => Path.Combine(root, run.Id);

    private SolveRequest Options =>
        new()
        {
            Gap = run.Gap,
            TimeLimit = TimeSpan.FromSeconds(run.TimeLimit),
            WithOutlook = true,
            WithGeneralPolicy = true,
        };

    /// <summary>Until a solve ends, its profits would include any periods after the horizon, and mislead.</summary>
    public void Report(SolveProgress value) =>
        report(
            StandingOf(
                File.Case.Continues ? new SolveProgress(value.Iteration, value.Seconds, null, null, null, null) : value,
                status: null
            )
        );

    public Run Execute(CancellationToken stop, CancellationToken closing)
    {
        ResultFolder folder = ResultFolder.Open(Folder, SolveFiles.Names);
        WhatIfResult? whatIf = origin is null ? null : SolveChanged(origin, stop, closing);
        Solution solution = whatIf?.Solution ?? Solve(folder, stop);
        solution = solution with { Warnings = [.. warnings, .. solution.Warnings] };
        if (solution.Policy is null || solution.FirstPeriod.Count == 0)
        {
            IReadOnlyList<string> problems =
                solution.Status == SolveStatus.Infeasible ? solution.Conflict : ["The run ended before it had a plan."];
            return run with { State = RunState.Failed, Problems = problems, Warnings = solution.Warnings };
        }

        solution = new PlanReview(File, Options, stop) { IsChanged = origin is not null }.Of(solution);
        PeriodCalendar? calendar = File.Case.Settings.Calendar;
        SavedOrders? previous = (run.Previous ?? origin?.Id) is string id ? SavedOrders.Read(Path.Combine(root, id)) : null;
        List<OrderChange>? changes = previous?.ChangesTo(solution.Supply!, calendar);
        solution = solution with
        {
            Warnings = [.. solution.Warnings, .. origin is null ? previous?.Doubts(File.Case) ?? [] : []],
        };

        string name = origin is null ? run.Name : $"{run.Name}, what if";
        IReadOnlyList<ResultFile> files =
        [
            .. SolveFiles.Of(solution, name, solution.Policy!.Model.Case, origin is null ? File : null),
            .. ForecastFiles.Of(source.Forecast, name, []),
            ResultFile.Csv(SavedOrders.TableOf(changes)),
        ];
        folder.Replace([.. files, SavedOrders.Of(solution.Supply!, calendar).ToFile()]);
        RunStanding standing = StandingOf(solution.Log[^1], Keywords.Of(solution.Status));
        return run with
        {
            State = RunState.Finished,
            Standing = standing with
            {
                Gap = solution.Gap,
                FreshProfit = solution.FreshProfit?.Mean,
                FreshProfitError = solution.FreshProfit?.Error,
                FillRate = solution.Supply!.Figures.FillRate,
                StockValue = solution.Supply.Figures.StockValue,
            },
            Files = [.. files.Where(written => written.Write is not null).Select(written => written.Name)],
            Warnings = solution.Warnings,
            Continues = File.Case.Continues,
            OrderChanges = changes is null ? null : new OrderChangeList(changes.Count, [.. changes.Take(ChangesListed)]),
            Comparison = whatIf?.Difference is { } difference ? SideBySideOf(difference) : null,
        };
    }

    private static RunStanding StandingOf(SolveProgress progress, string? status) =>
        new(
            status,
            progress.Iteration,
            Math.Round(progress.Seconds, 3),
            progress.ProfitBound,
            progress.ExpectedProfit,
            progress.ExpectedProfitError,
            progress.Gap
        );

    private static Side SideOf(Performance side) =>
        new(side.Profit.Mean, side.Spread.P05, side.Spread.P95, side.TailProfit, side.Service.FillRate, side.FailedPaths);

    private static SideBySide SideBySideOf(ProfitDifference difference)
    {
        (Performance before, Performance after, double mean, double? low, double? high) = difference;
        double? error = low is double lower && high is double upper ? Math.Max(mean - lower, upper - mean) : null;
        return new SideBySide(before.Paths.Count, before.Tail, mean, error, SideOf(before), SideOf(after))
        {
            DifferenceLow = low,
            DifferenceHigh = high,
        };
    }

    private Solution Solve(ResultFolder folder, CancellationToken stop)
    {
        string checkpoint = Path.Combine(Folder, PolicyFile.Name);
        SolveRequest options = Options with
        {
            Resume = System.IO.File.Exists(checkpoint) ? PolicyFile.Read(checkpoint, File, Environment.ProcessorCount) : null,
            Checkpoint = policy => folder.Replace([SolveFiles.Of(policy, File)]),
        };
        return Planner.Solve(File, options, this, stop);
    }

    private WhatIfResult SolveChanged(Run first, CancellationToken stop, CancellationToken closing)
    {
        Policy policy = PolicyFile.Read(Path.Combine(root, first.Id, PolicyFile.Name), File, Environment.ProcessorCount);
        var study = new WhatIfStudy(File, run.Changes, Options, this);
        return study.Run(BoundedPolicy.Of(policy, first.Standing?.Gap), stop, closing);
    }
}

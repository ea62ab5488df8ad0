using Stockroute.Cases;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;
using Stockroute.Studies;

namespace Stockroute.Web;

/// <summary>Carries out one run in its folder. Stopping keeps the best policy so far; closing gives up the comparison too.</summary>
internal sealed class RunWork(Run run, CaseFile file, string root, Action<Standing> report) : IProgress<SolveProgress>
{
    private string Folder => Path.Combine(root, run.Id);

    public void Report(SolveProgress value) => report(StandingOf(value, status: null));

    public Run Execute(CancellationToken stop, CancellationToken closing)
    {
        Case @case = WhatIf.Apply(file.Case, run.Changes);
        CaseFile? own = run.Base is null ? file : null;
        ResultFolder folder = ResultFolder.Open(Folder, SolveFiles.Names);
        string checkpoint = Path.Combine(Folder, PolicyFile.Name);
        var options = new SolveOptions
        {
            Gap = run.Gap,
            TimeLimit = TimeSpan.FromSeconds(run.TimeLimit),
            WithOutlook = true,
            WithGeneralPolicy = true,
            Resume = File.Exists(checkpoint) ? PolicyFile.Read(checkpoint, file, Environment.ProcessorCount) : null,
            Checkpoint = own is null ? null : policy => folder.Replace([SolveFiles.Of(policy, own)]),
        };
        Solution solution = Planner.Solve(@case, options, this, stop);
        if (solution.Policy is null || solution.FirstPeriod.Count == 0)
        {
            return run with { State = RunState.Failed, Problems = solution.Status == SolveStatus.Infeasible ? solution.Conflict : ["The run ended before it had a plan."] };
        }

        IReadOnlyList<ResultFile> files = SolveFiles.Of(solution, run.Base is null ? run.Name : $"{run.Name}, what if", @case, own);
        folder.Replace(files);
        return run with
        {
            State = RunState.Finished,
            Standing = StandingOf(solution.Log[^1], Keywords.Of(solution.Status)),
            Files = [.. files.Where(written => written.Write is not null).Select(written => written.Name)],
            Comparison = run.Base is null ? null : Compare(solution.Policy, new Workers(Environment.ProcessorCount, closing)),
        };
    }

    private static Standing StandingOf(SolveProgress progress, string? status) =>
        new(status, progress.Iteration, Math.Round(progress.Seconds, 3), progress.ProfitBound, progress.ExpectedProfit, progress.ExpectedProfitError, progress.Gap);

    private static Side SideOf(Performance side) => new(side.Profit.Mean, side.Spread.P05, side.Spread.P95, side.TailProfit, side.Service.FillRate, side.FailedPaths);

    /// <summary>Both cases have the same outcomes, so the same seed takes both along the same paths.</summary>
    private SideBySide? Compare(Policy changed, Workers workers)
    {
        Policy original = PolicyFile.Read(Path.Combine(root, run.Base!, PolicyFile.Name), file, workers.Threads);
        int count = Math.Min(300, Simulator.UsualPaths(original.Model.PathColumns));
        Performance? Simulate(Policy policy) =>
            Simulator.Run(new Contest(policy, policy.Model), PathSet.Own(policy.Model, count: null, count, seed: 1), workers, report: null)?[0];
        if (Simulate(original) is not Performance before || Simulate(changed) is not Performance after || workers.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        Figure difference = Scorecard.MeanOf(before.Kind, before.Paths, path => after.Paths[path].Profit - before.Paths[path].Profit);
        return new SideBySide(before.Paths.Count, before.Tail, difference.Mean, difference.Error, SideOf(before), SideOf(after));
    }
}

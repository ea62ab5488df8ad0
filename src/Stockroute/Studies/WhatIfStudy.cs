using System.Diagnostics;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>The plan for a changed case, and how its profit differs; null if that could not be measured.</summary>
internal sealed record WhatIfResult(Solution Solution, ProfitDifference? Difference);

/// <summary>Solves a case with some changes, and tightens both plans until the sign of the difference is known.</summary>
/// <param name="file">The case without them.</param>
/// <param name="changes">Made to the outcomes that the first plan was solved on, so both can follow the same paths.</param>
/// <param name="request">Has a gap and a time limit.</param>
/// <param name="progress">Hears of the changed case.</param>
internal sealed class WhatIfStudy(
    CaseFile file,
    IReadOnlyList<Change> changes,
    SolveRequest request,
    IProgress<SolveProgress> progress
)
{
    /// <summary>How often it may ask for a tenth of the gap and four times the paths.</summary>
    private const int MostTightenings = 3;

    private readonly long start = Stopwatch.GetTimestamp();

    private TimeSpan? TimeLeft => request.TimeLimit - Stopwatch.GetElapsedTime(start);

    /// <summary>Stopping keeps the best policy so far; closing gives up the comparison too.</summary>
    public WhatIfResult Run(BoundedPolicy before, CancellationToken stop, CancellationToken closing)
    {
        var workers = new Workers(request.Threads, closing);
        Case original = file.WithPoints(before.Policy.Model.Case.Points);
        Case changed = WhatIf.Apply(original, changes);
        Solution solution = Planner.Solve(changed, request, progress, stop);
        int usualPaths = Simulator.UsualPaths(before.Policy.Model.PathColumns);
        int paths = Math.Min(300, usualPaths);
        ProfitDifference? difference = Compare();
        for (int round = 1; round <= MostTightenings && difference is { IsSettled: false, Low: not null }; round++)
        {
            // A solve that could not reach one gap will not reach a smaller one.
            bool isStuck = solution.Status == SolveStatus.Stalled && solution.Gap > request.Gap;
            if (isStuck || stop.IsCancellationRequested || TimeLeft < request.TimeLimit / 2)
            {
                break;
            }

            SolveRequest tighter = request with { Gap = request.Gap / Math.Pow(10, round), TimeLimit = TimeLeft / 6 };
            SolveRequest resumed = tighter with { Resume = before.Policy, WithOutlook = false };
            Solution again = Planner.Solve(original, resumed, progress: null, stop);
            before = again is { Policy: not null, Gap: not null } ? BoundedPolicy.Of(again.Policy, again.Gap) : before;
            again = Planner.Solve(changed, tighter with { Resume = solution.Policy }, progress, stop);
            solution = again.Gap <= solution.Gap ? again : solution;
            paths = 4 * Math.Min(paths, usualPaths);
            difference = Compare() ?? difference;
        }

        if (file.HasDistributions)
        {
            solution = solution with { FreshProfit = null, GapCovers = "the outcomes that the first plan was made for" };
        }

        return new WhatIfResult(solution, difference);

        ProfitDifference? Compare()
        {
            if (solution is not { Policy: not null, FirstPeriod.Count: > 0 })
            {
                return null;
            }

            BoundedPolicy after = BoundedPolicy.Of(solution.Policy, solution.Gap);
            return ProfitDifference.Between(before, after, WhatIf.KnownSign(changes), paths, workers);
        }
    }
}

using System.Diagnostics;
using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute;

/// <summary>Solves a case. Cancelling is not an error: it returns the best policy so far.</summary>
internal static class Planner
{
    /// <exception cref="UnsolvableCaseException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static Solution Solve(Case @case, SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        try
        {
            return Describe(Train(@case, options, progress, cancellation), options, cancellation);
        }
        catch (InfeasibleCaseException infeasible)
        {
            return new Solution { Status = SolveStatus.Infeasible, Iterations = infeasible.Iterations, Conflict = infeasible.Conflict };
        }
    }

    /// <summary>Returns the policy itself instead of a description of it.</summary>
    /// <exception cref="InfeasibleCaseException">The case has no plan.</exception>
    /// <exception cref="UnsolvableCaseException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static TrainedCase Train(Case @case, SolveOptions options, IProgress<SolveProgress>? progress = null, CancellationToken? cancellation = null)
    {
        long start = Stopwatch.GetTimestamp();
        CaseModel model = options.Resume?.Model ?? new CaseModel(@case);
        var run = new TrainingRun(model, options, start);
        try
        {
            return run.Run(progress, cancellation ?? CancellationToken.None);
        }
        catch (InfeasibleProblemException infeasible)
        {
            throw new InfeasibleCaseException(new Explanations(model).Infeasible(infeasible.Witnesses), run.Iterations);
        }
        catch (UnboundedProblemException unbounded)
        {
            throw new UnsolvableCaseException(new Explanations(model).Unbounded(unbounded.Witnesses));
        }
    }

    private static Solution Describe(TrainedCase trained, SolveOptions options, CancellationToken cancellation)
    {
        (CaseModel model, TrainingResult result, _, _, IReadOnlyList<SolveProgress> log) = trained;
        var workers = new Workers(options.Threads, CancellationToken.None, options.Cluster);
        SolveProgress final = log[^1];
        Evaluated? evaluation = result.Evaluation;
        IReadOnlyList<Walk>? walks = options.WithOutlook ? evaluation?.Walks : null;
        return new Solution
        {
            Status = result.Status,
            ProfitBound = final.ProfitBound,
            ExpectedProfit = final.ExpectedProfit,
            ExpectedProfitError = final.ExpectedProfitError,
            RiskAdjustedProfit = model.Risk.IsNeutral ? null : TrainingRun.Profit(evaluation?.Objective?.Mean),
            Gap = final.Gap,
            Paths = evaluation?.Paths ?? 0,
            IsExact = evaluation?.IsExact ?? false,
            Iterations = final.Iteration,
            Log = log,
            Policy = trained.Policy,
            FirstPeriod = result.Policy is null ? [] : FirstPeriod(model, result.Policy, workers),
            Outlook = walks is null ? null : PeriodOutlook.Of(model, walks, evaluation!.IsExact ? null : final.ExpectedProfit, workers),
            Capacities = walks is null ? null : Bottlenecks.Of(model, walks, trained.Worth, workers.Until(cancellation)),
        };
    }

    private static List<PeriodPlan> FirstPeriod(CaseModel model, IPolicy policy, Workers workers)
    {
        Walk walk = policy.Follow(ScenarioTree.Whole(model.Lattice, stages: 1), keepDecisions: true, workers);
        var reader = new PeriodReader(model.Case, model.Periods[0]);
        Timeline timeline = model.Timeline;
        return !walk.IsFeasible ? [] :
        [
            .. walk.Tree.Levels[0].Select((vertex, position) => new PeriodPlan(
                timeline.ScenarioOf(0, vertex.Outcome).Name,
                timeline.DrawOf(0, vertex.Outcome),
                vertex.Weight,
                reader.Decisions(timeline.ConditionsOf(0, vertex.Outcome), walk.Decisions![0][position]!))),
        ];
    }
}

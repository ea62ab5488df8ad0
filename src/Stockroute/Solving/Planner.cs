using System.Diagnostics;
using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;

namespace Stockroute.Solving;

/// <summary>Solves a case. Cancelling is not an error: it returns the best policy so far.</summary>
internal static class Planner
{
    /// <summary>Of a row's size. Solvers keep to a thousandth of this.</summary>
    private const double MostViolation = 1e-4;

    /// <exception cref="CannotSolveException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static Solution Solve(
        Case @case,
        SolveRequest options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    ) => OrInfeasible(() => Describe(Train(@case, options, progress, cancellation), options, cancellation));

    /// <summary>Also measures the policy on fresh draws, if the case has distributions.</summary>
    /// <exception cref="CannotSolveException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static Solution Solve(
        CaseFile file,
        SolveRequest options,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation
    )
    {
        Solution solution = file.HasDistributions
            ? OrInfeasible(() => new DistributionRun(file, options, progress, cancellation).Solve())
            : Solve(file.Case, options, progress, cancellation);
        return solution with { FirstDistorted = file.FirstDistorted + 1 };
    }

    /// <summary>Returns the policy itself instead of a description of it.</summary>
    /// <exception cref="InfeasibleCaseException">The case has no plan.</exception>
    /// <exception cref="CannotSolveException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static TrainedCase Train(
        Case @case,
        SolveRequest options,
        IProgress<SolveProgress>? progress = null,
        CancellationToken? cancellation = null
    )
    {
        long start = Stopwatch.GetTimestamp();
        if (options.Resume is not null)
        {
            return Train(options.Resume.Model, options, start, progress, cancellation);
        }

        var limits = new IdleLimits(@case);
        try
        {
            if (limits.Remove() is { RelaxedLanes: not null } relaxed)
            {
                TrainedCase trained = Train(new CaseModel(relaxed), options, start, progress, cancellation);
                var workers = new Workers(options.Threads, CancellationToken.None);
                if (limits.StayIdleUnder(trained.Model.Stages, trained.Result.Policy, workers))
                {
                    return trained;
                }
            }
        }
        catch (CannotSolveException)
        {
            // The profit has no limit without them, or else the same objection follows.
        }

        return Train(new CaseModel(@case), options, start, progress, cancellation);
    }

    /// <summary>
    /// <paramref name="expected"/> replaces the profit that training measured. Fill rates are those on any fresh draws.
    /// </summary>
    public static Solution Describe(
        TrainedCase trained,
        SolveRequest options,
        CancellationToken cancellation,
        FreshProfit? expected = null,
        FreshProfit? fresh = null
    )
    {
        (CaseModel model, TrainingResult result, _, _, IReadOnlyList<SolveProgress> log) = trained;
        var workers = new Workers(options.Threads, CancellationToken.None, options.Cluster);
        SolveProgress final = log[^1];
        if (expected is not null)
        {
            final = final with { ExpectedProfit = expected.Mean, ExpectedProfitError = expected.Error };
        }

        if (model.Case.Continues)
        {
            log = HorizonFigures.Of(trained, expected);
            final = log[^1];
        }

        PolicyEvaluation? evaluation = result.Evaluation;
        IReadOnlyList<Rollout>? rollouts = options.WithOutlook ? trained.Rollouts : null;
        bool isExact = evaluation?.IsExact == true && expected is null;
        FillRateRow[] fillRates = FillRates.Of(trained, fresh ?? expected, options.Seed, workers);
        return new Solution
        {
            Status =
                result.Status == SolveStatus.Converged && model.Case.Continues && final.Gap > options.Gap
                    ? SolveStatus.Stalled
                    : result.Status,
            ProfitBound = final.ProfitBound,
            ExpectedProfit = final.ExpectedProfit,
            ExpectedProfitError = final.ExpectedProfitError,
            FreshProfit = final.ExpectedProfit is double mean ? new Figure(mean, final.ExpectedProfitError) : null,
            RiskAdjustedProfit =
                model.Risk.IsNeutral || model.Case.Continues ? null : TrainingRun.Profit(evaluation?.Objective?.Mean),
            Gap = final.Gap,
            Paths = expected?.Paths ?? evaluation?.Paths ?? 0,
            IsExact = isExact,
            Iterations = final.Iteration,
            Log = [.. log.SkipLast(1), final],
            Policy = trained.Policy,
            FirstPeriod = result.Policy is null ? [] : FirstPeriod(model, result.Policy, workers),
            Outlook = rollouts is null ? null : PeriodOutlook.Of(model, rollouts, isExact ? null : final.ExpectedProfit, workers),
            Capacities = rollouts is null ? null : Bottlenecks.Of(model, rollouts, trained.Worth, workers.Until(cancellation)),
            FillRates = fillRates,
            Work = result.Work,
            WorkPerPath = trained.WorkPerPath,
            Warnings = [.. FailureOf(trained), .. FillRates.Misses(fillRates)],
        };
    }

    private static Solution OrInfeasible(Func<Solution> solve)
    {
        try
        {
            return solve();
        }
        catch (InfeasibleCaseException infeasible)
        {
            return new Solution
            {
                Status = SolveStatus.Infeasible,
                Iterations = infeasible.Iterations,
                Conflict = infeasible.Conflict,
            };
        }
    }

    private static TrainedCase Train(
        CaseModel model,
        SolveRequest options,
        long start,
        IProgress<SolveProgress>? progress,
        CancellationToken? cancellation
    )
    {
        var run = new TrainingRun(model, options, start);
        try
        {
            return run.Run(progress, cancellation ?? CancellationToken.None);
        }
        catch (InfeasibleProblemException infeasible)
        {
            throw new InfeasibleCaseException(new Explanations(model.Stages).Infeasible(infeasible.Witnesses), run.Iterations);
        }
        catch (InfeasibleLotsException)
        {
            throw new InfeasibleCaseException(new LotExplanations(model).Infeasible(), run.Iterations);
        }
        catch (UnboundedProblemException unbounded)
        {
            throw new CannotSolveException(new Explanations(model.Stages).Unbounded(unbounded.Witnesses));
        }
    }

    private static string[] FailureOf(TrainedCase trained) =>
        trained.Result.Evaluation is null && FirstBreach(trained) is string breach
            ? [$"the profit is not known, since some paths fail: {breach}"]
            : [];

    private static string? FirstBreach(TrainedCase trained)
    {
        if (trained is not { Policy: { } policy, Result.FailedPath: int[] outcomes })
        {
            return null;
        }

        SeasonPath path = PathSet.Along(trained.Model, 0, 1, outcomes[trained.Model.Stages.Case.FirstStage..]);
        return Breach.FirstOf(trained.Model.Case, PolicyStrategy.Of(policy, trained.Model).Run(path, default));
    }

    private static List<PeriodPlan> FirstPeriod(CaseModel model, IPolicy policy, Workers workers)
    {
        ScenarioTree first = ScenarioTree.Whole(model.Stages.Lattice, stages: 1 + model.Stages.Case.FirstStage);
        Rollout rollout = PeriodRollout.Of(model, policy.Follow(first, keepDecisions: true, workers), periods: 1);
        var reader = new PeriodReader(model.Case, model.Periods[0]);
        Timeline timeline = model.Timeline;
        if (!rollout.IsFeasible)
        {
            return [];
        }

        var vertices = rollout.Tree.Levels[0];
        var levels = rollout.Decisions![0];
        bool BreaksLimits(Vertex vertex, int position) =>
            model.Periods[0].DataFor(timeline.ConditionsOf(0, vertex.Outcome)).Violation(levels[position]) > MostViolation;

        if (vertices.Where(BreaksLimits).Any())
        {
            throw new CannotSolveException(
                "The solver's plan breaks the case's own limits, so it is not shown. "
                    + "The case's numbers may span too many orders of magnitude: "
                    + "leave a limit empty where there is none, and count very large or small amounts in other units."
            );
        }

        return [.. vertices.Select(PlanAt)];

        PeriodPlan PlanAt(Vertex vertex, int position)
        {
            int outcome = vertex.Outcome;
            List<Decision> decisions = reader.Decisions(timeline.ConditionsOf(0, outcome), levels[position]!);
            return new PeriodPlan(timeline.ScenarioOf(0, outcome).Name, timeline.DrawOf(0, outcome), vertex.Weight, decisions);
        }
    }
}

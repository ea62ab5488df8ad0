using System.Diagnostics;
using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Pricing;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute;

/// <summary>Solves a case. The engine minimises cost, so this is also where costs turn into profits.</summary>
internal sealed class Planner
{
    private const double DefaultGap = 1e-4;

    /// <summary>The whole tree's squares are still closed in on by tangents, down to this gap.</summary>
    private const double ExactGap = 1e-9;

    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromMinutes(10);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly List<SolveProgress> log = [];
    private readonly CaseModel model;
    private readonly SolveOptions options;
    private readonly Workers workers;
    private Relaxation? prices;

    private Planner(Case @case, SolveOptions options)
    {
        this.options = options;
        model = new CaseModel(@case);
        workers = new Workers(options.Threads, CancellationToken.None);
    }

    private TimeSpan Elapsed => options.TimeSpent + Stopwatch.GetElapsedTime(start);

    private double Gap => options.Gap ?? DefaultGap;

    /// <summary>Cancelling is not an error: it returns the best policy so far.</summary>
    /// <exception cref="UnsolvableCaseException">The profit has no limit, or the tree is too large for the exact method.</exception>
    public static Solution Solve(Case @case, SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var planner = new Planner(@case, options);
        try
        {
            return planner.Describe(planner.Train(progress, cancellation), cancellation);
        }
        catch (InfeasibleProblemException infeasible)
        {
            IReadOnlyList<string> conflict = new Explanations(planner.model).Infeasible(infeasible.Witnesses);
            return new Solution { Status = SolveStatus.Infeasible, Iterations = planner.log.Count, Conflict = conflict };
        }
        catch (UnboundedProblemException unbounded)
        {
            throw new UnsolvableCaseException(new Explanations(planner.model).Unbounded(unbounded.Witnesses));
        }
    }

    /// <summary>Solves a case that has a plan, and returns the policy itself instead of a description of it.</summary>
    public static TrainedCase Train(Case @case, SolveOptions options)
    {
        var planner = new Planner(@case, options);
        return new TrainedCase(planner.model, planner.Train(progress: null, CancellationToken.None));
    }

    /// <summary>Adding 0 keeps a profit of 0 from printing as -0.</summary>
    private static double? Profit(double? cost) => -cost + 0.0;

    private TrainingResult Train(IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        IMethod method = MethodChoice.For(model, options, Gap, workers);
        using var owned = method as IDisposable;
        var training = new TrainingOptions
        {
            Gap = options.Method == SolveMethod.Exact ? Math.Min(Gap, ExactGap) : Gap,
            MaySettle = options.Gap is null,
            TimeLimit = (options.TimeLimit ?? (options.Gap is null ? DefaultTimeLimit : null)) - Elapsed,
            Iterations = options.Iterations,
            Threads = options.Threads,
            Seed = options.Seed,
            KeepDecisions = options.WithOutlook,
        };
        TrainingResult result = Trainer.Train(method, training, Report, cancellation);
        prices = ((method as Escalation)?.Prices ?? method as Decomposition)?.Relaxation;

        // The exact method aims past the gap that was asked for, and may stall in between.
        return result.Status == SolveStatus.Stalled && result.Standing.Gap <= Gap ? result with { Status = SolveStatus.Converged } : result;

        void Report(Standing standing)
        {
            log.Add(ProgressOf(standing));
            progress?.Report(log[^1]);
        }
    }

    private SolveProgress ProgressOf(Standing standing) => new(
        standing.Iteration, Elapsed.TotalSeconds, Profit(standing.Bound), Profit(standing.ExpectedCost?.Mean),
        standing.ExpectedCost?.HalfWidth, standing.Gap);

    private Solution Describe(TrainingResult result, CancellationToken cancellation)
    {
        SolveProgress final = ProgressOf(result.Standing);
        Evaluated? evaluation = result.Evaluation;
        return new Solution
        {
            Status = result.Status,
            ProfitBound = final.ProfitBound,
            ExpectedProfit = final.ExpectedProfit,
            ExpectedProfitError = final.ExpectedProfitError,
            RiskAdjustedProfit = model.Risk.IsNeutral ? null : Profit(evaluation?.Objective?.Mean),
            Gap = final.Gap,
            Paths = evaluation?.Paths ?? 0,
            IsExact = evaluation?.IsExact ?? false,
            Iterations = final.Iteration,
            Log = [.. log.SkipLast(1), final],
            FirstPeriod = result.Policy is null ? [] : FirstPeriod(result.Policy),
            Outlook = options.WithOutlook && evaluation is not null
                ? PeriodOutlook.Of(model, evaluation.Walks, evaluation.IsExact ? null : final.ExpectedProfit, workers)
                : null,
            Capacities = options.WithOutlook && evaluation is not null
                ? Bottlenecks.Of(model, evaluation.Walks, prices, workers.Until(cancellation))
                : null,
        };
    }

    private List<PeriodPlan> FirstPeriod(IPolicy policy)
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

internal sealed record TrainedCase(CaseModel Model, TrainingResult Result);

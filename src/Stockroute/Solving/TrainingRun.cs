using System.Diagnostics;
using Stockroute.Analysis;
using Stockroute.Methods.Lagrangian;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;

namespace Stockroute.Solving;

/// <summary>How training on a case ended.</summary>
/// <param name="Model">The case.</param>
/// <param name="Result">In the engine's costs.</param>
/// <param name="Policy">Null if the run ended before there was one.</param>
/// <param name="Worth">By the relaxation with the best bound, if there was one.</param>
/// <param name="Log">In profits. Its last entry is the result.</param>
internal sealed record TrainedCase(
    CaseModel Model,
    TrainingResult Result,
    Policy? Policy,
    LimitWorth? Worth,
    IReadOnlyList<SolveProgress> Log
)
{
    /// <summary>By fill rate: what it costs to serve one more unit; empty if that is not known.</summary>
    public double[] ServiceCosts { get; init; } = [];

    /// <summary>In about microseconds, for a simulation.</summary>
    public double WorkPerPath =>
        Math.Max(Model.Periods.Length * Result.WorkPerDecision, (60 * Model.Periods.Length) + (0.5 * Model.PathColumns));

    /// <summary>The last evaluation's, over the horizon's periods; null unless it kept its decisions.</summary>
    public IReadOnlyList<Rollout>? Rollouts =>
        field ??= Result.Evaluation?.Rollouts is [{ Decisions: not null }, ..] all
            ? [.. all.Select(rollout => PeriodRollout.Of(Model, rollout, Model.Case.Horizon))]
            : null;
}

/// <summary>One run of the engine on a case. The engine minimises cost, so this is where costs turn into profits.</summary>
internal sealed class TrainingRun(CaseModel model, SolveRequest options, long start)
{
    /// <summary>The whole tree's squares are still closed in on by tangents, down to this gap.</summary>
    private const double ExactGap = 1e-9;

    private readonly List<SolveProgress> log = [];
    private TimeSpan nextCheckpoint = TimeSpan.FromSeconds(1);

    public int Iterations => log.Count;

    private TimeSpan Elapsed => options.TimeSpent + Stopwatch.GetElapsedTime(start);

    /// <summary>The shortfall over all periods is reported as a share of the horizon's profit alone.</summary>
    private double Gap =>
        (options.Gap ?? DefaultGap) * (model.Case.Continues ? 0.9 * model.Case.Horizon / model.Periods.Length : 1);

    private double DefaultGap =>
        !options.IsOneOfMany ? 1e-4
        : !model.HasFewStates ? 0.005
        : model.HasSmallTree ? 1e-6
        : 1e-4;

    private TimeSpan? TimeLimit =>
        options.TimeLimit ?? (options.Gap is null ? TimeSpan.FromMinutes(options.IsOneOfMany ? 2 : 10) : null);

    /// <summary>Adding 0 keeps a profit of 0 from printing as -0.</summary>
    public static double? Profit(double? cost) => -cost + 0.0;

    public TrainedCase Run(IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var choice = new MethodChoice(model.Stages, options, Gap, new Workers(options.Threads, CancellationToken.None));
        IMethod method = choice.Make();
        using var owned = method as IDisposable;
        var training = new TrainingOptions
        {
            Gap = options.Method == MethodKind.Exact ? Math.Min(Gap, ExactGap) : Gap,
            MaySettle = options.Gap is null,
            TimeLimit = TimeLimit - Elapsed,
            Iterations = options.Iterations,
            Threads = options.Threads,
            Cluster = options.Cluster,
            Seed = choice.Seed,
            SavedPolicy = options.Method == MethodKind.Exact ? null : options.Resume?.Decider,
            KeepDecisions = options.WithOutlook || model.Case.Continues,
        };
        TrainingResult result = Trainer.Train(method, training, Report, cancellation);

        // The exact method aims past the gap that was asked for, and may stall in between.
        if (result.Status == SolveStatus.Stalled && result.Progress.Gap <= Gap)
        {
            result = result with { Status = SolveStatus.Converged };
        }

        SolveProgress final = ProgressOf(result.Progress);
        Policy? policy = result.Policy is null
            ? null
            : PolicyOf(Generalise(result.Policy, cancellation), result.Progress, choice.Lagrangian);
        return new TrainedCase(model, result, policy, choice.Worth, [.. log.SkipLast(1), final])
        {
            ServiceCosts = choice.ServiceCosts,
        };

        void Report(TrainingProgress current)
        {
            log.Add(ProgressOf(current));
            progress?.Report(log[^1]);
            if (options.Checkpoint is { } save && current.Policy is { } rule and not TablePolicy && Elapsed >= nextCheckpoint)
            {
                // Saving takes at most a twentieth of the time.
                TimeSpan before = Elapsed;
                save(PolicyOf(rule, current, choice.Lagrangian));
                nextCheckpoint = Elapsed + TimeSpan.FromSeconds(Math.Max(2, 20 * (Elapsed - before).TotalSeconds));
            }
        }
    }

    private IGeneralPolicy Generalise(IGeneralPolicy rule, CancellationToken cancellation)
    {
        if (rule is not TablePolicy { Fallback: null } table || !options.WithGeneralPolicy)
        {
            return rule;
        }

        double seconds = Math.Min(
            Math.Clamp(2 * Elapsed.TotalSeconds, 5, 60),
            Math.Max(1, (options.TimeLimit - Elapsed)?.TotalSeconds ?? 60)
        );
        var quick = new SolveRequest
        {
            Threads = options.Threads,
            Seed = options.Seed,
            Method = model.Stages.HasRules ? MethodKind.Echelons : MethodKind.Auto,
            TimeLimit = TimeSpan.FromSeconds(seconds),
        };
        return table with
        {
            Fallback = new TrainingRun(model, quick, Stopwatch.GetTimestamp()).Run(progress: null, cancellation).Policy?.Decider,
        };
    }

    private Policy PolicyOf(IGeneralPolicy rule, TrainingProgress current, LagrangianMethod? lagrangian)
    {
        double bound = current.Bound ?? double.NegativeInfinity;
        int iterations = ProgressOf(current).Iteration;
        bool keepsDuals = options.WithGeneralPolicy && !options.IsOneOfMany;
        byte[] tuning = lagrangian is not null && keepsDuals ? PolicyCodec.BytesOf(lagrangian.WriteProgress) : [];
        return new Policy(model, rule, bound, iterations, tuning);
    }

    private SolveProgress ProgressOf(TrainingProgress current) =>
        new(
            (options.Resume?.Iterations ?? 0) + current.Iteration,
            Elapsed.TotalSeconds,
            Profit(current.Bound),
            Profit(current.ExpectedCost?.Mean),
            current.ExpectedCost?.HalfWidth,
            current.Gap
        );
}

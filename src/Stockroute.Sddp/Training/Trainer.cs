using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Training;

/// <summary>Runs a method until an evaluation shows that its policy is within the gap, or a limit is reached.</summary>
internal sealed class Trainer
{
    /// <summary>A gap this small is rounding.</summary>
    private const double SmallestGap = 1e-12;

    private readonly IMethod method;
    private readonly TrainingOptions options;
    private readonly Action<TrainingProgress>? report;
    private readonly Deadlines deadlines;
    private readonly Evaluator evaluator;
    private readonly Incumbent incumbent;
    private RunningEstimate running = new();
    private StallDetector stall = new();
    private PolicyEvaluation? latest;
    private int iteration;
    private int phase;
    private double work;
    private double nextEvaluation;

    private Trainer(IMethod method, TrainingOptions options, Action<TrainingProgress>? report, Deadlines deadlines)
    {
        this.method = method;
        this.options = options;
        this.report = report;
        this.deadlines = deadlines;
        evaluator = new Evaluator(method, options);
        incumbent = new Incumbent(evaluator, method.Risk, options.SavedPolicy);
    }

    private PolicyEvaluation? Best => incumbent.Best;

    private double Target => Math.Max(options.Gap, SmallestGap);

    private double Allowance => Target * Gaps.Scale(double.IsFinite(method.Bound) ? method.Bound : 0, method.TypicalCost);

    private bool IsConverged => GapOf(Best?.Objective) <= Target;

    public static TrainingResult Train(
        IMethod method,
        TrainingOptions options,
        Action<TrainingProgress>? report,
        CancellationToken interrupt
    )
    {
        using var deadlines = new Deadlines(options.TimeLimit, interrupt);
        var trainer = new Trainer(method, options, report, deadlines);
        var workers = new Workers(options.Threads, CancellationToken.None, options.Cluster);
        SolveStatus status;
        try
        {
            status = trainer.Iterate(workers.Until(deadlines.Training));
        }
        catch (OperationCanceledException) when (deadlines.Training.IsCancellationRequested)
        {
            status = interrupt.IsCancellationRequested ? SolveStatus.Interrupted : SolveStatus.TimeLimit;
        }

        if (status == SolveStatus.TimeLimit && method.Policy is null)
        {
            method.MakeAnyPolicy(workers);
        }

        return trainer.Finish(status, workers.Until(deadlines.Everything));
    }

    private SolveStatus Iterate(Workers workers)
    {
        while (iteration < (options.Iterations ?? int.MaxValue))
        {
            Step step = method.Improve(Allowance, workers);
            iteration++;
            Absorb(step, workers.Until(deadlines.Everything));
            if (!IsConverged && (step.IsReady || stall.IsStuck || LooksConverged()))
            {
                Evaluate(workers.Until(deadlines.Everything), mayExtend: step.IsReady);
            }

            deadlines.Reserve(evaluator.TimePerPath);
            report?.Invoke(Running(step) with { Policy = SoFar() });
            if (IsConverged)
            {
                return SolveStatus.Converged;
            }

            if (step.IsLast || HasStalled())
            {
                return SolveStatus.Stalled;
            }
        }

        return SolveStatus.IterationLimit;
    }

    private void Absorb(Step step, Workers workers)
    {
        if (phase != method.Phase)
        {
            phase = method.Phase;
            running = new RunningEstimate();
            stall = new StallDetector();
        }

        work += step.Work;
        double? shortfall = null;
        if (step.Forward is ForwardPass pass)
        {
            evaluator.Time(pass.Rollout.Tree, pass.Duration);
            if (pass.Rollout.Tree.IsWhole)
            {
                Consider(new PolicyEvaluation(pass.Policy, [pass.Rollout], method.Risk), workers);
                shortfall = Best?.Objective?.Mean - method.Bound;
            }
            else
            {
                running.Add(pass);
            }
        }

        stall.Add(step.Changed, method.Bound, shortfall ?? running.Shortfall?.Mean ?? latest?.Objective?.Mean - method.Bound);
    }

    private bool LooksConverged()
    {
        bool canShowGap = method.Risk.IsNeutral || evaluator.Plan(work, 0) is null;
        return canShowGap && work >= nextEvaluation && running.Shortfall?.Mean <= 0.7 * Allowance;
    }

    private bool HasStalled()
    {
        // Where no gap can be shown, small residuals and a bound at rest are all that there is to go by.
        bool isAtRest =
            !method.Risk.IsNeutral
            && latest?.IsExact != true
            && evaluator.Plan(work, 0) is not null
            && running.Shortfall?.Mean <= Allowance
            && stall.BoundMovedLessThan(0.1 * Allowance);
        return isAtRest || stall.IsHopeless || (options.MaySettle && iteration % 10 == 0 && stall.IsSlow());
    }

    private void Evaluate(Workers workers, bool mayExtend)
    {
        if (method.Policy is not IPolicy policy)
        {
            return;
        }

        int? paths = evaluator.Fit(evaluator.Plan(work, PathsNeeded()), deadlines.Left);
        if (evaluator.Run(policy, paths, workers) is not PolicyEvaluation evaluation)
        {
            return;
        }

        // Doubling a sample that only just missed is cheaper than drawing a new one, and keeps its costly paths.
        for (int doubling = 0; mayExtend && doubling < 2 && OnlyJustMisses(evaluation); doubling++)
        {
            evaluation = evaluator.Extend(evaluation, workers);
        }

        Consider(evaluation, workers);
        if (!IsConverged)
        {
            method.Review(evaluation);
            stall.NoteEvaluation();
            nextEvaluation = work + Math.Max(evaluator.WorkOf(evaluation), 0.1 * work);
        }
    }

    private bool OnlyJustMisses(PolicyEvaluation evaluation) =>
        evaluation.Objective is Estimate cost
        && cost.Upper - method.Bound > Allowance
        && cost.Mean + (0.4 * cost.HalfWidth) - method.Bound <= Allowance;

    /// <summary>Enough for the interval to take up two thirds of the room that the latest figures leave for it.</summary>
    private double PathsNeeded()
    {
        if (running.Shortfall is Estimate shortfall)
        {
            return PathsNeeded(shortfall, running.Window);
        }

        return latest?.Objective is Estimate cost ? PathsNeeded(cost with { Mean = cost.Mean - method.Bound }, latest.Paths) : 0;
    }

    private double PathsNeeded(Estimate gap, int pathsUsed) =>
        gap.Mean < Allowance ? pathsUsed * Math.Pow(1.5 * gap.HalfWidth / (Allowance - gap.Mean), 2) : 0;

    private void Consider(PolicyEvaluation evaluation, Workers workers)
    {
        latest = evaluation;
        incumbent.Consider(evaluation, method.Phase, workers);
    }

    private TrainingResult Finish(SolveStatus status, Workers workers)
    {
        if (status != SolveStatus.Converged && latest?.Policy != method.Policy)
        {
            Evaluate(workers, mayExtend: false);
        }

        if (options.KeepDecisions && Best is { Rollouts: [{ Decisions: null }] })
        {
            // A forward pass over a small tree, which is quick to repeat.
            incumbent.Best = evaluator.Run(Best.Policy, paths: null, workers.Until(CancellationToken.None));
        }

        status = status != SolveStatus.Interrupted && IsConverged ? SolveStatus.Converged : status;
        double? bound = double.IsFinite(method.Bound) ? method.Bound : null;
        if (Best is { IsExact: true, Objective: Estimate exact } && exact.Mean < bound)
        {
            // Only rounding can put a policy under the bound, and a weaker bound is still a bound.
            bound = exact.Mean;
        }

        var progress = new TrainingProgress(iteration, bound, Best?.ExpectedCost, GapOf(Best?.Objective));
        return new TrainingResult(status, progress, (IGeneralPolicy?)incumbent.Policy ?? method.Policy, Best)
        {
            FailedPath = latest?.Rollouts.All(rollout => rollout.IsFeasible) == false ? latest.WorstPaths(1).First() : null,
            Work = work,
            WorkPerDecision = method.WorkPerDecision,
        };
    }

    private TrainingProgress Running(Step step)
    {
        double? bound = double.IsFinite(method.Bound) ? method.Bound : null;
        if (IsConverged || step.Forward?.Rollout.Tree.IsWhole == true || running.Cost is not Estimate cost || IsBehind(cost))
        {
            return new TrainingProgress(iteration, bound, Best?.ExpectedCost, GapOf(Best?.Objective));
        }

        return new TrainingProgress(iteration, bound, cost, method.Risk.IsNeutral ? GapOf(cost) : null);
    }

    private bool IsBehind(Estimate cost) => incumbent.Phase != method.Phase && Best?.ExpectedCost?.Mean < cost.Mean;

    /// <summary>
    /// A method that has taken over has yet to show that its policy is better, while a resumed one goes on from the saved one.
    /// </summary>
    private IGeneralPolicy? SoFar() =>
        Best is not null && incumbent.Phase != method.Phase ? (IGeneralPolicy)Best.Policy : method.Policy;

    private double? GapOf(Estimate? policy) =>
        policy is Estimate cost && double.IsFinite(method.Bound) ? Gaps.Between(method.Bound, cost, method.TypicalCost) : null;
}

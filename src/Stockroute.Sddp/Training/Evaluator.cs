using System.Diagnostics;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Training;

/// <summary>Evaluates a method's policies: on the whole tree if that is affordable, and otherwise on fresh paths.</summary>
internal sealed class Evaluator(IMethod method, TrainingOptions options)
{
    /// <summary>Work that any evaluation may take, in the units of <see cref="IMethod.WorkPerDecision"/>.</summary>
    private const double FreeWork = 400_000;
    private const double MostVertices = 200_000;
    private const int FewestPaths = 32;
    private const int UsualPaths = 400;
    private const int MostPaths = 20_000;
    private const long MostKeptNumbers = 30_000_000;

    private readonly PathSampler sampler = new(method.Lattice, new SplitMix(options.Seed, stream: 1));
    private readonly double vertices = method.Lattice.TreeWidths().Sum();

    /// <summary>By the latest paths that were timed; used only to meet a deadline.</summary>
    public TimeSpan? TimePerPath { get; private set; }

    private double WorkPerPath => method.WorkPerDecision * method.Lattice.Stages;

    public void Time(ScenarioTree tree, TimeSpan duration) =>
        TimePerPath = duration * method.Lattice.Stages / tree.Levels.Sum(level => level.Length);

    public double WorkOf(PolicyEvaluation evaluation) =>
        method.WorkPerDecision * evaluation.Rollouts.Sum(rollout => rollout.Tree.Levels.Sum(level => level.Length));

    /// <summary>
    /// The number of paths, or null for the whole tree. It is fixed before any path is drawn, which keeps the interval honest.
    /// </summary>
    /// <param name="trainingWork">An evaluation may take a share of it.</param>
    /// <param name="pathsNeeded">For the interval to be narrow enough.</param>
    public int? Plan(double trainingWork, double pathsNeeded)
    {
        double budget = Math.Max(FreeWork, trainingWork / 2);
        double usual = Math.Clamp(method.WantedPaths, Math.Clamp(budget / WorkPerPath, FewestPaths, UsualPaths), MostPaths);
        int paths = (int)Math.Clamp(Math.Min(pathsNeeded, 2 * budget / WorkPerPath), usual, MostPaths);

        // With risk aversion only the whole tree gives a gap at all, which is worth a longer wait.
        double wholeBudget = Math.Max(paths * WorkPerPath, budget) * (method.Risk.IsNeutral ? 1.5 : 20);
        return vertices <= MostVertices && vertices * method.WorkPerDecision <= wholeBudget ? null : paths;
    }

    /// <summary>The same plan, cut down to a sample if the whole tree would not fit in the time.</summary>
    public int? Fit(int? paths, TimeSpan time) =>
        paths ?? (TimePerPath * (vertices / method.Lattice.Stages) > time ? UsualPaths : null);

    /// <summary>If the workers are cancelled, the batches that were finished count; null if there are none.</summary>
    public PolicyEvaluation? Run(IPolicy policy, int? paths, Workers workers) => Run(policy, paths, [], workers);

    /// <summary>Adds as many paths again to a sample.</summary>
    public PolicyEvaluation Extend(PolicyEvaluation sample, Workers workers) =>
        Run(sample.Policy, sample.Paths, [.. sample.Rollouts], workers)!;

    /// <summary>Another policy on the paths of an evaluation; null if the workers are cancelled first.</summary>
    public PolicyEvaluation? Repeat(IPolicy policy, PolicyEvaluation paths, Workers workers)
    {
        try
        {
            return new PolicyEvaluation(policy, [.. paths.Rollouts.Select(FollowAgain)], method.Risk);
        }
        catch (OperationCanceledException) when (workers.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        Rollout FollowAgain(Rollout first)
        {
            Rollout again = policy.Follow(first.Tree, first.Decisions is not null, workers);
            if (again.ControlVariates.All(level => level.All(variate => variate == 0)))
            {
                // A saved policy measures no control variates, and those of any other on the same paths have a mean of 0 too.
                first.ControlVariates.CopyTo(again.ControlVariates, 0);
            }

            return again;
        }
    }

    private static long KeptBy(Rollout rollout) =>
        rollout.Decisions?.Sum(level => level.Sum(decision => (long?)decision?.Length ?? 0)) ?? 0;

    private PolicyEvaluation? Run(IPolicy policy, int? paths, List<Rollout> rollouts, Workers workers)
    {
        int smallest = (int)Math.Clamp(FreeWork / 4 / WorkPerPath, Estimate.FewestPaths, 256);
        int done = rollouts.Sum(rollout => (int)rollout.Tree.Levels[0].Sum(vertex => vertex.Weight));
        long kept = rollouts.Sum(KeptBy);
        try
        {
            for (int left = paths ?? 1, batch; left > 0; left -= batch, done += batch)
            {
                // Small batches leave something if time runs out, and larger ones keep the threads busier.
                batch = Math.Max(smallest, Math.Min(done, 32));
                ScenarioTree tree = paths is null
                    ? ScenarioTree.Whole(method.Lattice)
                    : ScenarioTree.Of(sampler.Draw(Math.Min(left, batch)));
                long start = Stopwatch.GetTimestamp();
                Rollout rollout = policy.Follow(tree, options.KeepDecisions && kept < MostKeptNumbers, workers);
                Time(tree, Stopwatch.GetElapsedTime(start));
                rollouts.Add(rollout);
                kept += KeptBy(rollout);
                if (!rollout.IsFeasible)
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException) when (workers.Cancellation.IsCancellationRequested)
        {
            // The paths so far are a fair sample still.
        }

        return rollouts.Count > 0 ? new PolicyEvaluation(policy, rollouts, method.Risk) : null;
    }
}

using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Graphs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Modeling;

internal static class GraphSolver
{
    private const double UsualGap = 1e-4;
    private const int PathsChecked = 32;

    /// <summary>Up to this many vertices, more digits cost next to nothing.</summary>
    private const int TinyTree = 150;

    /// <summary>Limits that seem to stand for "none" are left out, unless the policy then runs away.</summary>
    public static GraphPolicy Solve(
        LayeredGraph graph,
        GraphOptions options,
        IProgress<GraphProgress>? progress,
        CancellationToken cancellation
    )
    {
        double threshold = RemoteLimits.ThresholdOf(graph.Graph);
        try
        {
            if (double.IsFinite(threshold))
            {
                GraphPolicy relaxed = SolveAsGiven(new LayeredGraph(graph.Graph, threshold), options, progress, cancellation);
                if (!relaxed.CanDecide || StaysWithin(relaxed, graph.Graph, threshold))
                {
                    return relaxed;
                }
            }
        }
        catch (Exception objection) when (objection is ModelException or InvalidGraphException)
        {
            // It is unbounded without those limits, or else the same objection follows.
        }

        return SolveAsGiven(graph, options, progress, cancellation);
    }

    private static bool StaysWithin(GraphPolicy policy, Graph graph, double threshold) =>
        Enumerable
            .Range(0, PathsChecked)
            .SelectMany(seed => policy.Follow(graph.DrawPath(new SplitMix(seed, stream: 0))))
            .All(decision => decision.Values.Values.All(value => Math.Abs(value) < threshold));

    private static GraphPolicy SolveAsGiven(
        LayeredGraph graph,
        GraphOptions options,
        IProgress<GraphProgress>? progress,
        CancellationToken cancellation
    )
    {
        TrainingOptions.Check(options.Gap, options.Iterations, options.Threads);
        double gap = options.Gap ?? UsualGap;
        var training = new TrainingOptions
        {
            Gap = options.WholeTree
                ? Math.Min(gap, 1e-9)
                : options.Gap ?? (graph.Problem.Lattice.TreeWidths().Sum() <= TinyTree ? 1e-7 : gap),
            MaySettle = options.Gap is null,
            TimeLimit = options.TimeLimit ?? (options.Gap is null ? TimeSpan.FromMinutes(10) : null),
            Iterations = options.Iterations,
            Threads = options.Threads,
            Cluster = options.Cluster,
            Seed = options.Seed,
        };
        Action<TrainingProgress>? report = progress is null
            ? null
            : current => progress.Report(new GraphProgress(current, graph.Sign));
        TrainingResult result = Train(graph.Problem, options.WholeTree, training, report, cancellation);
        SolveStatus status =
            result.Status == SolveStatus.Stalled && result.Progress.Gap <= gap ? SolveStatus.Converged : result.Status;

        // The whole tree has answers only on the tree, so cuts are trained when a decision is first asked for.
        TrainingOptions quick = training with
        {
            Gap = 1e-7,
            MaySettle = true,
            TimeLimit = TimeSpan.FromMinutes(1),
            Iterations = null,
        };
        IGeneralPolicy? Rule() =>
            result.Policy is TablePolicy
                ? Train(graph.Problem, isWhole: false, quick, null, CancellationToken.None).Policy
                : result.Policy;
        return new GraphPolicy(graph, status, result.Progress, Rule);
    }

    private static TrainingResult Train(
        MultistageProblem problem,
        bool isWhole,
        TrainingOptions options,
        Action<TrainingProgress>? report,
        CancellationToken cancellation
    )
    {
        double columns = problem
            .Lattice.TreeWidths()
            .Zip(problem.Stages, (width, stage) => width * stage.Nodes.Average(node => Math.Max(1, node.Structure.Columns)))
            .Sum();
        if (isWhole && columns > WholeTree.MostColumns)
        {
            string needed = FormattableString.Invariant($"{columns:G3}");
            string limit = FormattableString.Invariant($"{WholeTree.MostColumns:N0}");
            throw new ModelException(
                $"The scenario tree is too large to solve whole: it needs about {needed} variables, and the limit is {limit}."
            );
        }

        try
        {
            IMethod method = isWhole ? new WholeTree(problem) : new JointCuts(problem, options.Seed);
            using var owned = method as IDisposable;
            return Trainer.Train(method, options, report, cancellation);
        }
        catch (InfeasibleProblemException)
        {
            return new TrainingResult(SolveStatus.Infeasible, new TrainingProgress(0, null, null, null), null, null);
        }
        catch (UnboundedProblemException)
        {
            throw new ModelException("The model is unbounded: its objective improves without end.");
        }
    }
}

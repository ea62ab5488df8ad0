using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// One stage of the backward pass: solves every outcome that can follow each trial point, and makes the cuts. The work
/// is divided by the problem's shape alone and its results are taken in a fixed order, whatever the threads.
/// </summary>
internal sealed class BackwardPass(int stage, int iteration, Workers workers)
{
    private const int ShortestRun = 10;
    private const int LongestRun = 100;

    private readonly List<Trial> trials = [];
    private readonly List<Run> runs = [];

    public int Solves => runs.Sum(run => run.Outcomes.Length);

    public void Add(PartTraining part, IEnumerable<TrialPoint> points)
    {
        Layer layer = part.Problem.Lattice.Layers[stage];
        foreach (IGrouping<double[], TrialPoint> alike in points.GroupBy(point => point.State, SameState.Comparer))
        {
            var trial = new Trial(part, alike.Key, new Plane?[layer.Outcomes], new FeasibilityCut?[layer.Outcomes]);
            trials.Add(trial);
            int[] nodes = [.. alike.Select(point => point.Node).Distinct()];
            int[] outcomes =
                [.. Enumerable.Range(0, layer.Outcomes).Where(outcome => nodes.Any(node => layer.Probabilities[node][outcome] > 0))];
            int length = Math.Clamp(outcomes.Length / 4, ShortestRun, LongestRun);
            foreach (IGrouping<int, int> ofNode in outcomes.GroupBy(outcome => layer.NodeOf[outcome]))
            {
                Approximation node = part.Nodes[stage][ofNode.Key];
                runs.AddRange(ofNode.Chunk(length).Select(chunk => new Run(trial, node, node.Model, chunk)));
            }
        }
    }

    /// <summary>Says whether a cut or a tangent was added. The tolerance is for one square, in the whole problem's money.</summary>
    public bool Execute(double tolerance)
    {
        Lessons[] lessons = workers.Map(runs, Solve);
        bool changed = false;
        for (int i = 0; i < lessons.Length; i++)
        {
            double scaled = Math.Max(1e-11, tolerance / runs[i].Trial.Part.Part.MoneyUnit);
            changed |= runs[i].Node.Learn(lessons[i], scaled, iteration);
        }

        foreach (Trial trial in trials)
        {
            changed |= trial.Part.AddCuts(stage, trial.State, trial.Planes, trial.Refusals);
        }

        return changed;
    }

    private Lessons Solve(Run run)
    {
        var lessons = new Lessons();
        Trial trial = run.Trial;
        using var solver = new StageSolver(run.Model, stage, workers.Cancellation);
        foreach (int outcome in run.Outcomes)
        {
            trial.Refusals[outcome] = solver.Solve(outcome, trial.Part.Problem.Stages[stage].Outcomes[outcome], trial.State);
            if (trial.Refusals[outcome] is null)
            {
                trial.Planes[outcome] = solver.Support(trial.State);
                solver.Record(lessons);
                lessons.Basis ??= solver.SaveBasis();
            }
        }

        return lessons;
    }

    private sealed record Trial(PartTraining Part, double[] State, Plane?[] Planes, FeasibilityCut?[] Refusals);

    /// <summary>Some outcomes of one node, solved in turn on one live LP.</summary>
    private sealed record Run(Trial Trial, Approximation Node, NodeModel Model, int[] Outcomes);

    private sealed class SameState : IEqualityComparer<double[]>
    {
        public static SameState Comparer { get; } = new();

        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] state) => state.Sum().GetHashCode();
    }
}

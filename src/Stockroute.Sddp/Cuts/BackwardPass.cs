using Stockroute.Sddp.Jobs;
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
    private readonly List<OutcomeRun> runs = [];

    public int Solves => runs.Sum(run => run.Job.Outcomes.Length);

    public void Add(PartTraining part, IEnumerable<TrialPoint> points)
    {
        LatticeLayer layer = part.Problem.Lattice.Layers[stage];
        double[][] values = part.Problem.Stages[stage].Outcomes;
        foreach (IGrouping<double[], TrialPoint> alike in points.GroupBy(point => point.State, SameState.Comparer))
        {
            var trial = new Trial(part, alike.Key, new Plane?[layer.Outcomes], new FeasibilityCut?[layer.Outcomes]);
            trials.Add(trial);
            int[] nodes = [.. alike.Select(point => point.Node).Distinct()];
            bool CanFollow(int outcome) => nodes.Any(node => layer.Probabilities[node][outcome] > 0);
            int[] outcomes = [.. Enumerable.Range(0, layer.Outcomes).Where(CanFollow)];
            int length = Math.Clamp(outcomes.Length / 4, ShortestRun, LongestRun);
            foreach (IGrouping<int, int> ofNode in outcomes.GroupBy(outcome => layer.NodeOf[outcome]))
            {
                Approximation node = part.Nodes[stage][ofNode.Key];
                foreach (int[] chunk in ofNode.Chunk(length))
                {
                    var job = new BackwardJob(node.Model, stage, values, chunk, trial.State);
                    runs.Add(new OutcomeRun(trial, node, job));
                }
            }
        }
    }

    /// <summary>
    /// Says whether a cut or a tangent was added. The tolerance is for one square, in the whole problem's money.
    /// </summary>
    public bool Execute(double tolerance)
    {
        workers.Run(runs.ConvertAll(run => run.Job));
        bool changed = false;
        foreach ((Trial trial, Approximation node, BackwardJob job) in runs)
        {
            changed |= node.Learn(job.Update, Math.Max(1e-11, tolerance / trial.Part.Part.MoneyUnit), iteration);
            foreach ((int i, int outcome) in job.Outcomes.Index())
            {
                trial.Planes[outcome] = job.Planes[i];
                trial.Refusals[outcome] = job.Refusals[i];
            }
        }

        foreach (Trial trial in trials)
        {
            changed |= trial.Part.AddCuts(stage, trial.State, trial.Planes, trial.Refusals);
        }

        return changed;
    }

    private sealed record Trial(PartTraining Part, double[] State, Plane?[] Planes, FeasibilityCut?[] Refusals);

    private sealed record OutcomeRun(Trial Trial, Approximation Node, BackwardJob Job);

    private sealed class SameState : IEqualityComparer<double[]>
    {
        public static SameState Comparer { get; } = new();

        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] state) => state.Sum().GetHashCode();
    }
}

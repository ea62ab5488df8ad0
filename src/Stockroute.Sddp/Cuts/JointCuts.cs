using System.Diagnostics;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Cuts;

/// <summary>Stochastic dual dynamic programming, on each independent part of a problem.</summary>
internal sealed class JointCuts : IMethod
{
    /// <summary>Up to this many vertices, a forward pass takes the whole tree.</summary>
    private const int SmallTree = 150;
    private const int MostPaths = 16;

    private readonly MultistageProblem problem;
    private readonly PartTraining[] parts;
    private readonly PathSampler sampler;
    private readonly ScenarioTree? wholeTree;
    private readonly int squares;
    private readonly bool hasRareOutcomes;
    private readonly List<int[]> worstPaths = [];
    private int iteration;
    private double coarsest;

    public JointCuts(MultistageProblem problem, long seed)
    {
        this.problem = problem;
        parts = [.. Splitting.Split(problem).Select(part => new PartTraining(part))];
        sampler = new PathSampler(Lattice, new SplitMix(seed, stream: 0));
        wholeTree = Lattice.TreeWidths().Sum() <= SmallTree ? ScenarioTree.Whole(Lattice) : null;
        squares = parts.Sum(part => part.Nodes.Sum(stage => stage.Max(node => node.Squares.Length)));
        hasRareOutcomes = !Risk.IsNeutral || Lattice.Layers.SelectMany(layer => layer.Probabilities).Any(HasRareOutcome);

        // The least unit, because a part whose only costs are penalties would otherwise hide the others' gap.
        TypicalCost = 10 * parts.Length * parts.Min(part => part.Part.MoneyUnit);
        coarsest = 1e-3 * TypicalCost * Lattice.Stages;
        WorkPerDecision = parts.Sum(part =>
            150 + part.Problem.Stages.Average(stage => Math.Pow(stage.Nodes[0].Structure.Columns, 1.4))
        );
    }

    public Lattice Lattice => problem.Lattice;

    public RiskMeasure Risk => problem.Risk;

    public double Bound => parts.Sum(part => part.Bound);

    public IGeneralPolicy? Policy { get; private set; }

    public double TypicalCost { get; }

    public double WorkPerDecision { get; }

    /// <summary>In any one part and stage.</summary>
    public int MostStates => parts.Max(part => part.Part.States.Max(states => states.Length));

    public Step Improve(double allowance, Workers workers)
    {
        if (iteration == 0)
        {
            workers.For(parts.Length, i => parts[i].AddInitialCuts(workers.Cancellation));
        }

        iteration++;
        bool isFair = wholeTree is not null || (worstPaths.Count == 0 && !(hasRareOutcomes && iteration % 3 == 0));
        ScenarioTree tree = wholeTree ?? ScenarioTree.Of(NextPaths(evenly: !isFair));
        CutPolicy policy = Snapshot();
        long start = Stopwatch.GetTimestamp();
        Rollout rollout = policy.Follow(tree, keepDecisions: false, workers, out VertexDecision?[][][] visits);
        var forward = new ForwardPass(policy, rollout, Residuals(tree, visits), Stopwatch.GetElapsedTime(start));

        // A part that is far closer to its own bound than it needs to be sits out most backward passes.
        bool takesAllParts = iteration % 4 == 0 || !isFair;
        int[] active = [.. Enumerable.Range(0, parts.Length).Where(i => takesAllParts || !IsSettled(parts[i], allowance))];
        double tolerance = TangentTolerance(allowance);
        bool changed = false;
        double solves = tree.Levels.Sum(level => level.Length);
        for (int stage = Lattice.Stages - 1; stage >= 0; stage--)
        {
            var backward = new BackwardPass(stage, iteration, workers);
            Array.ForEach(active, i => backward.Add(parts[i], TrialPoints(parts[i], tree, visits[i], stage)));

            // The first stage's decisions are the ones that users act on, and they are few.
            changed |= backward.Execute(stage == 0 && Lattice.Layers[0].Outcomes <= 10 ? tolerance / 100 : tolerance);
            solves += 0.5 * backward.Solves / parts.Length;
        }

        bool isStuck = !changed;
        Array.ForEach(active, i => changed |= parts[i].ReviewPenalties(visits[i], isStuck));

        // Outcomes that the risk measure ignores keep their residuals, so the shortfall may never call for finer tangents.
        coarsest /= isStuck ? 10 : 1;
        Policy = Snapshot();
        return new Step(changed, solves * WorkPerDecision, isFair ? forward : null);
    }

    /// <summary>Goes on from a policy of cuts that was saved for the same problem.</summary>
    public void Restore(PolicyReader reader)
    {
        new CutCodec(reader).Read(parts);
        Policy = Snapshot();

        // Past the initial cuts, and the iterations that take one path at a time.
        iteration = 4;
    }

    public void Review(PolicyEvaluation evaluation)
    {
        worstPaths.Clear();
        worstPaths.AddRange(wholeTree is null ? evaluation.WorstPaths(MostPaths) : []);
    }

    private static bool HasRareOutcome(double[] probabilities) =>
        probabilities.Where(probability => probability > 0).Min() < 0.25 * probabilities.Max();

    private CutPolicy Snapshot() =>
        new([.. parts.Select(part => part.Policy)], (stage, outcome) => problem.SubproblemOf(stage, outcome).Structure.Columns);

    /// <summary>
    /// Early cuts change the policy most, so they come one path at a time; later ones come in batches that fill the cores.
    /// </summary>
    private int[][] NextPaths(bool evenly)
    {
        int[][] paths =
            worstPaths.Count > 0 ? [.. worstPaths] : sampler.Draw(Math.Min(1 + ((iteration + 12) / 16), MostPaths), evenly);
        worstPaths.Clear();
        return paths;
    }

    private bool IsSettled(PartTraining part, double allowance) =>
        parts.Length > 1 && part.Shortfall < 0.1 * allowance / parts.Length;

    /// <summary>Tangents may use up a share of the allowance, or of the present shortfall while that is far larger.</summary>
    private double TangentTolerance(double allowance)
    {
        double shortfall = parts.Sum(part => part.Shortfall);
        return 0.3 * Math.Max(allowance, Math.Min(0.05 * shortfall, coarsest)) / Math.Max(1, squares);
    }

    private double[] Residuals(ScenarioTree tree, VertexDecision?[][][] visits)
    {
        Vertex[] leaves = tree.Levels[^1];
        double[] total = new double[leaves.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            double unit = parts[i].Part.MoneyUnit;
            double ResidualOf(VertexDecision? visit) => visit?.Residual * unit ?? double.PositiveInfinity;
            double[] sums = tree.SumAlongPaths([.. visits[i].Select(level => Array.ConvertAll(level, ResidualOf))]);
            double mean = sums.Select((sum, leaf) => Math.Abs(sum) * leaves[leaf].Weight).Sum() / leaves.Sum(leaf => leaf.Weight);
            parts[i].Shortfall = tree.IsWhole || double.IsInfinity(parts[i].Shortfall) ? mean : (parts[i].Shortfall + mean) / 2;
            for (int leaf = 0; leaf < total.Length; leaf++)
            {
                total[leaf] += sums[leaf];
            }
        }

        return total;
    }

    private IEnumerable<TrialPoint> TrialPoints(PartTraining part, ScenarioTree tree, VertexDecision?[][] visits, int stage)
    {
        if (stage == 0)
        {
            yield return new TrialPoint(part.Problem.InitialState, 0);
            yield break;
        }

        for (int vertex = 0; vertex < visits[stage - 1].Length; vertex++)
        {
            if (visits[stage - 1][vertex] is VertexDecision visit)
            {
                int outcome = tree.Levels[stage - 1][vertex].Outcome;
                yield return new TrialPoint(visit.State, Lattice.Layers[stage - 1].NodeOf[outcome]);
            }
        }
    }
}

using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Training;

namespace Stockroute.Methods.Lagrangian;

/// <summary>
/// Lagrangian decomposition. Each step tunes the duals for a round and solves the relaxation at them. When that stops paying
/// and the gap is still open, duals are allowed to remember one more outcome, for as long as the size allows.
/// </summary>
internal sealed class LagrangianMethod : IMethod
{
    private const int EvaluationsPerRound = 15;
    private const double FirstSoftness = 0.05;

    /// <summary>The most outcomes, times the stores and routes that each has, over all stages.</summary>
    private const double MostSize = 2_500_000;
    private const double MostOutcomes = 20_000;
    private const double MostFacets = 8_000_000;

    private readonly IDualizable model;
    private readonly double targetGap;
    private readonly long seed;
    private DualizedProblem problem;
    private DualTuner tuner;
    private Deciders deciders;
    private SeparablePolicy? policy;
    private Schedule schedule = new();
    private double softness = FirstSoftness;
    private int memory;
    private int reweighings;

    public LagrangianMethod(IDualizable model, double targetGap, long seed, Workers workers)
    {
        this.model = model;
        this.seed = seed;
        this.targetGap = Math.Clamp(targetGap, 1e-6, 0.01);
        problem = model.Dualize(new ExpandedLattice(Lattice, new int[Lattice.Stages]), workers);
        tuner = new DualTuner(problem, TuningPoints, coarser: null);
        int pieces = CurvePieces.Outer + (this.targetGap > 1e-3 ? 4 : 12);
        deciders = new Deciders(model, Array.ConvertAll(problem.Stages, stage => stage.Sums), pieces, guardsToTheEnd: false);
        TypicalCost = problem.Stores.Sum(store => store.Unit * store.Volume);
        WorkPerDecision = 30 + (0.25 * (model.Stage(Lattice.Stages / 2).Structure.Columns + (pieces * problem.Stores.Length)));
    }

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    public double Bound { get; private set; } = double.NegativeInfinity;

    public IGeneralPolicy? Policy => policy;

    /// <summary>The relaxation behind the policy.</summary>
    public Relaxation? Relaxation { get; private set; }

    /// <summary>Without any, the stores are independent and the relaxation is exact.</summary>
    public bool HasDuals => tuner.HasDuals;

    public double TypicalCost { get; }

    public double WorkPerDecision { get; }

    private int TuningPoints => targetGap > 1e-3 ? 32 : 48;

    /// <summary>The error of tangents falls with the square of their number.</summary>
    private int BoundPoints
    {
        get
        {
            int curves = Math.Max(1, problem.Stores.Length) * problem.Expanded.Layers.Sum(layer => layer.NodesBefore);
            double affordable = MostFacets / curves;
            return (int)Math.Max(12, Math.Min(1 / Math.Sqrt(targetGap), affordable));
        }
    }

    public Step Improve(double allowance, Workers workers)
    {
        if (schedule.IsSettled && !Advance(workers) && !schedule.Persevere())
        {
            return new Step(Changed: false, Work: 0, Forward: null, IsLast: true);
        }

        Round(EvaluationsPerRound, allowance, workers);
        int passes = tuner.HasDuals ? EvaluationsPerRound + 5 : 5;
        double work = 0.05 * SizeOf(OutcomesOf(problem.Expanded)) * passes;
        bool isReady = policy is not null && schedule.WantsEvaluation && (Risk.IsNeutral || reweighings > 0);
        return new Step(Changed: true, work, Forward: null, isReady);
    }

    public void Review(PolicyEvaluation evaluation)
    {
        schedule.NoteEvaluation(evaluation.Objective?.Mean - Bound);
        if (evaluation.Rollouts.All(rollout => rollout.IsFeasible))
        {
            return;
        }

        if (deciders.GuardsToTheEnd)
        {
            schedule.NoteFailure();
        }
        else
        {
            deciders = new Deciders(model, deciders.Sums, deciders.Pieces, guardsToTheEnd: true);
            policy = LagrangianPolicy.Of(Lattice, Relaxation!, tuner, deciders);
            schedule.AskAgain();
        }
    }

    public void MakeAnyPolicy(Workers workers) => Round(evaluations: 1, allowance: 0, workers);

    /// <summary>Writes where tuning stands, so that another run can go on from there.</summary>
    public void WriteProgress(PolicyWriter writer)
    {
        writer.Numbers([memory, reweighings]);
        writer.Write(softness);
        writer.Write(deciders.GuardsToTheEnd);
        writer.Numbers<int>(problem.Expanded.Memory);
        writer.List(reweighings > 0 ? problem.Expanded.Lattice.Layers : [], layer => writer.Rows(layer.Probabilities));
        tuner.Write(writer);
    }

    /// <summary>If it throws, nothing has changed.</summary>
    public void RestoreProgress(PolicyReader reader, Workers workers)
    {
        int[] counts = reader.Numbers<int>(2);
        double savedSoftness = reader.ReadDouble();
        bool guardsToTheEnd = reader.ReadBoolean();
        int[] depths = reader.Numbers<int>(Lattice.Stages);
        LatticeLayer[] layers = reader.List(stage => Lattice.Layers[stage] with { Probabilities = reader.Rows<double>() });
        bool isPlain = layers.Length == 0 && depths.All(depth => depth == 0);
        DualizedProblem saved = isPlain
            ? problem
            : model.Dualize(new ExpandedLattice(layers.Length > 0 ? new Lattice(layers) : Lattice, depths), workers);
        tuner = DualTuner.Read(reader, saved, TuningPoints);
        problem = saved;
        memory = counts[0];
        reweighings = counts[1];
        softness = savedSoftness;
        deciders = new Deciders(model, deciders.Sums, deciders.Pieces, guardsToTheEnd);
    }

    private static int OutcomesOf(ExpandedLattice expanded) => expanded.Layers.Sum(layer => layer.Outcomes);

    private void Round(int evaluations, double allowance, Workers workers)
    {
        tuner.Tune(evaluations, softness, workers);
        softness = Math.Max(softness / 2, targetGap);
        Relaxation? relaxation = Relaxation.Solve(problem, tuner.Settle(), tuner.Visited, BoundPoints, workers);
        if (schedule.Note(relaxation?.Bound ?? double.NegativeInfinity, allowance, tuner.HasDuals))
        {
            Relaxation = relaxation;
            policy = LagrangianPolicy.Of(Lattice, relaxation!, tuner, deciders);
            Bound = Math.Max(Bound, relaxation!.Bound);
        }
    }

    private double SizeOf(double outcomes) =>
        outcomes * problem.Stages.Average(stage => problem.Stores.Length + (0.2 * stage.Resources.Length) + stage.Links.Length);

    /// <summary>Moves on to a better relaxation, if there is one to be had.</summary>
    private bool Advance(Workers workers)
    {
        ExpandedLattice? expanded =
            policy is null || schedule.HasFailed ? null
            : !Risk.IsNeutral && reweighings < 2 ? Reweighed(workers)
            : Deeper();
        if (expanded is null)
        {
            return false;
        }

        DualizedProblem next = model.Dualize(expanded, workers);
        tuner = new DualTuner(next, TuningPoints, tuner);
        problem = next;
        schedule = schedule.Next();
        return true;
    }

    private ExpandedLattice? Deeper()
    {
        // A node need remember nothing once no later stage has a dual that could use it.
        int lastDualized = Array.FindLastIndex(problem.Stages, stage => stage.Resources.Any(resource => resource.IsTuned));
        int DepthAt(int stage) => stage < lastDualized ? Math.Min(memory + 1, stage + 1) : 0;
        int[] depths = [.. Enumerable.Range(0, Lattice.Stages).Select(DepthAt)];
        double OutcomesAt(int stage)
        {
            int first = stage == 0 ? 0 : stage - depths[stage - 1];
            return Lattice.Layers[first..(stage + 1)].Aggregate(1.0, (count, layer) => count * layer.Outcomes);
        }

        double outcomes = Enumerable.Range(0, depths.Length).Sum(OutcomesAt);
        if (SizeOf(outcomes) > MostSize || outcomes > MostOutcomes)
        {
            return null;
        }

        memory++;
        var expanded = new ExpandedLattice(problem.Expanded.Lattice, depths);
        return OutcomesOf(expanded) > OutcomesOf(problem.Expanded) ? expanded : null;
    }

    /// <summary>
    /// The risk measure is the worst mean over a set of probabilities, so the mean under any one of them bounds it. This
    /// picks those that are worst on a typical path of the policy.
    /// </summary>
    private ExpandedLattice? Reweighed(Workers workers)
    {
        reweighings++;
        var sampler = new PathSampler(Lattice, new SplitMix(seed, stream: 2));
        if (policy!.StatesOn(sampler.Draw(1)[0], workers) is not double[][] states)
        {
            return null;
        }

        int[] stages = [.. Enumerable.Range(0, Lattice.Stages)];
        LatticeLayer[] layers = workers.Map(stages, stage => ReweighedLayer(stage, states[stage]));
        return new ExpandedLattice(new Lattice(layers), problem.Expanded.Memory);
    }

    private LatticeLayer ReweighedLayer(int stage, double[] state)
    {
        // Every outcome keeps a little weight, so that the policy still knows what to do after it.
        const double Kept = 1e-3;
        LatticeLayer layer = Lattice.Layers[stage];
        return layer with { Probabilities = [.. layer.Probabilities.Select(Reweigh)] };

        double[] Reweigh(double[] probabilities, int source)
        {
            int node = stage == 0 ? 0 : Array.IndexOf(problem.Expanded.Layers[stage - 1].SourceNode, source);
            double[] costs = Relaxation!.CostsAfter(stage, node, state);
            double[] weights = Risk.Weigh(probabilities, costs);
            return [.. weights.Zip(probabilities, (worst, plain) => ((1 - Kept) * worst) + (Kept * plain))];
        }
    }
}

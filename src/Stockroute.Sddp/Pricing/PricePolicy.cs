using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Pricing;

/// <summary>The deciders of each stage, made when first needed. They depend on no prices, so policies share them.</summary>
internal sealed class Deciders(IPriceable model, PricedProblem problem, int pieces, bool guardsToTheEnd)
{
    private readonly Lazy<StageDecider>[] plain = Each(problem, stage => new StageDecider(model.Stage(stage), problem.Stages[stage], pieces));
    private readonly Lazy<StageDecider?>[] guarded = Each(problem, stage =>
        model.Guarded(stage, guardsToTheEnd) is DecisionProblem wider ? new StageDecider(wider, problem.Stages[stage], pieces) : null);

    public int Pieces => pieces;

    public bool GuardsToTheEnd => guardsToTheEnd;

    public void Prepare(int stage) => _ = guarded[stage].Value ?? plain[stage].Value;

    /// <summary>The worst of everything at once may be more than any decision can guard against, and then none is asked to.</summary>
    public StageDecision? Decide(int stage, int outcome, double[] state, StageOutlook outlook, bool keepColumns, CancellationToken cancellation)
    {
        int columns = keepColumns ? model.Stage(stage).Structure.Columns : 0;
        return guarded[stage].Value?.Decide(outcome, state, outlook, columns, cancellation)
            ?? plain[stage].Value.Decide(outcome, state, outlook, columns, cancellation);
    }

    private static Lazy<T>[] Each<T>(PricedProblem problem, Func<int, T> make) =>
        [.. Enumerable.Range(0, problem.Stages.Length).Select(stage => new Lazy<T>(() => make(stage)))];
}

/// <summary>Decides by solving the real stage against the sum of the value functions that a relaxation gives.</summary>
internal sealed class PricePolicy : IPolicy
{
    private readonly Lattice lattice;
    private readonly Deciders deciders;
    private readonly Chain chain;
    private readonly Lazy<StageOutlook>[][] outlooks;

    /// <summary><paramref name="lattice"/> has the true probabilities, which the relaxation's chain may have reweighed.</summary>
    public PricePolicy(Lattice lattice, Relaxation relaxation, PriceTuner tuner, Deciders deciders)
    {
        this.lattice = lattice;
        this.deciders = deciders;
        Relaxation = relaxation;
        chain = relaxation.Problem.Chain;
        outlooks = new Lazy<StageOutlook>[lattice.Stages][];
        foreach ((int stage, ChainLayer layer) in chain.Layers.Index())
        {
            double[]?[] planned = Array.ConvertAll(
                relaxation.Problem.Stages[stage].Closing, worth => worth.IsPlanned ? Planned(layer, tuner.Flows[stage][worth.Claims[0].Claim.Index]) : null);
            outlooks[stage] =
            [
                .. Enumerable.Range(0, layer.Nodes).Select(node =>
                    new Lazy<StageOutlook>(() => StageOutlook.Of(relaxation, planned, stage, node, deciders.Pieces))),
            ];
        }
    }

    public Relaxation Relaxation { get; }

    public Walk Follow(ScenarioTree tree, bool keepDecisions, Workers workers) => Follow(tree, keepDecisions, workers, out _);

    /// <summary>For each stage, the state in which one path enters it; null if the path is infeasible.</summary>
    public double[][]? StatesOn(int[] path, Workers workers) =>
        Follow(ScenarioTree.Of([path]), keepDecisions: false, workers, out Stop?[][] stops).IsFeasible
            ? [[], .. stops.SkipLast(1).Select(level => level[0]!.State)]
            : null;

    /// <summary>By node: the mean size of a claim in the relaxation.</summary>
    private static double[] Planned(ChainLayer layer, double[] flow)
    {
        double[] sums = new double[layer.Nodes];
        double[] weights = new double[layer.Nodes];
        for (int outcome = 0; outcome < layer.Outcomes; outcome++)
        {
            sums[layer.NodeOf[outcome]] += Math.Abs(flow[outcome]);
            weights[layer.NodeOf[outcome]] += layer.Weight[outcome];
        }

        return [.. sums.Select((sum, node) => sum / weights[node])];
    }

    private Walk Follow(ScenarioTree tree, bool keepDecisions, Workers workers, out Stop?[][] stops)
    {
        var walk = new Walk(tree, keepDecisions);
        Stop?[][] visited = stops = tree.Allocate<Stop?>();
        workers.For(tree.Levels.Length, stage =>
        {
            deciders.Prepare(stage);
            _ = outlooks[stage][0].Value;
        });
        for (int stage = 0; stage < tree.Levels.Length; stage++)
        {
            workers.For(tree.Levels[stage].Length, position =>
            {
                Stop? parent = stage == 0 ? new Stop([], 0) : visited[stage - 1][tree.Levels[stage][position].Parent];
                walk.Costs[stage][position] = double.NaN;
                visited[stage][position] = parent is null ? null : Visit(walk, stage, position, parent, workers.Cancellation);
            });
        }

        return walk;
    }

    private Stop? Visit(Walk walk, int stage, int position, Stop parent, CancellationToken cancellation)
    {
        ChainLayer layer = chain.Layers[stage];
        int source = walk.Tree.Levels[stage][position].Outcome;
        int outcome = layer.Child[parent.Node][source];
        int node = layer.NodeOf[outcome];
        if (deciders.Decide(stage, source, parent.State, outlooks[stage][node].Value, walk.Decisions is not null, cancellation) is not { } decision)
        {
            return null;
        }

        walk.Costs[stage][position] = decision.Cost;
        walk.Decisions?[stage][position] = decision.Columns;
        if (!walk.Tree.IsWhole)
        {
            walk.Luck[stage][position] = Relaxation.CostIn(stage, parent.Node, outcome, parent.State) - MeanCost(stage, parent);
        }

        return new Stop(decision.State, node);
    }

    private double MeanCost(int stage, Stop parent)
    {
        if (ReferenceEquals(chain.Lattice, lattice))
        {
            return Relaxation.MeanCost(stage, parent.Node, parent.State);
        }

        double[] probabilities = lattice.Layers[stage].Probabilities[stage == 0 ? 0 : chain.Layers[stage - 1].SourceNode[parent.Node]];
        int[] child = chain.Layers[stage].Child[parent.Node];
        return probabilities.Select((mass, source) => mass > 0 ? mass * Relaxation.CostIn(stage, parent.Node, child[source], parent.State) : 0).Sum();
    }

    private sealed record Stop(double[] State, int Node);
}

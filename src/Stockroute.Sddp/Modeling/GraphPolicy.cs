using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Graphs;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Modeling;

/// <summary>How a solve ended, and the rule that it found for every node.</summary>
public sealed class GraphPolicy
{
    private readonly LayeredGraph graph;
    private readonly Lazy<IGeneralPolicy?> rule;

    internal GraphPolicy(LayeredGraph graph, SolveStatus status, TrainingProgress progress, Func<IGeneralPolicy?> rule)
    {
        this.graph = graph;
        this.rule = new Lazy<IGeneralPolicy?>(rule);
        Status = status;
        Result = new GraphProgress(progress, graph.Sign);
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>The bound, the policy's value, and the gap between them.</summary>
    public GraphProgress Result { get; }

    /// <summary>An infeasible model has no rule, nor has a solve that ended too early.</summary>
    public bool CanDecide => rule.Value is not null;

    /// <summary>Decides in any state, for any values of the random variables. Null if no decision is feasible.</summary>
    /// <param name="stage">From 0.</param>
    /// <param name="state">Every state by name; null for the initial state.</param>
    /// <param name="random">Every random variable of the node by name.</param>
    /// <param name="markovState">From 0. In a model from a file, the node's position among those of its stage.</param>
    /// <exception cref="ModelException">There is no such node, or a value is missing.</exception>
    /// <exception cref="InvalidOperationException"><see cref="CanDecide"/> is false.</exception>
    public NodeDecision? Decide(
        int stage,
        IReadOnlyDictionary<string, double>? state = null,
        IReadOnlyDictionary<string, double>? random = null,
        int markovState = 0
    )
    {
        GraphNode node = ModelException.Around(() => graph.NodeAt(stage, markovState));
        double[] values = ModelException.Around(() =>
            node.Program.RandomValues(random ?? new Dictionary<string, double>(), $"'{node.Name}'")
        );
        return Decide(node, state ?? graph.Graph.InitialState, values);
    }

    /// <summary>Follows the policy along one random path. Each seed gives a path of its own.</summary>
    /// <exception cref="InvalidOperationException">The policy has no feasible decision somewhere on the path.</exception>
    public IReadOnlyList<NodeDecision> Simulate(long seed)
    {
        List<Visit> path = graph.Graph.DrawPath(new SplitMix(seed, stream: 0));
        List<NodeDecision> decisions = Follow(path);
        return decisions.Count == path.Count
            ? decisions
            : throw new InvalidOperationException($"The policy has no feasible decision in '{path[decisions.Count].Node.Name}'.");
    }

    /// <summary>Ends early where no decision is feasible.</summary>
    internal List<NodeDecision> Follow(IEnumerable<Visit> path)
    {
        var decisions = new List<NodeDecision>();
        foreach (Visit visit in path)
        {
            IReadOnlyDictionary<string, double> state = decisions.LastOrDefault()?.NextState ?? graph.Graph.InitialState;
            if (Decide(visit.Node, state, visit.Random) is not NodeDecision decision)
            {
                break;
            }

            decisions.Add(decision);
        }

        return decisions;
    }

    private NodeDecision? Decide(GraphNode node, IReadOnlyDictionary<string, double> state, double[] random)
    {
        IGeneralPolicy policy = rule.Value ?? throw new InvalidOperationException("The solve ended without a policy.");
        return ModelException.Around(() => graph.Decide(policy, node, state, random)) is GraphDecision decision
            ? new NodeDecision(decision)
            : null;
    }
}

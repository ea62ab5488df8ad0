namespace Stockroute.Sddp.Graphs;

/// <summary>An outcome of a node: a value for each random variable of its program.</summary>
internal sealed record Realization(double Probability, double[] Values);

internal sealed record GraphNode(
    string Name,
    NodeProgram Program,
    Realization[] Realizations,
    Dictionary<string, double> Successors
)
{
    /// <summary>Of a node that was written in code.</summary>
    public static string NameOf(int stage, int markovState) => $"stage {stage}, Markov state {markovState}";
}

/// <summary>A step of a path. Its values need not be any of the node's realizations.</summary>
internal sealed record Visit(GraphNode Node, double[] Random);

/// <summary>An acyclic policy graph. What the edges from a node lack of 1 is the chance that the process ends there.</summary>
internal sealed class Graph
{
    /// <summary>For probabilities that were written with few digits.</summary>
    private const double Rounding = 1e-5;

    /// <exception cref="InvalidGraphException">It is malformed, or has a cycle.</exception>
    public Graph(Dictionary<string, double> initialState, Dictionary<string, double> rootEdges, IReadOnlyList<GraphNode> nodes)
    {
        InitialState = initialState.AsReadOnly();
        RootEdges = rootEdges;
        Nodes = nodes;
        Named = nodes.ToDictionary(node => node.Name);
        CheckEdges("the root", rootEdges);
        foreach (GraphNode node in nodes)
        {
            Check(node);
        }

        Depths = FindDepths();
        if (Depths.Count == 0)
        {
            throw new InvalidGraphException("No node can be reached from the root.");
        }
    }

    public IReadOnlyDictionary<string, double> InitialState { get; }

    public Dictionary<string, double> RootEdges { get; }

    public IReadOnlyList<GraphNode> Nodes { get; }

    public Dictionary<string, GraphNode> Named { get; }

    /// <summary>For each node that can be reached, the most nodes that come before it on any path.</summary>
    public Dictionary<string, int> Depths { get; }

    public static IEnumerable<string> Targets(Dictionary<string, double> edges) =>
        edges.Where(edge => edge.Value > 0).Select(edge => edge.Key);

    public List<Visit> DrawPath(SplitMix random)
    {
        var path = new List<Visit>();
        Dictionary<string, double> edges = RootEdges;
        while (Pick(edges.Keys, name => edges[name], random.NextDouble()) is string name)
        {
            GraphNode node = Named[name];
            Realization drawn = Pick(node.Realizations, outcome => outcome.Probability, random.NextDouble())
                ?? node.Realizations.Last(outcome => outcome.Probability > 0);
            path.Add(new Visit(node, drawn.Values));
            edges = node.Successors;
        }

        return path;
    }

    private static T? Pick<T>(IEnumerable<T> items, Func<T, double> probability, double left)
        where T : class => items.FirstOrDefault(item => (left -= probability(item)) < 0);

    private void Check(GraphNode node)
    {
        InvalidGraphException Refusal(string reason) => new($"In '{node.Name}', {reason}.");

        CheckEdges($"'{node.Name}'", node.Successors);
        IEnumerable<double> probabilities = node.Realizations.Select(outcome => outcome.Probability);
        if (probabilities.Any(probability => !(probability >= 0)) || Math.Abs(probabilities.Sum() - 1) > Rounding)
        {
            throw Refusal("the probabilities of the outcomes must be at least 0 and add up to 1");
        }

        if (!node.Realizations.All(outcome => outcome.Values.All(double.IsFinite)))
        {
            throw Refusal("a random variable has a value that is not finite");
        }

        if (node.Program.States.Keys.FirstOrDefault(state => !InitialState.ContainsKey(state)) is string unknown)
        {
            throw Refusal($"the state '{unknown}' has no initial value");
        }
    }

    private void CheckEdges(string from, Dictionary<string, double> edges)
    {
        if (edges.Keys.FirstOrDefault(name => !Named.ContainsKey(name)) is string unknown)
        {
            throw new InvalidGraphException($"An edge from {from} leads to '{unknown}', which is not a node.");
        }

        if (edges.Values.Any(probability => !(probability >= 0)) || edges.Values.Sum() > 1 + Rounding)
        {
            throw new InvalidGraphException(
                $"The probabilities of the edges from {from} must be at least 0 and add up to at most 1."
            );
        }
    }

    /// <summary>
    /// Peels off the nodes that nothing else leads to, layer by layer. Whatever remains lies on or behind a cycle.
    /// </summary>
    private Dictionary<string, int> FindDepths()
    {
        Dictionary<string, int> waiting = Targets(RootEdges).ToDictionary(name => name, _ => 0);
        var unseen = new Queue<string>(waiting.Keys);
        while (unseen.TryDequeue(out string? name))
        {
            foreach (string next in Targets(Named[name].Successors))
            {
                if (waiting.TryAdd(next, 0))
                {
                    unseen.Enqueue(next);
                }

                waiting[next]++;
            }
        }

        var depths = new Dictionary<string, int>();
        List<string> layer = [.. waiting.Keys.Where(name => waiting[name] == 0)];
        for (int depth = 0; layer.Count > 0; depth++)
        {
            layer.ForEach(name => depths[name] = depth);
            layer = [.. layer.SelectMany(name => Targets(Named[name].Successors)).Where(next => --waiting[next] == 0)];
        }

        return waiting.Keys.FirstOrDefault(name => !depths.ContainsKey(name)) is string stuck
            ? throw new InvalidGraphException($"Cyclic graphs are not supported: '{stuck}' lies on or after a cycle.")
            : depths;
    }
}

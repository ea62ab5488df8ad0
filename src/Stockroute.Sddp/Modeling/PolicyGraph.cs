using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>
/// A multistage stochastic program: nodes with problems of their own, and the probabilities of going between them.
/// </summary>
public sealed class PolicyGraph
{
    internal PolicyGraph(Graph graph) => Layered = ModelException.Around(() => new LayeredGraph(graph));

    internal PolicyGraph(LayeredGraph layered) => Layered = layered;

    internal LayeredGraph Layered { get; }

    /// <summary>Stages whose outcomes are independent. <paramref name="describe"/> is called once for each.</summary>
    /// <exception cref="ModelException">The model is malformed, or is not linear or separable and convex.</exception>
    public static PolicyGraph Linear(int stages, Action<Node> describe)
    {
        double[] certain = [1];
        return Markov([.. Enumerable.Repeat<double[][]>([certain], stages)], describe);
    }

    /// <summary>
    /// Stages that follow a Markov chain. <paramref name="describe"/> is called once for each state of each stage.
    /// </summary>
    /// <param name="transitions">
    /// By stage, state of the stage before, and state of this one. The first stage has one row. What a row lacks of 1 is the
    /// chance that the process ends, which also serves to discount.
    /// </param>
    /// <param name="describe">Writes one node's problem.</param>
    /// <exception cref="ModelException">The model is malformed, or is not linear or separable and convex.</exception>
    public static PolicyGraph Markov(IReadOnlyList<double[][]> transitions, Action<Node> describe)
    {
        var initial = new Dictionary<string, double>();
        var nodes = new List<GraphNode>();
        int before = 1;
        foreach ((int stage, double[][] matrix) in transitions.Index())
        {
            if (matrix.Length != before || !matrix.All(row => row.Length > 0 && row.Length == matrix[0].Length))
            {
                throw new ModelException($"The transitions into stage {stage} need {before} rows of equal length.");
            }

            before = matrix[0].Length;
        }

        for (int stage = 0; stage < transitions.Count; stage++)
        {
            for (int state = 0; state < transitions[stage][0].Length; state++)
            {
                var node = new Node(stage, state, initial);
                describe(node);
                nodes.Add(ModelException.Around(() => node.Finish(EdgesInto(stage + 1, state))));
            }
        }

        return new PolicyGraph(ModelException.Around(() => new Graph(new(initial), EdgesInto(0, 0), nodes)));

        Dictionary<string, double> EdgesInto(int stage, int from) =>
            stage == transitions.Count
                ? []
                : transitions[stage][from].Index().ToDictionary(edge => GraphNode.NameOf(stage, edge.Index), edge => edge.Item);
    }

    /// <summary>Reads a StochOptFormat 1.0 file, which may be compressed with gzip.</summary>
    /// <exception cref="ModelException">The file cannot be read, or holds a model that the engine does not solve.</exception>
    public static PolicyGraph Load(string path) => ModelFile.Read(path).Model;

    /// <summary>Trains a policy. Cancelling is not an error: it returns the best policy so far.</summary>
    /// <exception cref="ModelException">The objective has no limit, or the tree is too large to solve whole.</exception>
    public GraphPolicy Solve(
        GraphOptions? options = null,
        IProgress<GraphProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => ModelException.Around(() => GraphSolver.Solve(Layered, options ?? new GraphOptions(), progress, cancellationToken));
}

using System.Numerics;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Separable;

/// <summary>A way into an outcome: from a node of the stage before, with a conditional probability.</summary>
internal readonly record struct Edge(int Node, double Probability);

/// <summary>
/// One stage of an <see cref="ExpandedLattice"/>. A <i>series</i> is an array with a number for each of its outcomes, padded to
/// whole vectors so that several outcomes are worked on at once.
/// </summary>
internal sealed class ExpandedLayer
{
    /// <summary>By outcome: the lattice's outcome that it stands for.</summary>
    public required int[] Source { get; init; }

    public required int[] NodeOf { get; init; }

    /// <summary>By node: the lattice's node that it stands for.</summary>
    public required int[] SourceNode { get; init; }

    /// <summary>By node: the lattice's outcomes that it remembers, oldest first.</summary>
    public required int[][] Remembered { get; init; }

    public required Edge[][] Into { get; init; }

    /// <summary>By node of the stage before and lattice outcome; -1 where that cannot follow.</summary>
    public required int[][] Child { get; init; }

    /// <summary>The series of unconditional probabilities, whose padding is 0.</summary>
    public required double[] Weight { get; init; }

    public int Outcomes => Source.Length;

    public int Nodes => SourceNode.Length;

    public int NodesBefore => Child.Length;

    public int Length => Weight.Length;

    public static int Padded(int outcomes) => (outcomes + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The mean of a series given each node of the stage before.</summary>
    public void MeanByNode(double[] series, Span<double> means)
    {
        means.Clear();
        for (int outcome = 0; outcome < Into.Length; outcome++)
        {
            foreach (Edge edge in Into[outcome])
            {
                means[edge.Node] += edge.Probability * series[outcome];
            }
        }
    }
}

/// <summary>
/// A lattice as duals see it. A dual may depend on its stage's outcome and on the last few before it. Remembering
/// more tightens the bound, and remembering everything closes the gap.
/// </summary>
internal sealed class ExpandedLattice
{
    /// <summary>
    /// A node is the latest <paramref name="memory"/>[stage] outcomes, or just the lattice's node where that is 0.
    /// </summary>
    public ExpandedLattice(Lattice lattice, int[] memory)
    {
        Lattice = lattice;
        Memory = memory;
        Layers = new ExpandedLayer[lattice.Stages];
        List<History> histories = [new History([], 0, 1)];
        for (int stage = 0; stage < Layers.Length; stage++)
        {
            bool remembers = stage > 0 && memory[stage - 1] > 0;
            Layers[stage] = Extend(lattice.Layers[stage], ref histories, remembers, memory[stage]);
        }
    }

    public Lattice Lattice { get; }

    /// <summary>By stage; never more than one above the stage before.</summary>
    public int[] Memory { get; }

    public ExpandedLayer[] Layers { get; }

    public static void Write(JobWriter writer, ExpandedLattice expanded)
    {
        ProblemCodec.Write(writer, expanded.Lattice);
        writer.Numbers<int>(expanded.Memory);
    }

    public static ExpandedLattice Read(JobReader reader) => new(ProblemCodec.ReadLattice(reader), reader.Numbers<int>());

    /// <summary>The series at a stage whose value is the mean, given each outcome, of a series of the next stage.</summary>
    public void Expect(int stage, double[] next, double[] series)
    {
        ExpandedLayer layer = Layers[stage];
        Span<double> means = layer.Nodes <= 64 ? stackalloc double[layer.Nodes] : new double[layer.Nodes];
        Layers[stage + 1].MeanByNode(next, means);
        for (int outcome = 0; outcome < layer.Outcomes; outcome++)
        {
            series[outcome] = means[layer.NodeOf[outcome]];
        }
    }

    /// <summary>
    /// The transpose of <see cref="Expect"/>: adds probability-weighted amounts to the outcomes that follow them.
    /// </summary>
    public void Carry(int stage, double[] series, double[] next)
    {
        ExpandedLayer layer = Layers[stage];
        Span<double> sums = layer.Nodes <= 64 ? stackalloc double[layer.Nodes] : new double[layer.Nodes];
        for (int outcome = 0; outcome < layer.Outcomes; outcome++)
        {
            sums[layer.NodeOf[outcome]] += series[outcome];
        }

        Edge[][] into = Layers[stage + 1].Into;
        for (int outcome = 0; outcome < into.Length; outcome++)
        {
            foreach (Edge edge in into[outcome])
            {
                next[outcome] += edge.Probability * sums[edge.Node];
            }
        }
    }

    /// <summary>The node that agrees with most of the end of a history, which need not be complete or even possible.</summary>
    public int NodeAfter(IReadOnlyList<int> history)
    {
        ExpandedLayer layer = Layers[history.Count - 1];
        int source = Lattice.Layers[history.Count - 1].NodeOf[history[^1]];
        int Agreement(int node) =>
            layer.Remembered[node].Reverse().TakeWhile((outcome, back) => outcome == history[^(back + 1)]).Count();
        return Enumerable.Range(0, layer.Nodes).Where(node => layer.SourceNode[node] == source).MaxBy(Agreement);
    }

    /// <summary>For each stage and outcome, the outcome of an expanded lattice that remembers no more than this one.</summary>
    public int[][] Within(ExpandedLattice coarser)
    {
        int[][] outcomes = new int[Layers.Length][];
        int[] nodes = [0];
        for (int stage = 0; stage < Layers.Length; stage++)
        {
            ExpandedLayer layer = Layers[stage];
            int[] next = new int[layer.Nodes];
            outcomes[stage] = new int[layer.Outcomes];
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                int coarse = coarser.Layers[stage].Child[nodes[layer.Into[outcome][0].Node]][layer.Source[outcome]];
                outcomes[stage][outcome] = coarse;
                next[layer.NodeOf[outcome]] = coarser.Layers[stage].NodeOf[coarse];
            }

            nodes = next;
        }

        return outcomes;
    }

    private static ExpandedLayer Extend(LatticeLayer layer, ref List<History> histories, bool remembers, int memory)
    {
        var source = new List<int>();
        var nodeOf = new List<int>();
        var into = new List<List<Edge>>();
        var weight = new List<double>();
        var next = new List<History>();
        var known = new Dictionary<string, int>();
        int[] shared = new int[layer.Outcomes];
        int[][] child = new int[histories.Count][];
        for (int node = 0; node < child.Length; node++)
        {
            History history = histories[node];
            child[node] = new int[layer.Outcomes];
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                double probability = layer.Probabilities[history.Node][outcome];
                if (probability > 0 && (remembers || shared[outcome] == 0))
                {
                    int[] latest = memory == 0 ? [] : [.. history.Latest.Append(outcome).TakeLast(memory)];
                    string key = memory == 0 ? $"{layer.NodeOf[outcome]}" : string.Join(' ', latest);
                    if (known.TryAdd(key, next.Count))
                    {
                        next.Add(new History(latest, layer.NodeOf[outcome], 0));
                    }

                    source.Add(outcome);
                    nodeOf.Add(known[key]);
                    into.Add([]);
                    weight.Add(0);
                    shared[outcome] = source.Count;
                }

                int target = child[node][outcome] = probability > 0 ? shared[outcome] - 1 : -1;
                if (target >= 0)
                {
                    into[target].Add(new Edge(node, probability));
                    weight[target] += history.Weight * probability;
                    next[nodeOf[target]].Weight += history.Weight * probability;
                }
            }
        }

        histories = next;
        return new ExpandedLayer
        {
            Source = [.. source],
            NodeOf = [.. nodeOf],
            SourceNode = [.. next.Select(history => history.Node)],
            Remembered = [.. next.Select(history => history.Latest)],
            Into = [.. into.Select(edges => edges.ToArray())],
            Child = child,
            Weight = [.. weight, .. new double[ExpandedLayer.Padded(source.Count) - source.Count]],
        };
    }

    private sealed class History(int[] latest, int node, double weight)
    {
        public int[] Latest => latest;

        public int Node => node;

        public double Weight { get; set; } = weight;
    }
}

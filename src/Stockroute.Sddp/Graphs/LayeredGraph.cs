using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Graphs;

/// <summary>
/// A graph as the engine's lattice, in which every path has one node in every stage. An edge that skips stages passes through
/// idle nodes, as does a path that has ended. A chance of ending that a whole stage shares becomes a discount instead.
/// </summary>
internal sealed class LayeredGraph
{
    private static readonly NodeProgram Idle = new("idle", [], [], [], [], Sense.None);

    private readonly Dictionary<string, NodePosition> positions = [];
    private readonly string[][] liveStates;

    /// <summary>See <see cref="CompiledProgram.RemoteThreshold"/>.</summary>
    private readonly double remoteThreshold;

    /// <exception cref="InvalidGraphException">Senses are mixed, or an objective is not convex.</exception>
    public LayeredGraph(Graph graph, double remoteThreshold = double.PositiveInfinity)
    {
        Graph = graph;
        this.remoteThreshold = remoteThreshold;
        Sign = graph.Nodes.Select(node => node.Program.Sense).Where(sense => sense != Sense.None).Distinct().ToArray() switch
        {
            [Sense.Maximize] => -1,
            [] or [_] => 1,
            _ => throw new InvalidGraphException("Mixed senses are not supported: some nodes minimise and others maximise."),
        };
        List<Tier> tiers = Tiers();
        liveStates = LiveStates(tiers);
        var layers = new LatticeLayer[tiers.Count];
        var stages = new Stage[tiers.Count];
        for (int stage = 0; stage < stages.Length; stage++)
        {
            layers[stage] = LayerOf(tiers[stage]);
            stages[stage] = Compile(stage, tiers[stage]);
        }

        double[] initial = Array.ConvertAll(liveStates[0], state => graph.InitialState[state]);
        Problem = new MultistageProblem(new Lattice(layers), stages, initial, RiskMeasure.Expectation);
    }

    public Graph Graph { get; }

    /// <summary>Turns an objective into a cost, and back.</summary>
    public double Sign { get; }

    public MultistageProblem Problem { get; }

    /// <summary>A Markov state that cannot be reached keeps its number, but has no rule.</summary>
    public GraphNode NodeAt(int stage, int position) =>
        Graph.Named.GetValueOrDefault(GraphNode.NameOf(stage, position))
        ?? Graph.Nodes.Where(node => positions.GetValueOrDefault(node.Name)?.Stage == stage).ElementAtOrDefault(position)
        ?? throw new InvalidGraphException($"Stage {stage} has no node {position}.");

    /// <summary>Null if no decision is feasible.</summary>
    public GraphDecision? Decide(IGeneralPolicy rule, GraphNode node, IReadOnlyDictionary<string, double> state, double[] random)
    {
        NodePosition position = positions.GetValueOrDefault(node.Name)
            ?? throw new InvalidGraphException($"'{node.Name}' cannot be reached, so the policy has no rule for it.");
        Dictionary<string, double> next = Graph.InitialState.Keys.ToDictionary(name => name, name => FiniteValue(state, name));
        var data = new StageData(position.Program.Structure);
        position.Program.Write(random, data);
        int realization = Array.FindIndex(Possible(node), known => known.Values.SequenceEqual(random));
        int[] history = [.. Enumerable.Repeat(-1, position.Stage), position.FirstOutcome + Math.Max(0, realization)];
        var situation = new Situation(history, data, Array.ConvertAll(liveStates[position.Stage], name => next[name]));
        if (position.Program.BoundsCross(random) || rule.Decide(situation, CancellationToken.None) is not double[] decision)
        {
            return null;
        }

        Dictionary<string, double> values = position.Program.ValuesOf(decision, random);
        foreach ((string name, StateLink link) in node.Program.States)
        {
            values[link.In.Name] = state[name];
            next[name] = values[link.Out.Name];
        }

        return new GraphDecision(node.Name, position.Program.ObjectiveOf(decision, data), values, next);
    }

    private static double FiniteValue(IReadOnlyDictionary<string, double> state, string name) =>
        state.TryGetValue(name, out double value) && double.IsFinite(value)
            ? value
            : throw new InvalidGraphException($"The state '{name}' has no finite value.");

    private static Realization[] Possible(GraphNode? node) =>
        node is null ? [new Realization(1, [])] : Array.FindAll(node.Realizations, outcome => outcome.Probability > 0);

    private static LatticeLayer LayerOf(Tier tier)
    {
        double[][] shares = Array.ConvertAll(tier.Places, place =>
            Array.ConvertAll(Possible(place.Node), outcome => outcome.Probability)
        );
        double[] totals = Array.ConvertAll(shares, own => own.Sum());
        double[][] probabilities = Array.ConvertAll(tier.Edges, ProbabilitiesAlong);
        int[] nodeOf = [.. shares.SelectMany((own, place) => own.Select(_ => place))];
        return new LatticeLayer(probabilities, nodeOf, tier.Places.Length);

        double[] ProbabilitiesAlong(Dictionary<Place, double> edges)
        {
            var row = new List<double>();
            foreach ((int place, double[] own) in shares.Index())
            {
                double edge = edges.GetValueOrDefault(tier.Places[place]);
                row.AddRange(own.Select(share => edge * share / totals[place]));
            }

            return [.. row];
        }
    }

    private List<Tier> Tiers()
    {
        var tiers = new List<Tier>();
        Dictionary<string, double>?[] leaving = [Graph.RootEdges];
        double discount = 1;
        int last = Graph.Depths.Values.Max();
        for (int stage = 0; stage <= last; stage++)
        {
            double goingOn = leaving.Max(edges => edges?.Values.Sum() ?? 0);
            discount *= goingOn;
            Dictionary<Place, double>[] arriving = Array.ConvertAll(leaving, edges => PlacesAfter(edges ?? [], stage, goingOn));
            tiers.Add(new Tier([.. arriving.SelectMany(edges => edges.Keys).Distinct()], arriving, discount));
            leaving = Array.ConvertAll(tiers[^1].Places, place =>
                place.Node?.Successors ?? (place.Target is null ? null : new() { [place.Target] = 1 })
            );
        }

        return tiers;
    }

    private Dictionary<Place, double> PlacesAfter(Dictionary<string, double> edges, int stage, double goingOn)
    {
        Place PlaceOf(string name) => new(name, Graph.Depths[name] == stage ? Graph.Named[name] : null);
        Dictionary<Place, double> places = Graph.Targets(edges).ToDictionary(PlaceOf, name => edges[name] / goingOn);
        if (1 - places.Values.Sum() is > 1e-12 and double ending)
        {
            places[new Place(null, null)] = ending;
        }

        return places;
    }

    /// <summary>
    /// For the start of each stage, the states that still matter. Fewer states make for smaller parts and better cuts.
    /// </summary>
    private string[][] LiveStates(List<Tier> tiers)
    {
        string[][] live = new string[tiers.Count + 1][];
        live[^1] = [];
        for (int stage = tiers.Count - 1; stage >= 0; stage--)
        {
            NodeProgram[] programs = [.. tiers[stage].Places.Select(place => place.Node?.Program ?? Idle).Distinct()];
            HashSet<string> later = [.. live[stage + 1]];
            bool Needs(NodeProgram program, string state) =>
                program.States.TryGetValue(state, out StateLink? link) ? program.Used.Contains(link.In) : later.Contains(state);
            live[stage] = [.. Graph.InitialState.Keys.Where(state => programs.Any(program => Needs(program, state)))];
        }

        return live;
    }

    private Stage Compile(int stage, Tier tier)
    {
        var nodes = new List<Subproblem>();
        var outcomes = new List<double[]>();
        foreach (GraphNode? node in tier.Places.Select(place => place.Node))
        {
            Realization[] possible = Possible(node);
            NodeProgram program = node?.Program ?? Idle;
            var compiled = new CompiledProgram(program, possible, liveStates[stage], liveStates[stage + 1], Sign * tier.Discount)
            {
                RemoteThreshold = remoteThreshold,
            };
            if (node is not null)
            {
                positions[node.Name] = new NodePosition(stage, outcomes.Count, compiled);
            }

            var layer = new LatticeLayer([], new int[possible.Length], Nodes: 1);
            var alone = Stage.Of(compiled.Structure, layer, (outcome, data) => compiled.Write(possible[outcome].Values, data));
            nodes.Add(alone.Nodes[0]);
            outcomes.AddRange(alone.Outcomes);
        }

        return new Stage([.. nodes], [.. outcomes]);
    }

    /// <summary>A node; or without one, the wait for a target in a later stage; or without either, the end.</summary>
    private sealed record Place(string? Target, GraphNode? Node);

    /// <summary>A stage's places, and the edges into them from each place of the stage before.</summary>
    private sealed record Tier(Place[] Places, Dictionary<Place, double>[] Edges, double Discount);

    private sealed record NodePosition(int Stage, int FirstOutcome, CompiledProgram Program);
}

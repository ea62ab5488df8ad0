using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>
/// Collects the problem of one stage in one Markov state. Its controls are chosen once its random variables are known.
/// </summary>
public sealed class Node
{
    private readonly List<Symbol> symbols = [];
    private readonly Dictionary<string, StateLink> states = [];
    private readonly List<Row> rows = [];
    private readonly List<double[]> randomValues = [];
    private readonly Dictionary<string, double> initialState;
    private double[]? probabilities;
    private Expression objective = 0;
    private Sense sense;

    internal Node(int stage, int markovState, Dictionary<string, double> initialState)
    {
        Stage = stage;
        MarkovState = markovState;
        this.initialState = initialState;
    }

    /// <summary>From 0.</summary>
    public int Stage { get; }

    /// <summary>From 0. A linear graph has only that one.</summary>
    public int MarkovState { get; }

    /// <summary>The bounds hold for what goes out. A node that does not declare a state passes it on unchanged.</summary>
    /// <param name="name">The same in every node. Its variables are called <c>name.in</c> and <c>name.out</c>.</param>
    /// <param name="initial">Its value before the first stage; the same in every node.</param>
    /// <param name="lower">The least that may go out.</param>
    /// <param name="upper">The most that may go out.</param>
    public State State(
        string name,
        double initial,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity
    )
    {
        if (!double.IsFinite(initial) || (!initialState.TryAdd(name, initial) && initialState[name] != initial))
        {
            throw new ModelException($"The state '{name}' needs one finite initial value, the same in every node.");
        }

        var link = new StateLink(Add(name + ".in", isRandom: false), AddBounded(name + ".out", lower, upper));
        states[name] = link;
        return new State(link.In, link.Out);
    }

    /// <summary>A decision of this node. Without bounds it is free, and may be negative.</summary>
    public Expression Control(string name, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        new(AddBounded(name, lower, upper));

    /// <summary>Takes one value in each of the node's outcomes, so a node's random variables move together.</summary>
    public Expression Random(string name, params IEnumerable<double> values)
    {
        randomValues.Add([.. values]);
        return new Expression(Add(name, isRandom: true));
    }

    /// <summary>Of the node's outcomes, which are otherwise equally likely.</summary>
    public void Probabilities(params IEnumerable<double> values) => probabilities = [.. values];

    /// <summary>It must hold in every outcome.</summary>
    public void Require(Constraint constraint) => rows.Add(constraint.Row);

    /// <summary>Sets the node's objective. It must be convex, and no other node may maximise.</summary>
    public void Minimize(Expression cost) => SetObjective(Sense.Minimize, cost);

    /// <summary>Sets the node's objective. It must be concave, and no other node may minimise.</summary>
    public void Maximize(Expression reward) => SetObjective(Sense.Maximize, reward);

    internal GraphNode Finish(Dictionary<string, double> successors)
    {
        string name = GraphNode.NameOf(Stage, MarkovState);
        int outcomes = probabilities?.Length ?? randomValues.FirstOrDefault()?.Length ?? 1;
        if (outcomes == 0 || randomValues.Any(values => values.Length != outcomes))
        {
            throw new ModelException(
                $"In '{name}', every random variable needs one value for each outcome, and there must be at least one."
            );
        }

        var program = new NodeProgram(name, [.. symbols], new(states), [.. rows], objective.Terms, sense);
        return new GraphNode(name, program, [.. Enumerable.Range(0, outcomes).Select(RealizationOf)], successors);

        Realization RealizationOf(int outcome) =>
            new(probabilities?[outcome] ?? 1.0 / outcomes, [.. randomValues.Select(values => values[outcome])]);
    }

    private void SetObjective(Sense direction, Expression function)
    {
        if (sense != Sense.None)
        {
            throw new ModelException($"'{GraphNode.NameOf(Stage, MarkovState)}' has an objective already.");
        }

        sense = direction;
        objective = function;
    }

    private Symbol AddBounded(string name, double lower, double upper)
    {
        Symbol symbol = Add(name, isRandom: false);
        rows.Add(new Row([new Term(1, [symbol])], lower, upper));
        return symbol;
    }

    private Symbol Add(string name, bool isRandom)
    {
        symbols.Add(new Symbol(name, isRandom));
        return symbols[^1];
    }
}

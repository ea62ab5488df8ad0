namespace Stockroute.Sddp.Modeling;

/// <summary>What a policy does in one node.</summary>
public sealed class NodeDecision
{
    internal NodeDecision(string node, double objective, IReadOnlyDictionary<string, double> values, IReadOnlyDictionary<string, double> nextState)
    {
        Node = node;
        Objective = objective;
        Values = values;
        NextState = nextState;
    }

    /// <summary>The node's name.</summary>
    public string Node { get; }

    /// <summary>Of this node alone, not discounted.</summary>
    public double Objective { get; }

    /// <summary>Every variable of the node, random ones included.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>What goes on to the next node.</summary>
    public IReadOnlyDictionary<string, double> NextState { get; }
}

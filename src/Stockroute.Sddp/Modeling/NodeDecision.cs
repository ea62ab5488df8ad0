using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Modeling;

/// <summary>What a policy does in one node.</summary>
public sealed class NodeDecision
{
    internal NodeDecision(GraphDecision decision) => (Node, Objective, Values, NextState) = decision;

    /// <summary>The node's name.</summary>
    public string Node { get; }

    /// <summary>Of this node alone, not discounted.</summary>
    public double Objective { get; }

    /// <summary>Every variable of the node, random ones included.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>What goes on to the next node.</summary>
    public IReadOnlyDictionary<string, double> NextState { get; }
}

namespace Stockroute.Sddp.Graphs;

/// <summary>A node's objective, the value of each of its variables, and the state that it hands on.</summary>
internal sealed record GraphDecision(
    string Node,
    double Objective,
    IReadOnlyDictionary<string, double> Values,
    IReadOnlyDictionary<string, double> NextState
);

namespace Stockroute.Sddp.Graphs;

/// <summary>A graph is malformed or of a kind that the engine does not solve, or is asked about what it lacks.</summary>
internal sealed class InvalidGraphException(string message) : Exception(message);

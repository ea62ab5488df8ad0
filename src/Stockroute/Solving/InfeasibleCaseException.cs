namespace Stockroute.Solving;

/// <summary>No policy meets every requirement of a case.</summary>
internal sealed class InfeasibleCaseException(IReadOnlyList<string> conflict, int iterations)
    : Exception(string.Join("\n  ", conflict))
{
    /// <summary>What collides: a heading and then a line for each party, in the case's words.</summary>
    public IReadOnlyList<string> Conflict => conflict;

    public int Iterations => iterations;
}

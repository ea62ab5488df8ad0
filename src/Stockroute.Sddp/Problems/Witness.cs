namespace Stockroute.Sddp.Problems;

/// <summary>A limit that takes part in a proof of infeasibility, or the cost of a column that can grow without end.</summary>
internal readonly record struct Witness(int Stage, int Outcome, Slot Slot);

/// <summary>No policy meets every constraint in every outcome: the witnesses cannot all hold.</summary>
internal sealed class InfeasibleProblemException(IReadOnlyList<Witness> witnesses) : Exception("The problem is infeasible.")
{
    public IReadOnlyList<Witness> Witnesses { get; } = witnesses;
}

/// <summary>The cost falls without end as the witnesses' columns move together.</summary>
internal sealed class UnboundedProblemException(IReadOnlyList<Witness> witnesses) : Exception("The problem is unbounded.")
{
    public IReadOnlyList<Witness> Witnesses { get; } = witnesses;
}

using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Separable;

/// <summary>The stages that a separable policy decides.</summary>
internal interface IStages
{
    Lattice Lattice { get; }

    /// <summary>The real problem of a stage.</summary>
    DecisionProblem Stage(int stage);

    /// <summary>
    /// The real problem, with further columns and rows at no cost that keep the next stages feasible at their worst; null
    /// if nothing can go wrong in them. Duals alone meet a constraint only on average.
    /// </summary>
    DecisionProblem? Guarded(int stage, bool toTheEnd);
}

/// <summary>A structure, and a function that writes all of its numbers for an outcome.</summary>
internal sealed record DecisionProblem(Structure Structure, Action<int, StageData> Write);

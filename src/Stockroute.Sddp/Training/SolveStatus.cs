namespace Stockroute.Sddp.Training;

/// <summary>Why a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>It reached the gap.</summary>
    Converged,

    /// <summary>It stopped improving short of the gap.</summary>
    Stalled,

    /// <summary>It reached the time limit.</summary>
    TimeLimit,

    /// <summary>It reached the limit on iterations.</summary>
    IterationLimit,

    /// <summary>It was cancelled.</summary>
    Interrupted,

    /// <summary>No policy meets every constraint in every outcome.</summary>
    Infeasible,
}

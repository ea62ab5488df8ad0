namespace Stockroute.Sddp.Training;

internal enum SolveStatus
{
    Converged,
    Stalled,
    TimeLimit,
    IterationLimit,
    Interrupted,
    Infeasible,
}

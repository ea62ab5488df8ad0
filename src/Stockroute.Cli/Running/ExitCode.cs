using Stockroute.Results;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Running;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int Interrupted = 130;

    /// <summary>Success promises a plan, so a run that reached a limit before it had one has failed.</summary>
    public static int Of(SolveStatus status, bool hasPlan) =>
        status switch
        {
            SolveStatus.Infeasible => Infeasible,
            SolveStatus.Interrupted => Interrupted,
            _ => hasPlan ? Success : Failure,
        };

    public static int Of(Solution solution) => Of(solution.Status, solution.FirstPeriod.Count > 0);
}

using Stockroute.Cases;
using Stockroute.Cluster.Hosting;
using Stockroute.Model;
using Stockroute.Reports.Files;
using Stockroute.Sddp.Modeling;
using Stockroute.Solving;
using Stockroute.Web;

namespace Stockroute.Cli.Running;

/// <summary>What an exception means to the user: an exit code, and the lines for standard error.</summary>
internal sealed record Failure(int Code, IReadOnlyList<string> Lines)
{
    public static Failure Of(Exception error, bool withTrace) =>
        error switch
        {
            InvalidCaseException invalid => new(ExitCode.BadInput, [.. invalid.Faults.Select(fault => fault.ToString())]),
            CannotSolveException
            or ResultFolderException
            or UsageException
            or PortException
            or ModelException
            or ClusterException => new(ExitCode.BadInput, LinesOf(error.Message)),
            InfeasibleCaseException => new(ExitCode.Infeasible, LinesOf(error.Message)),
            OperationCanceledException => new(ExitCode.Interrupted, ["Interrupted."]),
            _ when withTrace => new(ExitCode.Failure, LinesOf(error.ToString())),
            AggregateException { InnerException: { } first } => Of(first, withTrace),
            OutOfMemoryException => new(ExitCode.Failure, ["Stockroute ran out of memory. Try fewer samples or threads."]),
            _ => new(
                ExitCode.Failure,
                [
                    $"Stockroute failed: {error.Message.ReplaceLineEndings(" ")}",
                    "Run again with STOCKROUTE_DEBUG=1 for the details to put in a bug report.",
                ]
            ),
        };

    private static string[] LinesOf(string text) => text.ReplaceLineEndings("\n").Split('\n');
}

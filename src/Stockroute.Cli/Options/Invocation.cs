using System.CommandLine;
using System.Text;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Running;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Options;

/// <summary>What a command has to work with. The folder is null unless one was asked for.</summary>
internal sealed record Invocation(
    ParseResult Parsed,
    string CaseName,
    CaseSource Source,
    ResultFolder? Folder,
    Encoding? Encoding,
    ClusterRun Cluster,
    CancellationToken Cancellation
)
{
    public CaseFile File => Source.File;
}

using System.CommandLine;
using System.Text;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Running;
using Stockroute.Reports;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Options;

/// <summary>What a command has to work with. The folder is null unless one was asked for.</summary>
internal sealed record Invocation(
    ParseResult Parsed,
    string CasePath,
    CaseSource Source,
    ResultFolder? Folder,
    Encoding? Encoding,
    ClusterRun Cluster,
    CancellationToken Cancellation
)
{
    public string CaseName => Labels.CaseName(CasePath);

    public CaseFile File => Source.File;
}

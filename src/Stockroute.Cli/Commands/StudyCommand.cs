using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Html;
using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

/// <summary>
/// What a study found: its tables, the part of its view that is its own, and its chart. The page takes the first table's name.
/// </summary>
internal sealed record Finding(IReadOnlyList<ResultTable> Tables, IView View, Chart? Chart);

/// <summary>
/// A command that trains or simulates at length, shows its progress, and keeps what it has when it is interrupted.
/// </summary>
internal abstract class StudyCommand(string name, string description, SolveFlags solveFlags, params IFlags[] flags)
    : CaseCommand(name, description, [.. flags, solveFlags])
{
    /// <summary>Starting the study may wait for workers, so the command reads its own inputs first.</summary>
    protected abstract Finding Conduct(Func<Study> start, Invocation run);

    protected int Threads(Invocation run) => solveFlags.Threads(run.Parsed);

    protected sealed override Answer Execute(Invocation run)
    {
        using var progress = LiveLine<StudyProgress>.OnTerminal(ProgressView.Describe, run.Cancellation);
        Study Start() => new(run.File, solveFlags.Read(run.Parsed, run.Cluster), progress, run.Cancellation);
        var finding = Conduct(Start, run);
        var isInterrupted = run.Cancellation.IsCancellationRequested;
        var page = new ResultFile(
            finding.Tables[0].Name + ".html",
            finding.Chart is { } chart ? stream => PagePrinter.Write(stream, run.CaseName, finding.View, chart) : null
        );
        return new Answer(
            [.. finding.Tables.Select(ResultFile.Csv), page],
            folder => new StudyView(finding.View, isInterrupted, ProcessClock.Elapsed, folder),
            isInterrupted ? ExitCode.Interrupted : ExitCode.Success
        );
    }
}

using System.CommandLine;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Cli.Commands;

internal sealed class BacktestCommand(CountFlag periods, SolveFlags solveFlags)
    : CaseCommand(
        "backtest",
        "Replay the end of a case's sales history, beside the safety-stock rule.",
        periods,
        new RollFlags(takesStart: false),
        solveFlags
    )
{
    public BacktestCommand()
        : this(
            new CountFlag("--periods", $"Periods to replay. Default: {Backtest.UsualPeriods}.", HistoryInput.MostPeriods),
            SolveFlags.ForStudy()
        ) { }

    protected override IEnumerable<string> FileNames(ParseResult parsed, CaseFile file) => ForecastFiles.BacktestNames;

    protected override Answer Execute(Invocation run)
    {
        using var progress = LiveLine<StudyProgress>.OnTerminal(ProgressView.Describe, run.Cancellation);
        var study = new Study(run.File, solveFlags.Read(run.Parsed, run.Cluster), progress, run.Cancellation);
        var options = new CaseOptions
        {
            Encoding = run.Encoding,
            Threads = solveFlags.Threads(run.Parsed),
            Cancellation = run.Cancellation,
        };
        var backtest = new Backtest(run.Source, basis => CaseReader.Open(run.CasePath, options with { Basis = basis }), study);
        var outcome = backtest.Run(periods.Read(run.Parsed) ?? Backtest.UsualPeriods);
        return new Answer(
            ForecastFiles.Of(outcome, run.CaseName, Money.Of(run.File.Case)),
            folder => new StudyView(
                new BacktestView(outcome, Money.Of(run.File.Case)),
                study.IsCancelled,
                ProcessClock.Elapsed,
                folder
            ),
            study.IsCancelled ? ExitCode.Interrupted : ExitCode.Success
        );
    }
}

using Stockroute.Cases.Reading;
using Stockroute.Forecasting;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Solving;
using Stockroute.Studies;

namespace Stockroute.Web;

/// <summary>
/// Carries out a forecast or a backtest in its run's folder. A backtest that is stopped keeps the periods so far.
/// </summary>
internal sealed class HistoryWork(Run run, CaseInfo info, CaseRepository cases, string folder)
{
    public Run Execute(CancellationToken stop) => run.Task == RunTask.Forecast ? Forecast(stop) : Replay(stop);

    private Run Forecast(CancellationToken stop)
    {
        HistoryInput input = cases.ReadHistory(info);
        Forecast forecast = input.Forecast(run.Periods, Environment.ProcessorCount, stop);
        string[] warnings = [.. input.WarningsOn(forecast).Select(warning => cases.Relabel(info, warning))];
        return Finish(ForecastFiles.Of(forecast, run.Name, warnings), warnings);
    }

    private Run Replay(CancellationToken stop)
    {
        CaseSource source = cases.Read(info, basis: null, stop);
        var request = new SolveRequest { Gap = run.Gap, TimeLimit = TimeSpan.FromSeconds(run.TimeLimit) };
        var backtest = new Backtest(
            source,
            basis => cases.Read(info, basis, stop),
            new Study(source.File, request, progress: null, stop)
        );
        BacktestOutcome outcome = backtest.Run(run.Periods ?? Backtest.UsualPeriods);
        return outcome.Strategies.Count > 0
            ? Finish(ForecastFiles.Of(outcome, run.Name, Money.Of(source.File.Case)), outcome.Warnings)
            : throw new OperationCanceledException(stop);
    }

    private Run Finish(IReadOnlyList<ResultFile> files, IReadOnlyList<string> warnings)
    {
        ResultFolder.Open(folder, []).Replace(files);
        return run with
        {
            State = RunState.Finished,
            Files = [.. files.Where(file => file.Write is not null).Select(file => file.Name)],
            Warnings = warnings,
        };
    }
}

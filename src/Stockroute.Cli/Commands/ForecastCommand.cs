using System.CommandLine;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cli.Views;
using Stockroute.Reports;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Commands;

internal sealed class ForecastCommand : Command
{
    private readonly CaseArgument input = new(
        argument: CaseArgument.PathArgument("HISTORY", "A file of sales, or a case with a table history.")
    );
    private readonly CountFlag periods = new(
        "--periods",
        "Periods to forecast. Default: the case's, or 12.",
        HistoryInput.MostPeriods
    );
    private readonly HistoryFlags history = new();
    private readonly ThreadsFlag threads = new();
    private readonly OutputFlags output = new();

    public ForecastCommand()
        : base("forecast", "Forecast demand from a sales history, and show how well that would have done.")
    {
        input.AddTo(this);
        periods.AddTo(this);
        history.AddTo(this);
        threads.AddTo(this);
        output.AddTo(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var path = input.Path(parsed);
        var source = HistoryInput.Read(path, history.Read(parsed) with { Encoding = input.Encoding(parsed) });
        StandardError.Write(source.Notices);
        var folder = output.Folder(parsed) is { } location ? ResultFolder.Open(location, ForecastFiles.Names, [path]) : null;
        using var reservation = folder?.Reserve();
        var forecast = source.Forecast(periods.Read(parsed), threads.Read(parsed), interruption.Token);
        var warnings = source.WarningsOn(forecast);
        folder?.Replace(ForecastFiles.Of(forecast, Labels.CaseName(path), warnings));
        Presenter.Show(new ForecastView(forecast, warnings, ProcessClock.Elapsed, folder?.Location), output.WantsJson(parsed));
    }
}

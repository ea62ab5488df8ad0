using Stockroute.Forecasting;
using Stockroute.Reports.Html;
using Stockroute.Studies;

namespace Stockroute.Reports.Files;

/// <summary>Everything that a forecast, or a backtest, writes to a folder.</summary>
internal static class ForecastFiles
{
    public static IReadOnlyList<string> Names { get; } =
    ["forecast.csv", "accuracy.csv", "price_response.csv", ForecastReport.Name];

    public static IReadOnlyList<string> BacktestNames { get; } =
    ["backtest.csv", "backtest_periods.csv", "backtest_decisions.csv", BacktestReport.Name];

    /// <summary>None without a forecast, so that a solve leaves other files of these names alone.</summary>
    public static IReadOnlyList<ResultFile> Of(Forecast? forecast, string title, IReadOnlyList<string> warnings) =>
        forecast is null
            ? []
            :
            [
                .. ForecastTables.Of(forecast).Select(ResultFile.Csv),
                new(ForecastReport.Name, stream => new ForecastReport(forecast, warnings).Write(stream, title)),
            ];

    public static IReadOnlyList<ResultFile> Of(BacktestOutcome outcome, string title, Money money) =>
        [
            .. BacktestTables.Of(outcome).Select(ResultFile.Csv),
            new(
                BacktestReport.Name,
                outcome.Strategies.Count > 0 ? stream => BacktestReport.Write(stream, outcome, title, money) : null
            ),
        ];
}

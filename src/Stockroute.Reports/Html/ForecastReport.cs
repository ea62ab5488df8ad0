using Stockroute.Forecasting;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports.Html;

/// <summary>What sales.js draws. Periods are numbered through the history that is shown, and on through the forecast.</summary>
/// <param name="Dates">By period.</param>
/// <param name="Origin">The first period of the forecast.</param>
/// <param name="Series">The worst first.</param>
internal sealed record SalesData(IReadOnlyList<string> Dates, int Origin, IReadOnlyList<SeriesData> Series);

/// <summary>Each period of a forecast is its mean, p10 and p90.</summary>
internal sealed record SeriesData(string Name, string Note, double?[] Sales, double[][] HeldOut, double[][] Forecast);

/// <summary>The report of a forecast: how it did in its backtest, and each series' history and forecast.</summary>
internal sealed class ForecastReport(Forecast forecast, IReadOnlyList<string> warnings)
{
    public const string Name = "forecast.html";

    /// <summary>More would make the page slow to open.</summary>
    private const int MostSeries = 3_000;
    private const int MostPeriods = 170;

    public void Write(Stream stream, string title)
    {
        PeriodCalendar calendar = forecast.Calendar;
        string periods = Figures.Count(forecast.Periods, calendar.Noun);
        var page = new Page(
            title,
            $"A forecast of {forecast.Series.Count:N0} series for {periods} from {PeriodCalendar.Text(calendar.Start)}"
        );
        BacktestScore score = forecast.Backtest;
        if (score.Count > 0)
        {
            string heading = $"How it would have done in the last {Figures.Count(forecast.HeldOutPeriods, calendar.Noun)}";
            page.Add(
                "backtest",
                heading,
                ForecastTables.ScoreMeaning,
                Page.Table("Backtest", ForecastTables.ScoreTitles, 1, ForecastTables.ScoreRows(score))
            );
        }

        page.AddWarnings(warnings);
        string extent = forecast.Series.Count > MostSeries ? $" These are the worst {MostSeries:N0}; forecast.csv has all." : "";
        page.Add(
            "series",
            "History and forecast",
            $"The series with the largest errors in units come first. The band is from p10 to p90.{extent}",
            $"""<div id="sales"></div>"""
        );
        page.Write(stream, sales: Data());
    }

    private static double Rough(double value) =>
        value == 0 ? 0 : Math.Round(value, Math.Clamp(3 - (int)Math.Floor(Math.Log10(value)), 0, 12));

    private static double[][] Bands(PeriodForecast[] periods) =>
        Array.ConvertAll(periods, period => new[] { Rough(period.Mean), Rough(period.Deciles[0]), Rough(period.Deciles[^1]) });

    private static string NoteOn(SeriesForecast series)
    {
        BacktestScore score = series.Backtest;
        string?[] parts =
        [
            ForecastWarnings.NoteOn(series.State),
            score.WeightedLoss is null
                ? null
                : $"error {ForecastTables.Percent(score.WeightedLoss)} (naive {ForecastTables.Percent(score.NaiveWeightedLoss)})",
            score.Bias is null ? null : $"bias {ForecastTables.Signed(score.Bias)}",
            score.Count == 0 ? null : $"range held {ForecastTables.Percent(score.ShareHeld)}",
            series.Outliers == 0 ? null : $"{Figures.Count(series.Outliers, "outlier")} cut back",
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private SalesData Data()
    {
        int first = Math.Max(0, forecast.History.Periods - MostPeriods);
        SeriesData DataOf(SeriesForecast series) =>
            new(
                series.Series.Name,
                NoteOn(series),
                [.. series.Series.Sales.Skip(first).Select(sales => double.IsNaN(sales) ? (double?)null : Rough(sales))],
                Bands(series.HeldOut),
                Bands(series.Periods)
            );
        IEnumerable<SeriesForecast> worst = forecast.Series.OrderByDescending(series =>
            series.Backtest.Loss / Math.Max(1, series.Backtest.Count)
        );
        int origin = forecast.History.Periods - first;
        string[] dates =
        [
            .. Enumerable
                .Range(first, origin + forecast.Periods)
                .Select(period => PeriodCalendar.Text(forecast.History.Calendar.StartOf(period))),
        ];
        return new SalesData(dates, origin, [.. worst.Take(MostSeries).Select(DataOf)]);
    }
}

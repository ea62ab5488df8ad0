using Stockroute.Forecasting;

namespace Stockroute.Reports;

/// <summary>The tables and figures of a forecast, under the names that scripts read.</summary>
internal static class ForecastTables
{
    public static IReadOnlyList<ResultTable> Of(Forecast forecast) =>
        [Forecasts(forecast), Field.Table("accuracy", forecast.Series.Select(AccuracyOf)), PriceResponses(forecast)];

    public static IReadOnlyList<Field> Of(BacktestScore score) =>
        [
            Field.Of("forecasts_tested", score.Count),
            Field.Of("loss", score.WeightedLoss),
            Field.Of("bias", score.Bias),
            Field.Of("range_held", score.ShareHeld),
            Field.Of("naive_loss", score.NaiveWeightedLoss),
            Field.Of("naive_bias", score.NaiveBias),
            Field.Of("naive_range_held", score.NaiveShareHeld),
        ];

    /// <summary>A row for our forecast and one for the naive, under <see cref="ScoreTitles"/>.</summary>
    public static string[][] ScoreRows(BacktestScore score) =>
        [
            ["Stockroute", Percent(score.WeightedLoss), Signed(score.Bias), Percent(score.ShareHeld)],
            ["Seasonal naive", Percent(score.NaiveWeightedLoss), Signed(score.NaiveBias), Percent(score.NaiveShareHeld)],
        ];

    public static string[] ScoreTitles => ["Forecast", "Error", "Bias", "Range held"];

    public static string ScoreMeaning =>
        "Error is the quantile loss, and bias what was forecast too much, both as shares of sales. "
        + "The range is from p10 to p90, and should hold 80% of the time, or more for slow movers.";

    public static string Percent(double? share) => share is double known ? Figures.Probability(known) : "-";

    public static string Signed(double? share) =>
        share is double known ? (known >= 0.0005 ? "+" : "") + Percent(Math.Round(known, 3) + 0.0) : "-";

    private static ResultTable Forecasts(Forecast forecast)
    {
        DateOnly[] dates = [.. Enumerable.Range(0, forecast.Periods).Select(forecast.Calendar.StartOf)];
        return ResultTable.Of(
            "forecast",
            forecast.Series.SelectMany(series => series.Periods.Zip(dates, (period, date) => new
                    {
                        series.Series,
                        period,
                        date,
                    })),
            [
                "site",
                "product",
                "date",
                "mean",
                "sd",
                .. Enumerable.Range(1, PeriodForecast.DecileCount).Select(decile => $"p{10 * decile}"),
            ],
            (table, row) =>
            {
                table.Text(row.Series.Site);
                table.Text(row.Series.Product);
                table.Date(row.date);
                table.Number(row.period.Mean);
                table.Number(row.period.Deviation);
                Array.ForEach(row.period.Deciles, decile => table.Number(decile));
            }
        );
    }

    private static IReadOnlyList<Field> AccuracyOf(SeriesForecast series) =>
        [
            Field.Of("site", series.Series.Site),
            Field.Of("product", series.Series.Product),
            .. Of(series.Backtest),
            Field.Of("outliers", series.Outliers),
            Field.Of("note", ForecastWarnings.NoteOn(series.State)),
        ];

    private static ResultTable PriceResponses(Forecast forecast) =>
        Field.Table("price_response", forecast.Series.Where(series => series.PriceResponse is not null).Select(PriceResponseOf));

    private static IReadOnlyList<Field> PriceResponseOf(SeriesForecast series)
    {
        PriceResponse response = series.PriceResponse!;
        DemandLine? line = response.Lines.FirstOrDefault();
        return
        [
            Field.Of("site", series.Series.Site),
            Field.Of("product", series.Series.Product),
            Field.Of("market_size", line?.Size),
            Field.Of("market_size_error", response.RelativeError * response.MeanPrice / line?.Slope),
            Field.Of("price_slope", line?.Slope),
            Field.Of("price_slope_error", response.RelativeError * line?.Slope),
            Field.Of("sd", line?.Deviation),
            Field.Of("min_price", response.LowestPrice),
            Field.Of("max_price", response.HighestPrice),
            Field.Of("note", ForecastWarnings.NoteOn(response.Finding)),
        ];
    }
}

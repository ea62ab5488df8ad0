using Stockroute.Forecasting;
using Stockroute.Tables.Spellings;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Forecasting;

/// <summary>Each history is drawn from a known process, whose own mean and spread are the answer.</summary>
public sealed class ForecasterTests
{
    private readonly Random random = new(1);

    [Fact]
    public void A_trend_and_a_season_are_carried_on()
    {
        static double Truth(int month) => (500 + (6 * month)) * (1 + (0.4 * Math.Sin(Math.Tau * month / 12)));

        var periods = Sales
            .Forecast(PeriodLength.Month, 12, Sales.Series("A", 48, month => Truth(month) * random.Normal(1, 0.02)))
            .Series[0]
            .Periods;

        Assert.All(periods.Index(), period => Close.Equal(Truth(48 + period.Index), period.Item.Mean, 0.07));
    }

    [Fact]
    public void Days_follow_the_week()
    {
        var periods = Sales
            .Forecast(PeriodLength.Day, 7, Sales.Series("A", 140, day => day % 7 == 6 ? 0 : Math.Round(random.Normal(50, 5))))
            .Series[0]
            .Periods;

        Assert.All(periods[..6], period => Close.Equal(50, period.Mean, 0.1));
        Assert.InRange(periods[6].Mean, 0, 2);
    }

    [Fact]
    public void A_new_item_borrows_the_season_of_the_others()
    {
        static double Season(int month) => month % 12 == 1 ? 3 : 1;
        SalesSeries Item(int index) =>
            Sales.Series($"P{index}", 36, month =>
                index == 0 && month < 30 ? 0 : Math.Round(Season(month) * random.Normal(100, 10))
            );

        var periods = Sales.Forecast(PeriodLength.Month, 2, [.. Enumerable.Range(0, 12).Select(Item)]).Series[0].Periods;

        Close.Equal(100, periods[0].Mean, 0.15);
        Close.Equal(300, periods[1].Mean, 0.15);
    }

    [Fact]
    public void An_outlier_is_cut_back_and_a_lasting_jump_is_followed()
    {
        Forecast Draw(int _) =>
            Sales.Forecast(
                PeriodLength.Week,
                1,
                Sales.Series("outlier", 60, week => week == 57 ? 3000 : Math.Round(random.Normal(100, 10))),
                Sales.Series("jump", 60, week => Math.Round(random.Normal(week >= 52 ? 300 : 100, 10)))
            );

        Forecast[] forecasts = [.. Enumerable.Range(0, 12).Select(Draw)];

        Close.Equal(100, forecasts.Average(forecast => forecast.Series[0].Periods[0].Mean), 0.08);
        Close.Equal(300, forecasts.Average(forecast => forecast.Series[1].Periods[0].Mean), 0.04);
    }

    [Fact]
    public void Demand_is_above_the_sales_of_periods_that_sold_out()
    {
        // Capped at its mean, it sells 88 on average.
        var series = Sales.Series("A", 100, _ => Math.Min(100, Math.Round(random.Normal(100, 30))));

        var next = Sales
            .Forecast(PeriodLength.Week, 1, series with { IsStockOut = Array.ConvertAll(series.Sales, sales => sales == 100) })
            .Series[0]
            .Periods[0];

        Close.Equal(100, next.Mean, 0.08);
        Close.Equal(30, next.Deviation, 0.3);
    }

    [Fact]
    public void Planned_prices_and_promotions_move_the_forecast()
    {
        double[] prices = [.. Enumerable.Range(0, 80).Select(_ => 8 + (4 * random.NextDouble())), 8, 12, 10];
        double[] promotions = [.. Enumerable.Range(0, 83).Select(week => week % 7 == 5 ? 1.0 : 0)];
        double Truth(int week) => 200 * Math.Pow(prices[week] / 10, -2) * (1 + promotions[week]);
        var series = Sales.Series("A", 80, week => Math.Round(Truth(week) * random.Normal(1, 0.08))) with
        {
            Prices = prices,
            Promotions = promotions,
        };

        Assert.All(Sales.Forecast(PeriodLength.Week, 3, series).Series[0].Periods.Index(), period =>
            Close.Equal(Truth(80 + period.Index), period.Item.Mean, 0.08)
        );
    }

    [Fact]
    public void Slow_movers_get_whole_deciles_that_are_nearly_as_good_as_the_true_ones()
    {
        var truth = new Distributions.Poisson(0.7);
        var best = new PeriodForecast(
            0.7,
            0,
            [.. Enumerable.Range(0, 9).Select(decile => truth.Quantile(PeriodForecast.ShareOf(decile)))]
        );
        SalesSeries Item(int index) => Sales.Series($"P{index}", 40, _ => truth.Quantile(random.NextDouble()));

        PeriodForecast[] next =
        [
            .. Sales
                .Forecast(PeriodLength.Month, 1, [.. Enumerable.Range(0, 60).Select(Item)])
                .Series.Select(series => series.Periods[0]),
        ];

        static double LossOf(PeriodForecast forecast) =>
            Enumerable
                .Range(0, 200)
                .Average(slice => forecast.LossOn(new Distributions.Poisson(0.7).Quantile((slice + 0.5) / 200)));
        Assert.All(next.SelectMany(period => period.Deciles), decile => Assert.Equal(Math.Round(decile), decile));
        Assert.InRange(next.Average(LossOf) / LossOf(best), 1, 1.08);
        Close.Equal(0.7, next.Average(period => period.Mean), 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Ranges_hold_as_often_as_they_claim_and_errors_that_move_together_are_found(double correlation)
    {
        double[] common = [.. Enumerable.Range(0, 100).Select(_ => random.Normal(0, 20 * Math.Sqrt(correlation)))];
        SalesSeries Item(int index) =>
            Sales.Series($"P{index}", 100, week => common[week] + random.Normal(200, 20 * Math.Sqrt(1 - correlation)));

        var forecast = Sales.Forecast(PeriodLength.Week, 4, [.. Enumerable.Range(0, 40).Select(Item)]);

        double Below(double value) => Distributions.NormalScore.ShareBelow((value - 200) / 20);
        Assert.InRange(
            forecast
                .Series.SelectMany(series => series.Periods)
                .Average(period => Below(period.Deciles[8]) - Below(period.Deciles[0])),
            0.72,
            0.87
        );
        Assert.Equal(correlation, forecast.Dependence.Correlation, 0.17);
        Assert.True(forecast.Backtest.Loss < forecast.Backtest.NaiveLoss);
    }

    [Fact]
    public void Errors_that_persist_widen_the_sum_over_a_lead_time()
    {
        double WideningOf(bool wanders)
        {
            SalesSeries Item(int index)
            {
                var level = 500.0;
                return Sales.Series($"P{index}", 50, _ => wanders ? level += random.Normal(0, 10) : random.Normal(level, 10));
            }

            var forecast = Sales.Forecast(PeriodLength.Week, 4, [.. Enumerable.Range(0, 30).Select(Item)]);
            return forecast.Dependence.Widening(forecast.Series[0].Periods[0], periods: 4);
        }

        // A random walk's four errors have variances 1 to 4, and their sum has 30.
        Close.Equal(Math.Sqrt(3), WideningOf(wanders: true), 0.1);
        Assert.InRange(WideningOf(wanders: false), 1, 1.2);
    }

    [Fact]
    public void Short_unsold_and_discontinued_series_get_a_fallback_and_are_named()
    {
        var forecast = Sales.Forecast(
            PeriodLength.Week,
            2,
            Sales.Series("new", 60, week => week < 58 ? double.NaN : 10),
            Sales.Series("unsold", 60, _ => 0),
            Sales.Series("old", 60, week => week < 40 ? 20 : 0),
            Sales.Series("steady", 60, _ => 20)
        );

        Assert.Equal([10, 0, 0, 20], forecast.Series.Select(series => Math.Round(series.Periods[1].Mean)));
        Assert.Equal(
            ["new at Shop", "unsold at Shop", "old at Shop"],
            ForecastWarnings.OfFallbacks(forecast.Series).Select(warning => warning.Split(": ")[^1])
        );
    }

    [Fact]
    public void Any_history_gives_finite_ordered_figures_whatever_the_threads()
    {
        foreach (var periods in new[] { 1, 2, 3, 5, 9, 15, 30, 60, 120 })
        {
            SalesSeries Item(int index)
            {
                var scale = Math.Pow(10, random.Next(-4, 10));
                var share = random.NextDouble();
                double Sold(int period) => random.NextDouble() < share ? scale * Math.Exp(random.Normal(0, 2)) : 0;
                double Sometimes(double value) => random.Next(6) == 0 ? double.NaN : value;
                double[] prices = [.. Enumerable.Range(0, periods + 3).Select(_ => Sometimes(random.Next(1, 9)))];
                bool[] stockOuts = [.. Enumerable.Range(0, periods).Select(_ => random.NextDouble() < share)];
                var series = Sales.Series($"P{index % 3}", periods, period => Sometimes(Sold(period)));
                return series with
                {
                    Site = $"S{index / 3}",
                    Prices = index % 2 == 0 ? prices : null,
                    IsStockOut = index % 3 == 0 ? stockOuts : null,
                };
            }

            var history = new SalesHistory(
                new PeriodCalendar(Sales.Monday, (PeriodLength)random.Next(4)),
                periods,
                [.. Enumerable.Range(0, 12).Select(Item)]
            );
            double[][] Figures(int threads) =>
                [
                    .. Forecaster
                        .Run(history, 5, threads, CancellationToken.None)
                        .Series.SelectMany(series => series.Periods)
                        .Select(period => (double[])[period.Mean, period.Deviation, .. period.Deciles]),
                ];

            var figures = Figures(threads: 1);
            Assert.All(figures, own =>
                Assert.True(
                    own.All(figure => figure is >= 0 and < 1e30) && own[2..].SequenceEqual(own[2..].Order()),
                    string.Join(' ', own)
                )
            );
            Assert.Equal(figures, Figures(threads: 3));
        }
    }

    [Theory]
    [InlineData(20, 2, "Fitted")]
    [InlineData(20, 0, "HardlyVaried")]
    [InlineData(-20, 2, "WrongSign")]
    [InlineData(0.1, 2, "Unclear")]
    public void A_price_response_is_fitted_only_where_the_sales_show_one(double fall, double range, string finding)
    {
        double[] prices = [.. Enumerable.Range(0, 100).Select(_ => 10 + (range * ((2 * random.NextDouble()) - 1)))];
        var series = Sales.Series("A", 100, week => random.Normal(400 - (fall * prices[week]), 8)) with { Prices = prices };

        var response = Sales.Forecast(PeriodLength.Week, 1, series).Series[0].PriceResponse!;

        Assert.Equal(finding, response.Finding.ToString());
        Assert.Equal(finding == "Fitted" ? 1 : 0, response.Lines.Length);
        Assert.All(response.Lines, line =>
        {
            // The error of a least-squares slope is the noise over the spread of the prices.
            Close.Equal(8 / Math.Sqrt(100 * 4.0 / 3) / 20, response.RelativeError, 0.3);
            Close.Equal(1 / fall, line.Slope, 3 * response.RelativeError);
            Close.Equal(400, line.Size, 0.06);
        });
    }
}

namespace Stockroute.Forecasting;

/// <summary>
/// Forecasts every series of a history. It repeats the whole fit from earlier origins, learns a correction from those errors, and
/// tests that on the last periods, which it has not seen.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>A series with fewer known periods gets a fallback.</summary>
    public const int FewestPeriods = 4;

    private const int MostOrigins = 20;
    private const int MostSeriesTried = 3_000;
    private const int ManyTrials = 20_000;
    private const int MostTrials = 300_000;

    /// <summary>How far the correction may be believed. The first of equals wins.</summary>
    private static readonly double[] Trusts = [0.5, 1, 0];

    private readonly SalesHistory history;
    private readonly int horizon;
    private readonly int tested;
    private readonly Cycle[] cycles;
    private readonly ParallelOptions threads;

    private Forecaster(SalesHistory history, int horizon, ParallelOptions threads)
    {
        this.history = history;
        this.horizon = horizon;
        this.threads = threads;
        tested = Math.Min(Math.Clamp(horizon, 4, 26), history.Periods / 3);
        cycles = Cycle.Of(history.Calendar, history.Periods + Math.Max(horizon, tested));
    }

    private int HeldOutFrom => history.Periods - tested;

    /// <summary>The result does not depend on the number of threads.</summary>
    public static Forecast Run(SalesHistory history, int horizon, int threads, CancellationToken cancellation) =>
        new Forecaster(
            history,
            horizon,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }
        ).Run();

    private static SeriesState StateOf(SeriesFit fit, BaseForecast? forecast) =>
        forecast is null ? SeriesState.NeverSold
        : fit.Known < FewestPeriods ? SeriesState.Short
        : forecast.HasStopped ? SeriesState.Stopped
        : SeriesState.Usual;

    private Forecast Run()
    {
        SeriesFit[] fits = Decomposition.At(history.Series, cycles, history.Periods, horizon, threads);
        int[] origins = Origins();
        BacktestPoint[] trials = Trials(origins, fits);

        var earlier = new Correction(Array.FindAll(trials, trial => trial.Target < HeldOutFrom), threads);
        BacktestPoint[] unseen = Array.FindAll(trials, trial => trial.Origin >= HeldOutFrom);
        double LossWith(double trust) =>
            unseen.Sum(trial =>
                earlier.Apply(trial.Prediction, trust, isCounted: false).LossOn(trial.Demand)
                / Math.Sqrt(trial.Prediction.Deviation)
            );

        // One stretch of a few periods is too little to overrule what very many errors have shown.
        double trust = Trusts.Where(share => share > 0 || trials.Length < ManyTrials).MinBy(LossWith);

        var correction = new Correction(trials, threads);
        var series = new SeriesForecast[fits.Length];
        Parallel.For(0, fits.Length, threads, index =>
            series[index] = ForecastOf(fits[index], correction, trust, horizon) with
            {
                PriceResponse = PriceResponse.Of(fits[index]),
            }
        );
        int[] heldOut = Array.FindAll(origins, origin => origin >= HeldOutFrom);
        int every =
            fits.Length > MostSeriesTried ? tested
            : fits.Length > 100 ? Math.Max(1, heldOut.Length / 2)
            : 1;
        foreach (int origin in heldOut.Where((_, index) => index % every == 0))
        {
            Score(origin, earlier, trust, series);
        }

        var corrected = new PeriodForecast[trials.Length];
        Parallel.For(0, trials.Length, threads, index =>
            corrected[index] = correction.Apply(trials[index].Prediction, trust, isCounted: false)
        );
        return new Forecast(history, series, new ErrorDependence(trials, corrected))
        {
            HeldOutPeriods = heldOut.Length > 0 ? tested : 0,
        };
    }

    /// <summary>Evenly spaced over the last two years or so, with one at the start of the held-out periods.</summary>
    private int[] Origins()
    {
        int year = cycles[^1].Length;
        int first = Math.Max(Math.Max(FewestPeriods, history.Periods / 3), HeldOutFrom - Math.Max(18, 3 * year / 2));
        int step = Math.Max(1, (history.Periods - first + MostOrigins - 1) / MostOrigins);

        // Days must not all be forecast from the same weekday.
        step -= step % 7 == 0 ? 1 : 0;
        int count = tested == 0 ? 0 : Math.Max(0, history.Periods - first);
        return [.. Enumerable.Range(first, count).Where(origin => (origin - HeldOutFrom) % step == 0)];
    }

    /// <summary>Of a very large history, many sites of a product are taken, so that they pool as they will in the end.</summary>
    private int[] SeriesToTry(Random random)
    {
        int[] all = [.. Enumerable.Range(0, history.Series.Count)];
        IGrouping<string, int>[] products = [.. all.GroupBy(index => history.Series[index].Product)];
        random.Shuffle(products);
        int sites = Math.Max(200, MostSeriesTried / Math.Max(1, products.Length));
        return all.Length > MostSeriesTried
            ? [.. products.SelectMany(product => product.Take(sites)).Take(MostSeriesTried)]
            : all;
    }

    private BacktestPoint[] Trials(int[] origins, SeriesFit[] latest)
    {
        var random = new Random(1);
        int[] tried = SeriesToTry(random);
        SalesSeries[] series = Array.ConvertAll(tried, index => history.Series[index]);
        double periodsTried = origins.Sum(origin => Math.Min(tested, history.Periods - origin));
        double share = MostTrials / Math.Max(1, tried.Length * periodsTried);
        var trials = new List<BacktestPoint>();
        foreach (int origin in origins)
        {
            SeriesFit[] fits = Decomposition.At(series, cycles, origin, tested, threads);
            int[] chosen = [.. Enumerable.Range(0, fits.Length).Where(_ => random.NextDouble() < share)];
            var found = new BacktestPoint[chosen.Length][];
            Parallel.For(0, chosen.Length, threads, i =>
                found[i] = [.. TrialsOf(tried[chosen[i]], fits[chosen[i]], latest[tried[chosen[i]]])]
            );
            trials.AddRange(found.SelectMany(own => own));
        }

        return [.. trials];
    }

    private IEnumerable<BacktestPoint> TrialsOf(int index, SeriesFit fit, SeriesFit latest)
    {
        BaseForecast? forecast = BaseOf(fit);
        int end = StateOf(fit, forecast) == SeriesState.Usual ? Math.Min(history.Periods, fit.Origin + tested) : fit.Origin;
        for (int period = fit.Origin; period < end; period++)
        {
            // An outlier is part of the risk, so only a stock-out is replaced.
            double demand = fit.Series.IsStockOut?[period] == true ? latest.Demand[period] : fit.Series.Sales[period];
            if (demand >= 0)
            {
                yield return new BacktestPoint(
                    index,
                    fit.Origin,
                    period - fit.Origin + 1,
                    forecast!.At(period - fit.Origin + 1),
                    demand
                );
            }
        }
    }

    private BaseForecast? BaseOf(SeriesFit fit) => fit.Known > 0 ? new BaseForecast(fit, cycles[^1].Length) : null;

    private SeriesForecast ForecastOf(SeriesFit fit, Correction correction, double trust, int periods)
    {
        BaseForecast? forecast = BaseOf(fit);
        SeriesState state = StateOf(fit, forecast);
        PeriodForecast At(int ahead) =>
            state is SeriesState.NeverSold or SeriesState.Stopped
                ? PeriodForecast.None
                : correction.Apply(forecast!.At(ahead), state == SeriesState.Short ? 0 : trust, fit.IsCounted);
        return new SeriesForecast(fit.Series, state, [.. Enumerable.Range(1, periods).Select(At)])
        {
            IsCounted = fit.IsCounted,
            Unit = fit.Unit,
            Outliers = fit.Outliers,
        };
    }

    /// <summary>Periods that sold out are not scored, since their demand is not known.</summary>
    private void Score(int origin, Correction correction, double trust, SeriesForecast[] series)
    {
        SeriesFit[] fits = Decomposition.At(history.Series, cycles, origin, tested, threads);
        Parallel.For(0, fits.Length, threads, index =>
        {
            SeriesFit fit = fits[index];
            if (fit.Known == 0)
            {
                return;
            }

            PeriodForecast[] own = ForecastOf(fit, correction, trust, history.Periods - origin).Periods;
            var naive = new SeasonalNaive(fit, cycles[0].Length);
            BacktestScore score = series[index].Backtest;
            for (int period = origin; period < history.Periods; period++)
            {
                if (fit.Series.Sales[period] >= 0 && fit.Series.IsStockOut?[period] != true)
                {
                    score += BacktestScore.Of(own[period - origin], naive.At(period - origin + 1), fit.Series.Sales[period]);
                }
            }

            series[index] = series[index] with
            {
                Backtest = score,
                HeldOut = origin == HeldOutFrom ? own : series[index].HeldOut,
            };
        });
    }
}

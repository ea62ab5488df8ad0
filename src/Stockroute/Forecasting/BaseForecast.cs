namespace Stockroute.Forecasting;

/// <summary>
/// A series' forecast from its own past and the shared effects, and the facts from which that is then corrected.
/// </summary>
internal sealed class BaseForecast
{
    public const int Features = 32;

    private const double UsualVariation = 0.35;
    private const double LargestFeature = 4;

    private readonly SeriesFit fit;
    private readonly int year;
    private readonly Smoothing smoothing;

    /// <summary>The known values without their effects, the latest last.</summary>
    private readonly double[] plain;
    private readonly int zeros;
    private readonly double recentPriceEffect;
    private readonly double recentSeason;
    private readonly double shareSold;
    private readonly double shareSoldLately;
    private readonly double median;

    /// <summary>The series must have had a sale.</summary>
    public BaseForecast(SeriesFit fit, int year)
    {
        this.fit = fit;
        this.year = year;
        double[] values = new double[fit.Origin - fit.Start];
        double[] reliance = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = fit.Demand[fit.Start + i] / fit.EffectAt(fit.Start + i);
            reliance[i] = Math.Min(1, fit.Season[fit.Start + i]);
        }

        smoothing = new Smoothing(values, reliance);
        plain = Array.FindAll(values, value => value >= 0);
        zeros = plain.Length - 1 - Array.FindLastIndex(plain, value => value > 0);
        recentPriceEffect = fit.PriceEffect[Math.Max(0, fit.Origin - 8)..fit.Origin].Average();
        recentSeason = Enumerable.Range(0, fit.Origin).TakeLast(4).Average(OwnSeason);
        shareSold = ShareSold(24);
        shareSoldLately = ShareSold(6);
        double[] latest = [.. plain.TakeLast(12).Order()];
        median = (latest[latest.Length / 2] + latest[(latest.Length - 1) / 2]) / 2;
    }

    /// <summary>Whether it has gone without a sale for far longer than its earlier gaps, and than chance explains.</summary>
    public bool HasStopped
    {
        get
        {
            int longest = 0;
            int sold = 0;
            for (int i = 0, run = 0; i < plain.Length - zeros; i++)
            {
                run = plain[i] > 0 ? 0 : run + 1;
                sold += plain[i] > 0 ? 1 : 0;
                longest = Math.Max(longest, run);
            }

            double chanceOfNone = 1 - (sold / (plain.Length - zeros + 2.0));
            return zeros >= Math.Max(Math.Max(6, year / 6), 3 * longest) && Math.Pow(chanceOfNone, zeros) < 1e-6;
        }
    }

    /// <summary>Periods ahead count from 1.</summary>
    public Prediction At(int ahead)
    {
        int target = fit.Origin + ahead - 1;
        double effect = fit.EffectAt(target);
        double level = smoothing.MeanAt(ahead);
        double usual = (level * fit.Unit) + Math.Pow(UsualVariation * level, 2);

        // Chance grows more slowly than the season, and a promotion's effect is itself uncertain.
        double scale = Math.Pow(fit.Season[target], 0.8) * fit.PriceEffect[target];
        double least = (1e-3 * level) + ((zeros > 0 ? 0.1 : 1e-3) * fit.Unit);
        double deviation = scale * Math.Max(Math.Sqrt(smoothing.VarianceAt(ahead, level, usual)), least);
        double mean = level * effect;
        float Departure(double other) => Limit(((other * effect) - mean) / deviation);

        float[] features = new float[Features];
        int next = 0;
        for (int method = 0; method < Smoothing.Count; method++)
        {
            features[next++] = 2 * Departure(smoothing.ForecastBy(method, ahead));
        }

        int before = target - (year * (((ahead - 1) / year) + 1));
        double lastYear = before >= 0 ? fit.Demand[before] / fit.PriceEffect[before] / fit.Season[target] : double.NaN;
        ReadOnlySpan<double> facts =
        [
            Departure(plain[^1]),
            Departure(median),
            lastYear >= 0 ? Departure(lastYear) : 0,
            lastYear >= 0 ? 0 : 1,
            Math.Log(ahead) - 1.3,
            1.0 / ahead,
            0.5 * Math.Log((mean + (0.1 * fit.Unit)) / (5 * fit.Unit)),
            Math.Log(deviation / (mean + (0.05 * deviation))),
            Math.Min(2, mean / fit.Unit) - 1,
            Math.Log(1 + zeros),
            2 * (shareSold - 1),
            2 * (shareSoldLately - shareSold),
            Math.Log(Math.Min(plain.Length, 36) / 36.0),
            (fit.Origin - fit.Start - plain.Length) / (fit.Origin - fit.Start + 4.0) * 3,
            2 * Math.Log(OwnSeason(target)),
            2 * Math.Log(recentSeason),
            2 * Math.Log(fit.PriceEffect[target] / recentPriceEffect),
            Math.Log(fit.PriceEffect[target] / fit.PriceEffect[target - 1]),
            2 * Math.Log(recentPriceEffect),
            fit.Series.Promotions is double[] promotions && target < promotions.Length && promotions[target] > 0 ? 1 : 0,
        ];
        foreach (double fact in facts)
        {
            features[next++] = Limit(fact);
        }

        return new Prediction(mean, deviation, features);
    }

    private static float Limit(double feature) => (float)Math.Clamp(feature, -LargestFeature, LargestFeature);

    /// <summary>
    /// The shared season is better known with every year, so errors of earlier origins would correct it too much.
    /// </summary>
    private double OwnSeason(int period) => fit.Season[period] / (fit.CommonSeason?[period] ?? 1);

    private double ShareSold(int periods) => plain.TakeLast(periods).Average(value => value > 0 ? 1.0 : 0);
}

/// <summary>A base forecast of one period. Its deviation is above 0.</summary>
internal sealed record Prediction(double Mean, double Deviation, float[] Features);

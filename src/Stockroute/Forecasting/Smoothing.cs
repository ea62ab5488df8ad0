namespace Stockroute.Forecasting;

/// <summary>
/// Forecasts a series that is free of season and price by exponential smoothing, fast and slow, with and without a trend. The
/// methods are weighed by their own errors from each earlier period.
/// </summary>
internal sealed class Smoothing
{
    /// <summary>Errors are measured this many periods ahead, and one.</summary>
    private const int FarAhead = 5;
    private const int PeriodsJudged = 104;
    private const double ErrorDecay = 0.97;

    /// <summary>The most that the ratio of two methods' errors is raised to.</summary>
    private const double Sharpness = 4;

    private static readonly double[] Rates = [0.8, 0.5, 0.3, 0.15, 0.07, 0.03];

    private static readonly Method[] Methods =
    [
        new(Level: 0, Prior: 0.4),
        new(Level: 1, Prior: 0.8),
        new(Level: 2, Prior: 1),
        new(Level: 3, Prior: 1.2),
        new(Level: 4, Prior: 1),
        new(Level: 5, Prior: 0.6),
        new(Level: 0, Prior: 0.3, Trend: 5, Damping: 0.98),
        new(Level: 1, Prior: 0.5, Trend: 5, Damping: 0.98),
        new(Level: 3, Prior: 0.5, Trend: 5, Damping: 0.98),
        new(Level: 2, Prior: 0.2, Trend: 3, Damping: 0.85),
        new(Level: 3, Prior: 0.3, Trend: 4, Damping: 0.95),
        new(Level: 5, Prior: 0.3, Trend: 5, Damping: 1),
    ];

    private readonly double[] levels = new double[Methods.Length];
    private readonly double[] slopes = new double[Methods.Length];
    private readonly double[] weights = new double[Methods.Length];
    private readonly double nearDispersion;
    private readonly double farDispersion;
    private readonly double evidence;

    /// <param name="values">From the first sale to the origin; NaN where unknown. The first is known.</param>
    /// <param name="reliance">By period, at most 1: a period with little demand says little of the level.</param>
    public Smoothing(ReadOnlySpan<double> values, ReadOnlySpan<double> reliance)
    {
        int count = Methods.Length;
        Span<LineSums> lines = stackalloc LineSums[Rates.Length];
        Span<double> near = stackalloc double[count];
        Span<double> far = stackalloc double[count * FarAhead];
        Span<double> errors = stackalloc double[2 * count];
        Span<double> scales = stackalloc double[2];
        var shifts = default(LevelShifts);
        int judgedFrom = Math.Max(0, values.Length - PeriodsJudged - FarAhead);
        int first = values.Length;
        for (int period = 0; period < values.Length; period++)
        {
            Span<double> due = far.Slice(period % FarAhead * count, count);
            if (!double.IsNaN(values[period]))
            {
                if (period > first)
                {
                    Judge(values[period], reliance[period], near, errors[..count], ref scales[0]);
                    Judge(
                        values[period],
                        reliance[period],
                        period >= first + FarAhead ? due : near,
                        errors[count..],
                        ref scales[1]
                    );
                    evidence = (ErrorDecay * evidence) + reliance[period];
                }

                for (int rate = 0; rate < lines.Length; rate++)
                {
                    lines[rate].Discount(1 - (Rates[rate] * reliance[period]));
                    lines[rate].Add(period, values[period], reliance[period]);
                }

                if (shifts.Add(period, values[period], reliance[period]) is int since)
                {
                    Restart(lines, values[..(period + 1)], reliance, since);
                }
            }

            if (period >= judgedFrom && lines[0].Weight > 0)
            {
                first = Math.Min(first, period);
                Update(lines, period);
                for (int method = 0; method < count; method++)
                {
                    near[method] = Math.Max(0, levels[method] + (slopes[method] * Methods[method].Damping));
                    due[method] = Math.Max(0, levels[method] + (slopes[method] * Methods[method].FarSteps));
                }
            }
        }

        Weigh(errors[..count], errors[count..]);
        for (int method = 0; method < count; method++)
        {
            nearDispersion += scales[0] > 0 ? weights[method] * errors[method] / scales[0] : 0;
            farDispersion += scales[1] > 0 ? weights[method] * errors[count + method] / scales[1] : 0;
        }
    }

    public static int Count => Methods.Length;

    /// <summary>Periods ahead count from 1.</summary>
    public double ForecastBy(int method, int ahead) =>
        Math.Max(0, levels[method] + (slopes[method] * Methods[method].Steps(ahead)));

    public double MeanAt(int ahead)
    {
        double mean = 0;
        for (int method = 0; method < weights.Length; method++)
        {
            mean += weights[method] * ForecastBy(method, ahead);
        }

        return mean;
    }

    /// <summary>For a period with this mean. While there are few errors to go by, a usual variance counts too.</summary>
    public double VarianceAt(int ahead, double mean, double usual)
    {
        double growth = Math.Clamp(farDispersion - nearDispersion, 0.02 * nearDispersion, 4 * nearDispersion) / (FarAhead - 1);
        double own = (nearDispersion + (growth * (ahead - 1))) * TaylorScale(mean);
        double doubt = 3 * Math.Exp(-evidence / 6);
        return ((evidence * own) + (doubt * usual)) / (evidence + doubt);
    }

    /// <summary>Variance grows faster than the mean, and slower than its square.</summary>
    private static double TaylorScale(double mean) => mean * Math.Sqrt(mean);

    private static void Judge(
        double value,
        double reliance,
        ReadOnlySpan<double> forecasts,
        Span<double> errors,
        ref double scale
    )
    {
        for (int method = 0; method < forecasts.Length; method++)
        {
            double error = value - forecasts[method];
            errors[method] = (ErrorDecay * errors[method]) + (reliance * error * error);
        }

        scale = (ErrorDecay * scale) + (reliance * TaylorScale((0.8 * forecasts[3]) + (0.2 * Math.Abs(value))));
    }

    /// <summary>What came before a shift says little of the level, and would pass for a trend.</summary>
    private static void Restart(Span<LineSums> lines, ReadOnlySpan<double> values, ReadOnlySpan<double> reliance, int since)
    {
        lines.Clear();
        for (int period = since; period < values.Length; period++)
        {
            for (int rate = 0; rate < lines.Length && !double.IsNaN(values[period]); rate++)
            {
                lines[rate].Discount(1 - (Rates[rate] * reliance[period]));
                lines[rate].Add(period, values[period], reliance[period]);
            }
        }
    }

    private void Update(ReadOnlySpan<LineSums> lines, int period)
    {
        for (int method = 0; method < Methods.Length; method++)
        {
            LineSums line = lines[Methods[method].Level];
            slopes[method] = Methods[method].Trend < 0 ? 0 : lines[Methods[method].Trend].Slope(ridge: 20);
            levels[method] = line.Mean + (slopes[method] * (period - line.MeanTime));
        }
    }

    private void Weigh(ReadOnlySpan<double> near, ReadOnlySpan<double> far)
    {
        double least = double.PositiveInfinity;
        for (int method = 0; method < weights.Length; method++)
        {
            least = Math.Min(least, weights[method] = near[method] + far[method] + 1e-200);
        }

        double power = Math.Min(Sharpness, evidence / 4);
        double total = 0;
        for (int method = 0; method < weights.Length; method++)
        {
            total += weights[method] = Methods[method].Prior * Math.Pow(least / weights[method], power);
        }

        for (int method = 0; method < weights.Length; method++)
        {
            weights[method] /= total;
        }
    }

    /// <summary>The rates of its level and of its trend are places in <see cref="Rates"/>; -1 is no trend.</summary>
    private sealed record Method(int Level, double Prior, int Trend = -1, double Damping = 1)
    {
        public double FarSteps { get; } = StepsOf(Damping, FarAhead);

        public double Steps(int ahead) => Trend < 0 ? 0 : StepsOf(Damping, ahead);

        private static double StepsOf(double damping, int ahead) =>
            damping == 1 ? ahead : damping * (1 - Math.Pow(damping, ahead)) / (1 - damping);
    }
}

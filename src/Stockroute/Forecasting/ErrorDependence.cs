namespace Stockroute.Forecasting;

/// <summary>How forecast errors go together, over time and between series, as backtests show.</summary>
internal sealed class ErrorDependence
{
    /// <summary>Assumed until backtests say otherwise: the correlation of one forecast's errors in different periods.</summary>
    private const double UsualPersistence = 0.15;

    /// <summary>The number of sums that this assumption, or all series' figure, is worth.</summary>
    private const double PriorSums = 30;

    /// <summary>Series are classed by sd over mean, since chance that does not persist is most of a slow mover's error.</summary>
    private static readonly double[] Variations = [0.3, 0.6, 1.2, double.PositiveInfinity];

    /// <summary>By class, and by the periods summed less 2.</summary>
    private readonly double[][] persistence;

    /// <summary>The trials of one series and origin stand together, the nearest first.</summary>
    public ErrorDependence(BacktestPoint[] trials, PeriodForecast[] forecasts)
    {
        double ErrorOf(int index) =>
            Math.Clamp((trials[index].Demand - forecasts[index].Mean) / forecasts[index].Deviation, -6, 6);
        double[] errors = [.. Enumerable.Range(0, trials.Length).Select(ErrorOf)];
        int longest = trials.Select(trial => trial.Ahead).DefaultIfEmpty().Max();
        var pairs = new PairSums[Variations.Length + 1, Math.Max(1, longest - 1)];
        for (int first = 0; first < trials.Length; first++)
        {
            double sum = 0;
            double squares = 0;
            for (int count = 1; first + count <= trials.Length && Follows(first, count); count++)
            {
                sum += errors[first + count - 1];
                squares += errors[first + count - 1] * errors[first + count - 1];
                if (count > 1)
                {
                    pairs[ClassOf(forecasts[first]), count - 2].Add(sum, squares, count);
                    pairs[Variations.Length, count - 2].Add(sum, squares, count);
                }
            }
        }

        double PersistenceOf(int kind, int length) =>
            pairs[kind, length].Correlation(prior: pairs[Variations.Length, length].Correlation(UsualPersistence));
        persistence =
        [
            .. Variations.Select(
                (_, kind) => Enumerable.Range(0, pairs.GetLength(1)).Select(length => PersistenceOf(kind, length)).ToArray()
            ),
        ];

        var across = default(PairSums);
        IEnumerable<int> nearest = Enumerable.Range(0, trials.Length).Where(index => trials[index].Ahead == 1);
        foreach (IGrouping<int, int> origin in nearest.GroupBy(index => trials[index].Origin))
        {
            across.Add(origin.Sum(index => errors[index]), origin.Sum(index => errors[index] * errors[index]), origin.Count());
        }

        Correlation = across.Plain;

        bool Follows(int first, int count) =>
            trials[first + count - 1] is var trial
            && trial.Ahead == count
            && trial.Origin == trials[first].Origin
            && trial.Series == trials[first].Series;
    }

    /// <summary>Between two series' errors in one period, on average; from 0 to 1.</summary>
    public double Correlation { get; }

    /// <summary>
    /// The factor on each period's deviation that gives a sum of this many independent periods the variance of the real sum.
    /// </summary>
    public double Widening(PeriodForecast forecast, int periods)
    {
        double[] own = persistence[ClassOf(forecast)];
        return periods < 2 ? 1 : Math.Sqrt(1 + ((periods - 1) * own[Math.Min(periods - 2, own.Length - 1)]));
    }

    private static int ClassOf(PeriodForecast forecast) =>
        Array.FindIndex(Variations, most => !(forecast.Deviation / forecast.Mean > most));

    /// <summary>The mean product of two errors in a group, over their mean square.</summary>
    private struct PairSums
    {
        private double products;
        private double variances;
        private int groups;

        public readonly double Plain => variances > 0 ? Math.Clamp(products / variances, 0, 1) : 0;

        public void Add(double sum, double squares, int count)
        {
            products += count > 1 ? ((sum * sum) - squares) / (count * (count - 1.0)) : 0;
            variances += count > 1 ? squares / count : 0;
            groups++;
        }

        public readonly double Correlation(double prior) => ((groups * Plain) + (PriorSums * prior)) / (groups + PriorSums);
    }
}

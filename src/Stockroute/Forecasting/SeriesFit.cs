namespace Stockroute.Forecasting;

/// <summary>
/// A series as it is known at an origin, split into a level, a season and the effect of prices, whose product is its demand.
/// </summary>
internal sealed class SeriesFit
{
    public SeriesFit(SalesSeries series, int origin, int horizon)
    {
        Series = series;
        Demand = series.Sales[..origin];
        int first = Array.FindIndex(Demand, sales => sales > 0);
        Start = first < 0 ? origin : first;
        Demand.AsSpan(..Start).Fill(double.NaN);
        Level = new double[origin];
        Season = new double[origin + horizon];
        PriceEffect = new double[origin + horizon];
        Array.Fill(Season, 1);
        Array.Fill(PriceEffect, 1);
        double total = 0;
        int sold = 0;
        foreach (double sales in Demand)
        {
            Known += sales >= 0 ? 1 : 0;
            sold += sales > 0 ? 1 : 0;
            total += sales > 0 ? sales : 0;
            IsCounted &= !(sales > 0) || sales == Math.Floor(sales);
        }

        Unit = IsCounted ? 1 : 0.02 * total / sold;
    }

    public SalesSeries Series { get; }

    public int Origin => Demand.Length;

    /// <summary>The period of the first sale. Zeros before it say only that the item was not yet listed.</summary>
    public int Start { get; }

    /// <summary>Periods with a figure, from the start on.</summary>
    public int Known { get; }

    /// <summary>Whether it sells in whole units.</summary>
    public bool IsCounted { get; } = true;

    /// <summary>The least amount that matters.</summary>
    public double Unit { get; }

    /// <summary>The sales, with outliers cut back and stock-outs made up; NaN where unknown.</summary>
    public double[] Demand { get; }

    public double[] Level { get; }

    /// <summary>Through the horizon too, as is the price effect.</summary>
    public double[] Season { get; }

    /// <summary>The part of it that all series share; null if no season was fitted.</summary>
    public double[]? CommonSeason { get; set; }

    public double[] PriceEffect { get; }

    public int Outliers { get; set; }

    public double EffectAt(int period) => Season[period] * PriceEffect[period];

    /// <summary>
    /// A moving average of demand without its effects. Near the ends the window stays whole, and may follow a trend.
    /// </summary>
    public void FitLevel(int window, bool followsTrend)
    {
        var sums = default(LineSums);
        int from = Start;
        int to = Start;
        for (int period = Start; period < Origin; period++)
        {
            int first = Math.Max(Start, Math.Min(period - (window / 2), Origin - window));
            for (; to < Math.Min(Origin, first + window); to++)
            {
                Add(to, 1);
            }

            for (; from < first; from++)
            {
                Add(from, -1);
            }

            double mean = sums.Weight > 1e-6 ? Math.Max(0, sums.Mean) : 0;
            double trend = followsTrend && mean > 0 ? sums.Slope(ridge: 1) * (period - sums.MeanTime) : 0;
            Level[period] = mean > 1e-6 * Unit ? mean + Math.Clamp(trend, -0.5 * mean, mean) : 0;
        }

        void Add(int period, double sign)
        {
            if (Demand[period] >= 0)
            {
                sums.Add(period, Demand[period] / EffectAt(period), sign * Season[period]);
            }
        }
    }
}

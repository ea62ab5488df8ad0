using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting;

/// <summary>The distribution of one period's demand. Its deciles run from p10 to p90.</summary>
internal sealed record PeriodForecast(double Mean, double Deviation, double[] Deciles)
{
    public const int DecileCount = 9;

    public static PeriodForecast None { get; } = new(0, 0, new double[DecileCount]);

    public static double ShareOf(int decile) => (decile + 1) / 10.0;

    /// <summary>The quantile loss, doubled so that at the median it is the absolute error.</summary>
    public static double LossAt(int decile, double value, double demand) =>
        2 * (demand - value) * (ShareOf(decile) - (demand < value ? 1 : 0));

    /// <summary>The mean over the deciles.</summary>
    public double LossOn(double demand)
    {
        double sum = 0;
        for (int decile = 0; decile < DecileCount; decile++)
        {
            sum += LossAt(decile, Deciles[decile], demand);
        }

        return sum / DecileCount;
    }
}

internal enum SeriesState
{
    Usual,

    /// <summary>Too few periods to test any method on, so it gets their mean and a wide range.</summary>
    Short,
    NeverSold,
    Stopped,
}

/// <summary>One series' forecast.</summary>
/// <param name="Series">Its history.</param>
/// <param name="State">Says if it got a fallback.</param>
/// <param name="Periods">From the first after the history.</param>
internal sealed record SeriesForecast(SalesSeries Series, SeriesState State, PeriodForecast[] Periods)
{
    public bool IsCounted { get; init; }

    /// <summary>The least amount that matters.</summary>
    public double Unit { get; init; }

    public int Outliers { get; init; }

    public BacktestScore Backtest { get; init; }

    /// <summary>What was forecast for the last periods of the history, from before them.</summary>
    public PeriodForecast[] HeldOut { get; init; } = [];

    /// <summary>Null if the history has no prices for it.</summary>
    public PriceResponse? PriceResponse { get; init; }
}

/// <summary>Forecasts of every series of a history, for the periods after it.</summary>
internal sealed record Forecast(SalesHistory History, IReadOnlyList<SeriesForecast> Series, ErrorDependence Dependence)
{
    /// <summary>Starts with the first period that is forecast.</summary>
    public PeriodCalendar Calendar => History.Calendar.From(History.Periods);

    public BacktestScore Backtest => Series.Aggregate(default(BacktestScore), (sum, series) => sum + series.Backtest);

    /// <summary>The last periods of the history, on which the backtest is scored.</summary>
    public int HeldOutPeriods { get; init; }

    public int Periods => Series[0].Periods.Length;

    /// <summary>Without the periods from a day on.</summary>
    public Forecast Before(DateOnly day) =>
        this with
        {
            Series = [.. Series.Select(series => series with { Periods = [.. series.Periods.Take(Calendar.PeriodOf(day))] })],
        };
}

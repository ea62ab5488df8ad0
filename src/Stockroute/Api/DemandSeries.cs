using Stockroute.Forecasting;
using Stockroute.Tables.Spellings;

namespace Stockroute;

/// <summary>The forecast of one product at one site.</summary>
public sealed class DemandSeries
{
    private readonly SeriesForecast series;

    internal DemandSeries(SeriesForecast series, PeriodCalendar calendar)
    {
        this.series = series;
        DemandLine? LineOf(int period) => series.PriceResponse?.Lines.ElementAtOrDefault(period);
        Periods = [.. series.Periods.Select((own, period) => new PeriodDemand(calendar.StartOf(period), own, LineOf(period)))];
    }

    /// <summary>Empty if the history names none.</summary>
    public string Site => series.Series.Site;

    /// <summary>Empty if the history names none.</summary>
    public string Product => series.Series.Product;

    /// <summary>From the first after the history.</summary>
    public IReadOnlyList<PeriodDemand> Periods { get; }

    /// <summary>Of this series alone.</summary>
    public ForecastAccuracy Accuracy => new(series.Backtest);

    /// <summary>The standard error of the price slope, as a share of it; null if no slope was fitted.</summary>
    public double? PriceSlopeError =>
        series.PriceResponse is { Finding: PriceFinding.Fitted } fitted ? fitted.RelativeError : null;
}

/// <summary>The distribution of demand in one period.</summary>
public sealed class PeriodDemand
{
    private readonly PeriodForecast forecast;
    private readonly DemandLine? line;

    internal PeriodDemand(DateOnly date, PeriodForecast forecast, DemandLine? line)
    {
        Date = date;
        this.forecast = forecast;
        this.line = line;
    }

    /// <summary>The period's first day.</summary>
    public DateOnly Date { get; }

    /// <summary>At the planned price, or else the usual one.</summary>
    public double Mean => forecast.Mean;

    /// <summary>Of this period alone.</summary>
    public double StandardDeviation => forecast.Deviation;

    /// <summary>The nine from p10 to p90.</summary>
    public IReadOnlyList<double> Deciles => Array.AsReadOnly(forecast.Deciles);

    /// <summary>The mean sales at a price of 0; null if no price response was fitted.</summary>
    public double? MarketSize => line?.Size;

    /// <summary>The fall in price for each further unit sold; null if no price response was fitted.</summary>
    public double? PriceSlope => line?.Slope;
}

using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Forecasting;
using Stockroute.Tables.Spellings;

namespace Stockroute;

/// <summary>The distribution of demand for each site, product and period, from a sales history.</summary>
public sealed class SalesForecast
{
    private readonly Forecast forecast;

    internal SalesForecast(Forecast forecast, IReadOnlyList<string> warnings)
    {
        this.forecast = forecast;
        Warnings = warnings;
        Series = [.. forecast.Series.Select(series => new DemandSeries(series, forecast.Calendar))];
    }

    /// <summary>In the order of the history.</summary>
    public IReadOnlyList<DemandSeries> Series { get; }

    /// <summary>Over all series.</summary>
    public ForecastAccuracy Accuracy => new(forecast.Backtest);

    /// <summary>How closely two series' errors move together, from 0 to 1.</summary>
    public double DemandCorrelation => forecast.Dependence.Correlation;

    /// <summary>What was assumed of the history, and the series that got a fallback.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Forecasts the periods after the last sale in a file, or in a case's table <c>history</c>.</summary>
    /// <exception cref="InvalidCaseException">The history has faults.</exception>
    public static SalesForecast Load(
        string path,
        int periods,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Of(HistoryInput.Read(path, (options ?? new()).ToRequest()), periods, cancellationToken);

    /// <summary>The same for a table with the columns of a history.</summary>
    /// <exception cref="InvalidCaseException">The history has faults.</exception>
    public static SalesForecast Of(
        InputTable history,
        int periods,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Of(HistoryInput.Read(history.ToFile(new Conventions()), (options ?? new()).ToRequest()), periods, cancellationToken);

    private static SalesForecast Of(HistoryInput input, int periods, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(periods, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(periods, HistoryInput.MostPeriods);
        Forecast forecast = input.Forecast(periods, Environment.ProcessorCount, cancellation);
        return new SalesForecast(forecast, [.. input.Notices, .. input.WarningsOn(forecast)]);
    }
}

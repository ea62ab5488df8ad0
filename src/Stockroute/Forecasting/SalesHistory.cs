using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting;

/// <summary>What one product sold at one site, by period.</summary>
/// <param name="Site">Empty if the history names none.</param>
/// <param name="Product">Empty if the history names none.</param>
/// <param name="Sales">Never negative; NaN where it is not known.</param>
internal sealed record SalesSeries(string Site, string Product, double[] Sales)
{
    /// <summary>Where demand was at least the sales; null if it never ran out.</summary>
    public bool[]? IsStockOut { get; init; }

    /// <summary>NaN where none is given. They go on past the sales as far as they are planned.</summary>
    public double[]? Prices { get; init; }

    /// <summary>0 for none. They too go on as far as they are planned.</summary>
    public double[]? Promotions { get; init; }

    public string Name =>
        Site == "" || Product == "" ? (Site + Product is { Length: > 0 } only ? only : "the sales") : $"{Product} at {Site}";
}

/// <summary>Sales over the first <paramref name="Periods"/> periods of a calendar.</summary>
internal sealed record SalesHistory(PeriodCalendar Calendar, int Periods, IReadOnlyList<SalesSeries> Series)
{
    /// <summary>As it stood when a period began. Prices and promotions stay, since they are planned ahead.</summary>
    public SalesHistory Before(int period)
    {
        int kept = Math.Clamp(period, 0, Periods);
        SalesSeries Cut(SalesSeries series) =>
            series with
            {
                Sales = series.Sales[..kept],
                IsStockOut = series.IsStockOut?[..kept],
            };
        return kept == Periods ? this : new SalesHistory(Calendar, kept, [.. Series.Select(Cut)]);
    }
}

namespace Stockroute.Cases;

/// <summary>What a case rests on beside its own files. A policy keeps it, so that its case can be made again as it was.</summary>
internal sealed record CaseBasis
{
    /// <summary>The first day, if the settings did not give it.</summary>
    public DateOnly? Start { get; init; }

    /// <summary>The scenario of the period before the first, if a state gave it.</summary>
    public string? After { get; init; }

    /// <summary>Null if the case starts from its own stock.</summary>
    public IReadOnlyList<Holding>? Holdings { get; init; }

    /// <summary>Null if no cell says forecast.</summary>
    public IReadOnlyList<ForecastDemand>? Forecasts { get; init; }

    /// <summary>Between the forecasts' errors.</summary>
    public double Correlation { get; init; }

    public bool IsEmpty => Start is null && After is null && Holdings is null && Forecasts is null;
}

/// <summary>Policy files hold these numbers.</summary>
internal enum DemandShape
{
    Gamma = 0,
    Poisson = 1,
    NegativeBinomial = 2,
}

/// <summary>What takes the place of a cell that says forecast.</summary>
/// <param name="Period">From 0.</param>
/// <param name="Point">The site and product.</param>
/// <param name="IsForMarketSize">Whether the cell is a market size, and not a quantity.</param>
/// <param name="Shape">Of the distribution. Without a deviation it is just the mean.</param>
/// <param name="Mean">Of the market size if there is a slope, and otherwise of the quantity.</param>
/// <param name="Deviation">Of the same.</param>
internal sealed record ForecastDemand(
    int Period,
    SiteProduct Point,
    bool IsForMarketSize,
    DemandShape Shape,
    double Mean,
    double Deviation
)
{
    /// <summary>
    /// 0 if none could be fitted. The market then sells a quantity at the least price, which is also the greatest.
    /// </summary>
    public double Slope { get; init; }

    public double MinPrice { get; init; }

    public double MaxPrice { get; init; }
}

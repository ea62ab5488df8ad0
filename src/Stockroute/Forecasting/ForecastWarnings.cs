namespace Stockroute.Forecasting;

/// <summary>Names the series that could not be forecast in the usual way, and says what they got.</summary>
internal static class ForecastWarnings
{
    private const int MostNamed = 20;

    public static string List(IReadOnlyList<string> names) =>
        string.Join("; ", names.Take(MostNamed)) + (names.Count > MostNamed ? $"; and {names.Count - MostNamed} more" : "");

    /// <summary>Null for the usual state.</summary>
    public static string? NoteOn(SeriesState state) =>
        state switch
        {
            SeriesState.Short => $"too short a history, under {Forecaster.FewestPeriods} periods, "
                + "so the forecast is a plain mean with a wide range",
            SeriesState.NeverSold => "no sales yet, so the forecast is 0",
            SeriesState.Stopped => "no sales for so long that it looks discontinued, so the forecast is 0",
            _ => null,
        };

    /// <summary>Null if a slope was fitted.</summary>
    public static string? NoteOn(PriceFinding? finding) =>
        finding switch
        {
            PriceFinding.HardlyVaried => "the price hardly varied, so no price response is fitted",
            PriceFinding.WrongSign => "sales rose with the price, which is the wrong sign, so no price response is fitted",
            PriceFinding.Unclear => "sales show no clear slope in the price, so no price response is fitted",
            _ => null,
        };

    public static IEnumerable<string> OfFallbacks(IEnumerable<SeriesForecast> series) => Of(series, own => NoteOn(own.State), "");

    public static IEnumerable<string> OfPrices(IEnumerable<SeriesForecast> series, string? consequence = null) =>
        Of(series, own => NoteOn(own.PriceResponse?.Finding), consequence is null ? "" : $", and {consequence}");

    private static IEnumerable<string> Of(
        IEnumerable<SeriesForecast> series,
        Func<SeriesForecast, string?> noteOn,
        string more
    ) =>
        from own in series
        where noteOn(own) is not null
        group own.Series.Name by noteOn(own) into alike
        select $"{alike.Key}{more}: {List([.. alike])}";
}

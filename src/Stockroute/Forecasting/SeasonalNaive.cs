namespace Stockroute.Forecasting;

/// <summary>
/// The yardstick: what sold a season earlier, or else last. Its range is that of its own past errors, so that it too has deciles.
/// </summary>
internal sealed class SeasonalNaive
{
    private readonly SeriesFit fit;
    private readonly int season;
    private readonly double[] errors;

    public SeasonalNaive(SeriesFit fit, int season)
    {
        this.fit = fit;
        this.season = season;
        double[] sales = fit.Series.Sales;
        int lag = fit.Origin - fit.Start >= season + 4 ? season : 1;
        IEnumerable<int> periods = Enumerable.Range(fit.Start + lag, Math.Max(0, fit.Origin - fit.Start - lag));
        double[] sizes =
        [
            .. periods.Select(period => Math.Abs(sales[period] - sales[period - lag])).Where(double.IsFinite).Order(),
        ];
        errors = new double[PeriodForecast.DecileCount];
        for (int decile = 0; decile < errors.Length && sizes.Length > 0; decile++)
        {
            double signed = (2 * PeriodForecast.ShareOf(decile)) - 1;
            errors[decile] = Math.Sign(Math.Round(signed, 6)) * sizes[(int)(Math.Abs(signed) * sizes.Length)];
        }
    }

    /// <summary>Periods ahead count from 1.</summary>
    public PeriodForecast At(int ahead)
    {
        double[] sales = fit.Series.Sales;
        int before = fit.Origin + ahead - 1 - (season * (((ahead - 1) / season) + 1));
        double value =
            before >= fit.Start && sales[before] >= 0
                ? sales[before]
                : sales[Array.FindLastIndex(sales, fit.Origin - 1, known => known >= 0)];
        return new PeriodForecast(value, 0, Array.ConvertAll(errors, error => Math.Max(0, value + error)));
    }
}

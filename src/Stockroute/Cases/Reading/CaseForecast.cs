using System.Globalization;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Forecasting;
using Stockroute.Tables;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>Forecasts the markets whose cells ask for it, from the sales before the case's start.</summary>
internal sealed class CaseForecast(Case outline, ScenarioOutline[][] scenarios, CaseHistory history, Findings findings)
{
    /// <summary>Below this a correlation is more likely noise, and changes no plan.</summary>
    private const double LeastCorrelation = 0.03;

    /// <summary>Above this mean, whole units no longer matter.</summary>
    private const double SlowMover = 20;
    private const int LongestGap = 200;

    private readonly PeriodCalendar calendar = outline.Settings.Calendar!;

    /// <summary>Once it is made.</summary>
    public Forecast? Forecast { get; private set; }

    private string File => history.Rows.Table.File;

    /// <summary>
    /// By point, the place of its series in a history. A history may leave out the site or the product if there is but one.
    /// </summary>
    public static Dictionary<SiteProduct, int> Match(Case @case, IReadOnlyList<SiteProduct> points, SalesHistory history)
    {
        var series = history
            .Series.Index()
            .ToDictionary(own => KeyValuePair.Create(own.Item.Site, own.Item.Product), own => own.Index);
        bool namesSites = history.Series[0].Site != "" || points.DistinctBy(point => point.Site).Count() > 1;
        bool namesProducts = history.Series[0].Product != "" || points.DistinctBy(point => point.Product).Count() > 1;
        int IndexOf(SiteProduct point) =>
            series.GetValueOrDefault(
                new(namesSites ? @case.Sites[point.Site].Name : "", namesProducts ? @case.Products[point.Product].Name : ""),
                -1
            );
        return points.Where(point => IndexOf(point) >= 0).ToDictionary(point => point, IndexOf);
    }

    /// <exception cref="InvalidCaseException">The history does not fit the case.</exception>
    public CaseBasis Make(CaseOptions options)
    {
        CellAt[] cells = [.. Cells(CaseFormat.Quantity).Concat(Cells(CaseFormat.MarketSize)).Distinct()];
        SiteProduct[] points = [.. cells.Select(cell => cell.Point).Distinct()];
        Dictionary<SiteProduct, int> seriesOf = Match(outline, points, history.Sales);
        int start = history.Sales.Calendar.PeriodOf(calendar.Start);
        int gap = Math.Max(0, start - history.Sales.Periods);
        CheckFit(points, seriesOf, start, gap);

        Forecast = Forecaster.Run(history.Sales.Before(start), gap + scenarios.Length, options.Threads, options.Cancellation);
        var routes = new SupplyRoutes(outline, scenarios, atLeastCost: false);
        CellAt[] matched = Array.FindAll(cells, cell => seriesOf.ContainsKey(cell.Point));
        SeriesForecast[] SeriesOf(IEnumerable<CellAt> some) =>
            [.. some.Select(cell => seriesOf[cell.Point]).Distinct().Select(index => Forecast.Series[index])];
        SeriesForecast[] priced = SeriesOf(matched.Where(cell => cell.IsMarketSize));
        RequirePrices(priced);
        foreach (
            string warning in ForecastWarnings
                .OfFallbacks(SeriesOf(matched))
                .Concat(ForecastWarnings.OfPrices(priced, "the plan keeps the planned or usual price"))
        )
        {
            findings.Warn(File, warning);
        }

        return options.Basis with
        {
            Forecasts =
            [
                .. matched.Select(cell => DemandOf(cell, Forecast.Series[seriesOf[cell.Point]], gap + cell.Period, routes)),
            ],
            Correlation = Forecast.Dependence.Correlation < LeastCorrelation ? 0 : Math.Round(Forecast.Dependence.Correlation, 2),
        };
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private IEnumerable<CellAt> Cells(ScenarioNumber column) =>
        from period in Enumerable.Range(0, scenarios.Length)
        from scenario in scenarios[period]
        from cell in ForecastCells.In(scenario, column)
        select new CellAt(period, new SiteProduct(cell.Place, cell.Product), column == CaseFormat.MarketSize);

    private void CheckFit(SiteProduct[] points, Dictionary<SiteProduct, int> seriesOf, int start, int gap)
    {
        string NameOf(SiteProduct point) => $"{outline.Products[point.Product].Name} at {outline.Sites[point.Site].Name}";
        SalesHistory sales = history.Sales;
        string day = PeriodCalendar.Text(calendar.Start);
        string behind = $"the sales end {gap} {calendar.Noun}{(gap == 1 ? "" : "s")} before the plan starts on {day}";
        if (seriesOf.Count == 0 && points.Length > 0)
        {
            string needs = sales.Series[0].Site == "" ? "; with several markets, it needs a column site" : "";
            findings.Fault(
                File,
                null,
                null,
                $"it has none of what is to be forecast, such as {NameOf(points[0])}; its first is {sales.Series[0].Name}{needs}"
            );
        }
        else if (start <= 0 || gap > LongestGap)
        {
            findings.Fault(File, null, "date", start <= 0 ? $"no sales come before the plan starts on {day}" : behind);
        }

        findings.ThrowIfFaulty();
        string[] unsold = [.. points.Where(point => !seriesOf.ContainsKey(point)).Select(NameOf)];
        if (unsold.Length > 0)
        {
            findings.Warn(File, $"it has no rows for these, so no demand is planned: {ForecastWarnings.List(unsold)}");
        }

        string[] unused =
        [
            .. Enumerable.Range(0, sales.Series.Count).Except(seriesOf.Values).Select(index => sales.Series[index].Name),
        ];
        if (unused.Length > 0)
        {
            findings.Notice(
                File,
                $"no cell says forecast for these, so they only inform the others: {ForecastWarnings.List(unused)}"
            );
        }

        if (gap > 0)
        {
            findings.Warn(File, $"{behind}, so the forecast is less sure than it could be");
        }
        else if (start < sales.Periods)
        {
            findings.Notice(File, $"the sales from {day} on are not used, since the plan starts then");
        }
    }

    private void RequirePrices(SeriesForecast[] priced)
    {
        string[] unpriced = [.. priced.Where(series => series.PriceResponse is null).Select(series => series.Series.Name)];
        if (unpriced.Length > 0)
        {
            findings.Fault(
                File,
                null,
                "price",
                $"a market_size is forecast from prices, and these have none: {ForecastWarnings.List(unpriced)}"
            );
            throw findings.ToException();
        }
    }

    private ForecastDemand DemandOf(CellAt cell, SeriesForecast series, int ahead, SupplyRoutes routes)
    {
        // Stock at the market covers its own lead time and stock upstream the whole, so errors are summed over a time between.
        (int site, int product) = cell.Point;
        int summed =
            ((routes.LeadTo(site, product) + routes.LeadFromStock(site, product)) / 2)
            + (outline.Settings.Timing == Timing.BeforeDemand ? 1 : 0);
        PeriodForecast own = series.Periods[ahead];
        double widening = Forecast!.Dependence.Widening(own, summed);
        if (cell.IsMarketSize && series.PriceResponse is { Finding: PriceFinding.Fitted } response)
        {
            DemandLine line = response.Lines[ahead];
            return new ForecastDemand(
                cell.Period,
                cell.Point,
                true,
                DemandShape.Gamma,
                Rounded(line.Size),
                Rounded(widening * line.Deviation)
            )
            {
                Slope = Rounded(line.Slope),
                MinPrice = response.LowestPrice,
                MaxPrice = response.HighestPrice,
            };
        }

        double mean = own.Mean < 1e-4 * series.Unit ? 0 : Rounded(own.Mean);
        double deviation = mean > 0 ? Rounded(widening * own.Deviation) : 0;
        double dispersion = series.IsCounted && mean < SlowMover ? deviation * deviation / mean : 0;
        DemandShape shape =
            dispersion > 1.05 ? DemandShape.NegativeBinomial
            : dispersion > 0.7 ? DemandShape.Poisson
            : DemandShape.Gamma;
        double price = cell.IsMarketSize ? series.PriceResponse!.Prices[ahead] : 0;
        return new ForecastDemand(cell.Period, cell.Point, cell.IsMarketSize, shape, mean, deviation)
        {
            MinPrice = price,
            MaxPrice = price,
        };
    }

    private readonly record struct CellAt(int Period, SiteProduct Point, bool IsMarketSize);
}

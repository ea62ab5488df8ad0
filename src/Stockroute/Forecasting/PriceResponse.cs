using MathNet.Numerics.Distributions;

namespace Stockroute.Forecasting;

internal enum PriceFinding
{
    Fitted,
    HardlyVaried,
    WrongSign,
    Unclear,
}

/// <summary>A period's straight demand line: price = slope x (size - sales).</summary>
/// <param name="Size">The mean sales at a price of 0.</param>
/// <param name="Deviation">Of the size, as far as it matters within the prices that were seen.</param>
/// <param name="Slope">The fall in price for each further unit.</param>
internal sealed record DemandLine(double Size, double Deviation, double Slope);

/// <summary>How a series' sales answer to its price, between the lowest and the highest that were seen.</summary>
internal sealed record PriceResponse(PriceFinding Finding, double LowestPrice, double HighestPrice)
{
    /// <summary>Prices whose sd is below this share of their mean cannot show a slope.</summary>
    private const double LeastVariation = 0.01;
    private const int FewestPeriods = 8;
    private const int Window = 26;

    /// <summary>By period of the forecast; empty unless it was fitted.</summary>
    public DemandLine[] Lines { get; init; } = [];

    /// <summary>By period of the forecast: the planned price, or the usual one of late.</summary>
    public double[] Prices { get; init; } = [];

    /// <summary>The standard error of the slope, as a share of it.</summary>
    public double RelativeError { get; init; }

    /// <summary>The mean of those that were seen. The line is best known there.</summary>
    public double MeanPrice { get; init; }

    /// <summary>Null if the series has no prices.</summary>
    public static PriceResponse? Of(SeriesFit fit)
    {
        double[] given = fit.Series.Prices ?? [];
        int[] priced = [.. Enumerable.Range(0, Math.Min(fit.Origin, given.Length)).Where(period => given[period] > 0)];
        if (priced.Length == 0)
        {
            return null;
        }

        double[] prices = PriceEffects.PricesOf(fit);
        var response = new PriceResponse(
            PriceFinding.HardlyVaried,
            priced.Min(period => given[period]),
            priced.Max(period => given[period])
        )
        {
            Prices = prices[fit.Origin..],
            MeanPrice = priced.Average(period => given[period]),
        };
        int[] known = Array.FindAll(priced, period => fit.Demand[period] >= 0 && fit.Series.IsStockOut?[period] != true);
        return known.Length < FewestPeriods ? response : response.Fit(fit, known, prices);
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private static double[] Less(double[] values, double factor, double[] others) =>
        [.. values.Zip(others, (a, b) => a - (factor * b))];

    private static double SlopeOn(double[] values, double[] input) =>
        Dot(input, input) > 1e-9 ? Dot(values, input) / Dot(input, input) : 0;

    /// <summary>
    /// Least squares on departures from a moving average, once the promotions' share is taken out of both sides.
    /// </summary>
    private PriceResponse Fit(SeriesFit fit, int[] known, double[] prices)
    {
        double[] Centred(Func<int, double> read) => MovingAverage.Departures([.. known.Select(read)], Window);
        double[] planned = PriceEffects.PromotionsOf(fit);
        double[] promotions = Centred(period => planned[period]);
        double[] allSales = Centred(period => fit.Demand[period] / fit.Season[period]);
        double[] allPrices = Centred(period => prices[period]);
        double[] sales = Less(allSales, SlopeOn(allSales, promotions), promotions);
        double[] price = Less(allPrices, SlopeOn(allPrices, promotions), promotions);
        double squares = Dot(price, price);
        if (Math.Sqrt(squares / known.Length) < LeastVariation * MeanPrice)
        {
            return this;
        }

        double fall = -Dot(sales, price) / squares;
        double[] errors = Less(sales, -fall, price);
        double freedom = known.Length - 2 - Math.Max(1, (double)known.Length / Window);
        double error = Math.Sqrt(Dot(errors, errors) / freedom / squares);
        if (fall <= StudentT.InvCDF(0, 1, freedom, 0.99) * error)
        {
            return this with { Finding = fall < -error ? PriceFinding.WrongSign : PriceFinding.Unclear };
        }

        // What would have sold at the mean price, with no promotion, is forecast like any other series.
        double lift = SlopeOn(Less(allSales, -fall, allPrices), promotions);
        double AtMeanPrice(int period) =>
            (fit.Demand[period] / fit.Season[period]) + (fall * (prices[period] - MeanPrice)) - (lift * planned[period]);
        int[] periods = [.. Enumerable.Range(known[0], fit.Origin - known[0])];
        var smoothing = new Smoothing(
            [.. periods.Select(AtMeanPrice)],
            [.. periods.Select(period => Math.Min(1, fit.Season[period]))]
        );
        double doubt = error * (HighestPrice - LowestPrice) / 4;
        DemandLine LineAt(int period)
        {
            int ahead = period - fit.Origin + 1;
            double level = smoothing.MeanAt(ahead);
            double variance = smoothing.VarianceAt(ahead, level, usual: Dot(errors, errors) / freedom) + (doubt * doubt);
            double size = Math.Max(0, level + (lift * planned[period])) + (fall * MeanPrice);
            return new DemandLine(
                size * fit.Season[period],
                Math.Sqrt(variance) * fit.Season[period],
                1 / (fall * fit.Season[period])
            );
        }

        return this with
        {
            Finding = PriceFinding.Fitted,
            Lines = [.. Enumerable.Range(fit.Origin, fit.Season.Length - fit.Origin).Select(LineAt)],
            RelativeError = error / fall,
        };
    }
}

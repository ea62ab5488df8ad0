using Stockroute.Distributions;

namespace Stockroute.Forecasting;

/// <summary>Turns sales into the demand that a forecast should learn from.</summary>
internal static class Cleaning
{
    /// <summary>In robust standard deviations from the neighbours' median.</summary>
    private const double OutlierDistance = 5;
    private const int Neighbours = 4;
    private const int StockOutRounds = 6;
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>
    /// Sales far above all others, and above the same time in other years, would distort the seasons themselves.
    /// </summary>
    public static void CutGrossOutliers(SeriesFit fit, int year)
    {
        const int FewestSales = 8;
        double Plain(int period) =>
            period >= 0 && period < fit.Origin && fit.Demand[period] > 0 ? fit.Demand[period] / fit.PriceEffect[period] : 0;
        Span<double> sold = fit.Origin <= 512 ? stackalloc double[fit.Origin] : new double[fit.Origin];
        int count = 0;
        for (int period = fit.Start; period < fit.Origin; period++)
        {
            sold[count] = Plain(period);
            count += sold[count] > 0 ? 1 : 0;
        }

        if (count < FewestSales)
        {
            return;
        }

        sold[..count].Sort();
        double high = sold[count * 9 / 10 - 1] + fit.Unit;
        for (int period = fit.Start; period < fit.Origin; period++)
        {
            if (Plain(period) > 5 * high)
            {
                int[] alike = [-year - 1, -year, -year + 1, -1, 1, year - 1, year, year + 1];
                int at = period;
                double usual = Math.Max(high, alike.Max(offset => Plain(at + offset)));
                if (Plain(period) > 5 * usual)
                {
                    fit.Demand[period] = 1.5 * usual * fit.PriceEffect[period];
                    fit.Outliers++;
                }
            }
        }
    }

    /// <summary>A slow mover's lumps are its demand, and so is a jump that lasts, so neither is cut.</summary>
    public static void CutOutliers(SeriesFit fit)
    {
        int[] known = [.. Enumerable.Range(fit.Start, fit.Origin - fit.Start).Where(period => fit.Demand[period] >= 0)];
        double[] plain = Array.ConvertAll(known, period => fit.Demand[period] / fit.EffectAt(period));
        if (known.Length <= 3 * Neighbours || plain.Count(value => value == 0) > 0.2 * known.Length)
        {
            return;
        }

        double[] medians = new double[known.Length];
        double[] distances = new double[known.Length];
        Span<double> near = stackalloc double[(2 * Neighbours) + 1];
        for (int i = 0; i < known.Length; i++)
        {
            plain.AsSpan(Math.Clamp(i - Neighbours, 0, known.Length - near.Length), near.Length).CopyTo(near);
            near.Sort();
            medians[i] = near[Neighbours];
            distances[i] = Math.Abs(plain[i] - medians[i]) / (medians[i] + fit.Unit);
        }

        // Three quarters of a normal distribution lie within 1.15 standard deviations.
        double spread = Math.Max(0.02, distances.Order().ElementAt(3 * known.Length / 4) / 1.15);
        bool IsFar(int i) => i >= 0 && i < known.Length && distances[i] > OutlierDistance * Math.Max(spread, Counting(i));
        double Counting(int i) => Math.Sqrt(fit.Unit / (fit.Unit + (medians[i] * fit.EffectAt(known[i]))));
        for (int i = 0; i < known.Length; i++)
        {
            if (IsFar(i) && !IsFar(i - 1) && !IsFar(i + 1))
            {
                double kept = 3 * Math.Max(spread, Counting(i)) * (medians[i] + fit.Unit);
                fit.Demand[known[i]] = Math.Clamp(plain[i], medians[i] - kept, medians[i] + kept) * fit.EffectAt(known[i]);
                fit.Outliers++;
            }
        }
    }

    /// <summary>
    /// Where it sold out, demand is drawn from the part of its distribution above the sales, and that distribution is fitted
    /// again. Evenly spread draws keep the variance, which their mean would lose.
    /// </summary>
    public static void MakeUpStockOuts(SeriesFit fit, int window)
    {
        int[] periods = fit.Series.IsStockOut is bool[] isOut
            ? [.. Enumerable.Range(fit.Start, fit.Origin - fit.Start).Where(period => isOut[period] && fit.Demand[period] >= 0)]
            : [];
        for (int round = 0; round < StockOutRounds && periods.Length > 0; round++)
        {
            if (round == 0 && periods.Length < 0.8 * fit.Known)
            {
                Array.ForEach(periods, period => fit.Demand[period] = double.NaN);
            }

            fit.FitLevel(window, followsTrend: false);
            double dispersion = DispersionOf(fit);
            foreach ((int index, int period) in periods.Index())
            {
                double mean = fit.Level[period] * fit.EffectAt(period);
                double deviation = Math.Sqrt(dispersion * mean) + 1e-9;
                double sales = fit.Series.Sales[period];
                double above =
                    NormalScore.ShareBelow((mean - sales) / deviation) * (0.02 + (0.96 * ((0.5 + (index * GoldenRatio)) % 1)));
                fit.Demand[period] = above > 1e-9 ? Math.Max(sales, mean - (deviation * NormalScore.Of(above))) : sales;
            }
        }
    }

    /// <summary>Variance over mean.</summary>
    private static double DispersionOf(SeriesFit fit)
    {
        double squares = 0;
        double total = 0;
        for (int period = fit.Start; period < fit.Origin; period++)
        {
            double mean = fit.Level[period] * fit.EffectAt(period);
            squares += fit.Demand[period] >= 0 ? Math.Pow(fit.Demand[period] - mean, 2) : 0;
            total += fit.Demand[period] >= 0 ? mean : 0;
        }

        return total > 0 ? squares / total : 0;
    }
}

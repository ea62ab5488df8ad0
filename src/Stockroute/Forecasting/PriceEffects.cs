using MathNet.Numerics.LinearAlgebra;

namespace Stockroute.Forecasting;

/// <summary>
/// Regresses log sales on price and promotion: a series' own, its last period's, and those of the site's other products. Each
/// series' coefficients are drawn to its product's, and those to all products'.
/// </summary>
internal sealed class PriceEffects
{
    private const int Terms = 5;
    private const int RecentPrices = 8;

    /// <summary>In log sales. A plan far outside what was seen is not extrapolated further.</summary>
    private const double LargestEffect = 3;

    /// <summary>The prior standard deviations of the terms: overall, of a product, and of a series.</summary>
    private static readonly double[][] Priors =
    [
        [2, 1, 0.3, 0.3, 0.2],
        [0.8, 0.3, 0.2, 0.5, 0.2],
        [0.35, 0.1, 0.1, 0.25, 0.1],
    ];

    private readonly SeriesFit[] priced;

    /// <summary>By series, term and period.</summary>
    private readonly double[][][] terms;
    private readonly int window;

    public PriceEffects(SeriesFit[] fits, int window)
    {
        this.window = Math.Min(window, 26);
        priced = Array.FindAll(fits, fit => fit.Series.Prices is not null || fit.Series.Promotions is not null);
        terms = Array.ConvertAll(priced, OwnTerms);
        foreach (
            int[] site in Enumerable
                .Range(0, priced.Length)
                .GroupBy(index => priced[index].Series.Site)
                .Select(site => site.ToArray())
        )
        {
            AddOtherProducts(site, own: 0, others: 3);
            AddOtherProducts(site, own: 1, others: 4);
        }
    }

    /// <summary>Through the horizon. One that is not given is the last; or, in the future, the usual one of late.</summary>
    public static double[] PricesOf(SeriesFit fit)
    {
        double[] given = fit.Series.Prices ?? [];
        double[] recent = [.. given.Take(fit.Origin).Where(price => price > 0).TakeLast(RecentPrices).Order()];
        double last = given.FirstOrDefault(price => price > 0, 1);
        double[] prices = new double[fit.Season.Length];
        for (int period = 0; period < prices.Length; period++)
        {
            last = period < given.Length && given[period] > 0 ? given[period] : last;
            bool isUnplanned = period >= fit.Origin && !(period < given.Length && given[period] > 0) && recent.Length > 0;
            prices[period] = isUnplanned ? recent[recent.Length / 2] : last;
        }

        return prices;
    }

    public static double[] PromotionsOf(SeriesFit fit)
    {
        double[] promotions = new double[fit.Season.Length];
        double[] given = fit.Series.Promotions ?? [];
        double largest = given.Take(fit.Origin).DefaultIfEmpty().Max();
        for (int period = 0; period < Math.Min(given.Length, promotions.Length); period++)
        {
            promotions[period] = largest > 0 ? given[period] / largest : Math.Min(1, given[period]);
        }

        return promotions;
    }

    public void Fit(ParallelOptions threads)
    {
        var equations = new NormalSums[priced.Length];
        Parallel.For(0, priced.Length, threads, index => equations[index] = SumsOf(priced[index], terms[index]));
        double[] overall = Solve(equations, new double[Terms], Priors[0]);
        IGrouping<string, int>[] products =
        [
            .. Enumerable.Range(0, priced.Length).GroupBy(index => priced[index].Series.Product),
        ];
        Parallel.ForEach(products, threads, product =>
        {
            double[] shared = Solve(product.Select(index => equations[index]), overall, Priors[1]);
            foreach (int index in product)
            {
                Apply(priced[index], terms[index], Solve([equations[index]], shared, Priors[2]));
            }
        });
    }

    private static double[][] OwnTerms(SeriesFit fit)
    {
        double[] logs = Array.ConvertAll(PricesOf(fit), Math.Log);
        double usual = logs.Take(fit.Origin).Average();
        logs = Array.ConvertAll(logs, log => log - usual);
        return [logs, PromotionsOf(fit), [logs[0], .. logs[..^1]], new double[logs.Length], new double[logs.Length]];
    }

    private static double[] Solve(IEnumerable<NormalSums> equations, double[] prior, double[] deviations)
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseDiagonal(Terms, Terms, term =>
            1 / (deviations[term] * deviations[term])
        );
        Vector<double> sides = matrix * Vector<double>.Build.Dense(prior);
        foreach (NormalSums sums in equations)
        {
            for (int row = 0; row < Terms; row++)
            {
                sides[row] += sums.Sides[row];
                for (int column = 0; column < Terms; column++)
                {
                    matrix[row, column] += sums.Matrix[(row * Terms) + column];
                }
            }
        }

        return matrix.LU().Solve(sides).ToArray();
    }

    private static void Apply(SeriesFit fit, double[][] terms, double[] coefficients)
    {
        // Sales that rise with the price show that both follow something else.
        coefficients[0] = Math.Min(0, coefficients[0]);
        for (int period = 0; period < fit.PriceEffect.Length; period++)
        {
            double log = 0;
            for (int term = 0; term < Terms; term++)
            {
                log += coefficients[term] * terms[term][period];
            }

            fit.PriceEffect[period] = Math.Exp(Math.Clamp(log, -LargestEffect, LargestEffect));
        }
    }

    private void AddOtherProducts(int[] site, int own, int others)
    {
        for (int period = 0; site.Length > 1 && period < terms[site[0]][own].Length; period++)
        {
            double total = 0;
            foreach (int index in site)
            {
                total += terms[index][own][period];
            }

            foreach (int index in site)
            {
                terms[index][others][period] = (total - terms[index][own][period]) / (site.Length - 1);
            }
        }
    }

    /// <summary>Everything is measured from its mean in a window, so that a level which drifts does not count.</summary>
    private NormalSums SumsOf(SeriesFit fit, double[][] own)
    {
        bool IsUsable(int period) => fit.Demand[period] >= 0 && fit.Series.IsStockOut?[period] != true;
        int[] known = [.. Enumerable.Range(fit.Start, fit.Origin - fit.Start).Where(IsUsable)];
        var sums = new NormalSums(new double[Terms * Terms], new double[Terms]);
        double mean = known.Sum(period => fit.Demand[period]) / Math.Max(1, known.Length);
        if (known.Length < 4 || mean == 0)
        {
            return sums;
        }

        // The offset lets zeros in, and the factor undoes how it flattens a slow mover's response.
        double offset = (0.5 * fit.Unit) + (0.01 * mean);
        double Log(int period) => Math.Log((fit.Demand[period] / fit.Season[period]) + offset) * (mean + offset) / mean;
        double[] logs = Centre(Array.ConvertAll(known, Log));
        double[][] inputs = Array.ConvertAll(own, term => Centre(Array.ConvertAll(known, period => term[period])));
        double[] effects = Centre(Array.ConvertAll(known, period => Math.Log(fit.PriceEffect[period])));
        double variance = 1e-4 + logs.Zip(effects, (log, effect) => (log - effect) * (log - effect)).Average();
        for (int i = 0; i < known.Length; i++)
        {
            double weight = Math.Exp(-0.15 * (fit.Origin - known[i]) / window) / variance;
            for (int row = 0; row < Terms; row++)
            {
                sums.Sides[row] += weight * inputs[row][i] * logs[i];
                for (int column = 0; column < Terms; column++)
                {
                    sums.Matrix[(row * Terms) + column] += weight * inputs[row][i] * inputs[column][i];
                }
            }
        }

        return sums;
    }

    private double[] Centre(double[] values) => MovingAverage.Departures(values, window);

    private sealed record NormalSums(double[] Matrix, double[] Sides);
}

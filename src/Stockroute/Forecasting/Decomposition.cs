namespace Stockroute.Forecasting;

/// <summary>Splits all series together into level, season and price effect, from what is known at one origin.</summary>
internal static class Decomposition
{
    public static SeriesFit[] At(
        IReadOnlyList<SalesSeries> series,
        Cycle[] cycles,
        int origin,
        int horizon,
        ParallelOptions threads
    )
    {
        var fits = new SeriesFit[series.Count];
        Parallel.For(0, fits.Length, threads, index => fits[index] = new SeriesFit(series[index], origin, horizon));
        SeriesFit[] sold = Array.FindAll(fits, fit => fit.Known > 0);
        Cycle[] seen = Array.FindAll(cycles, cycle => origin > cycle.Length + 2);
        int window = Math.Max(8, seen.Length > 0 ? seen[^1].Length : cycles[0].Length);
        window *= window == 8 && cycles[0].Length == 7 ? 7 : 1;
        var prices = new PriceEffects(sold, window);

        // The first pass shows what is usual, so that the second can do without outliers and stock-outs.
        foreach (bool isFirst in new[] { true, false })
        {
            prices.Fit(threads);
            Parallel.ForEach(sold, threads, fit =>
            {
                if (isFirst)
                {
                    Cleaning.CutGrossOutliers(fit, cycles[^1].Length);
                }

                fit.FitLevel(window, followsTrend: !isFirst);
                Array.Fill(fit.Season, 1);
            });
            Array.ForEach(seen, cycle => Seasons.Fit(sold, cycle, threads));
            if (isFirst)
            {
                Parallel.ForEach(sold, threads, fit =>
                {
                    Cleaning.CutOutliers(fit);
                    Cleaning.MakeUpStockOuts(fit, window);
                });
            }
        }

        return fits;
    }
}

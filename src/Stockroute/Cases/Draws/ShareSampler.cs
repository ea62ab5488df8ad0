using Stockroute.Cases.Format;
using Stockroute.Distributions;

namespace Stockroute.Cases.Draws;

/// <summary>Picks, for one period, the shares at which each cell's distribution is read off: one for each sample.</summary>
internal sealed class ShareSampler(Settings settings, int period)
{
    // Rounding must not reach 0 or 1, where quantiles are infinite.
    private const double Margin = 1.0 / (1L << 53);

    private double[]? commonScores;

    public double[] Independent(DrawKey key)
    {
        var shares = new double[settings.Samples];
        if (settings.Sampling == Sampling.Iid)
        {
            for (var i = 0; i < shares.Length; i++)
            {
                shares[i] = key.Share(i);
            }

            return shares;
        }

        // An inside-out Fisher-Yates shuffle of one point from each stratum.
        var shuffle = key.With("shuffle");
        for (var i = 0; i < shares.Length; i++)
        {
            var other = (int)(shuffle.Share(i) * (i + 1));
            shares[i] = shares[other];
            shares[other] = InStratum(key, i);
        }

        return shares;
    }

    /// <summary>The normal scores of any two cells drawn this way have the correlation that the settings give.</summary>
    public double[] Correlated(DrawKey key)
    {
        if (settings.DemandCorrelation == 0)
        {
            return Independent(key);
        }

        commonScores ??= Scores(DrawKey.Of(settings.Seed).With("common demand factor").With(period));
        var commonLoading = Math.Sqrt(settings.DemandCorrelation);
        var ownLoading = Math.Sqrt(1 - settings.DemandCorrelation);
        var scores = Scores(key);
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = (commonLoading * commonScores[i]) + (ownLoading * scores[i]);
        }

        return settings.Sampling != Sampling.Iid
            ? StratifyByRank(key, scores)
            : Array.ConvertAll(scores, score => Inside(NormalScore.ShareBelow(score)));
    }

    private static double Inside(double share) => Math.Clamp(share, Margin, 1 - Margin);

    private double[] Scores(DrawKey key) => Array.ConvertAll(Independent(key), NormalScore.Of);

    /// <summary>Mixing in the common factor spoils the strata; ranks restore them and keep the dependence.</summary>
    private double[] StratifyByRank(DrawKey key, double[] scores)
    {
        var samples = new int[scores.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = i;
        }

        Array.Sort(scores, samples);
        var shares = new double[samples.Length];
        for (var rank = 0; rank < samples.Length; rank++)
        {
            shares[samples[rank]] = InStratum(key, rank);
        }

        return shares;
    }

    private double InStratum(DrawKey key, int stratum) => Inside((stratum + key.Share(stratum)) / settings.Samples);
}

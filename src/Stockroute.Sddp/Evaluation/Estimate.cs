using MathNet.Numerics.Distributions;

namespace Stockroute.Sddp.Evaluation;

/// <summary>A mean and the half-width of its 95% confidence interval.</summary>
internal readonly record struct Estimate(double Mean, double HalfWidth)
{
    /// <summary>Fewer paths than this say too little about their own spread to support an interval.</summary>
    public const int FewestPaths = 8;

    public double Upper => Mean + HalfWidth;

    public double Lower => Mean - HalfWidth;

    /// <summary>
    /// Student's interval, widened by the first Edgeworth term for skew. Residuals are mostly small and now and then
    /// large, and the plain interval then misses on the side that matters.
    /// </summary>
    public static Estimate Of(IReadOnlyList<double> samples)
    {
        int count = samples.Count;
        double mean = samples.Average();
        double variance = samples.Sum(sample => Math.Pow(sample - mean, 2)) / Math.Max(1, count - 1);
        if (variance == 0)
        {
            return new Estimate(mean, 0);
        }

        double skew = samples.Average(sample => Math.Pow((sample - mean) / Math.Sqrt(variance), 3));
        double quantile = StudentT.InvCDF(0, 1, count - 1, 0.975);
        quantile += Math.Abs(skew) * ((2 * quantile * quantile) + 1) / (6 * Math.Sqrt(count));
        return new Estimate(mean, quantile * Math.Sqrt(variance / count));
    }
}

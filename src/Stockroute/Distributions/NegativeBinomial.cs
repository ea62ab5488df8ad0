using MathNet.Numerics;

namespace Stockroute.Distributions;

/// <summary>Whole numbers that spread more than a Poisson distribution does, as the demand for a slow mover.</summary>
internal sealed record NegativeBinomial(double Mean, double Deviation) : Distribution
{
    /// <summary>Above this whole units no longer matter, and the shape is a gamma's.</summary>
    private const double LargeMean = 1e4;

    public override string Kind => "negbinomial";

    public override double[] Parameters => [Mean, Deviation];

    private double Chance => Mean / (Deviation * Deviation);

    private double Successes => Mean * Chance / (1 - Chance);

    public override double Quantile(double share)
    {
        if (Mean > LargeMean)
        {
            return Math.Round(new Gamma(Mean, Deviation).Quantile(share));
        }

        double below = -1;
        double above = Math.Ceiling(Mean);
        while (ShareUpTo(above, Successes) < share && above < 1e15)
        {
            below = above;
            above *= 2;
        }

        while (above - below > 1)
        {
            double middle = Math.Floor((below + above) / 2);
            (below, above) = ShareUpTo(middle, Successes) < share ? (middle, above) : (below, middle);
        }

        return above;
    }

    public override double PartialMean(double share)
    {
        if (share >= 1 || Mean > LargeMean)
        {
            return new Gamma(Mean, Deviation).PartialMean(share);
        }

        double count = Quantile(share);
        return (Mean * ShareUpTo(count - 2, Successes + 1)) + (count * (share - ShareUpTo(count - 1, Successes)));
    }

    private double ShareUpTo(double count, double successes) =>
        count < 0 ? 0 : SpecialFunctions.BetaRegularized(successes, count + 1, Chance);
}

using MathNet.Numerics;

namespace Stockroute.Distributions;

/// <summary>What a cell may hold instead of a number. Two are equal if their kind and parameters are.</summary>
internal abstract record Distribution
{
    /// <summary>As a cell spells it.</summary>
    public abstract string Kind { get; }

    public abstract double[] Parameters { get; }

    /// <summary>The value below which this share of draws lies, for a share strictly between 0 and 1.</summary>
    public abstract double Quantile(double share);

    /// <summary>
    /// The integral of the quantile up to a share above 0: what the lowest draws add to the mean, which it is at 1.
    /// </summary>
    public abstract double PartialMean(double share);
}

internal sealed record Uniform(double Low, double High) : Distribution
{
    public override string Kind => "uniform";

    public override double[] Parameters => [Low, High];

    public override double Quantile(double share) => Low + (share * (High - Low));

    public override double PartialMean(double share) => share * Quantile(share / 2);
}

/// <summary>Negative draws become 0.</summary>
internal sealed record Normal(double Mean, double Deviation) : Distribution
{
    public override string Kind => "normal";

    public override double[] Parameters => [Mean, Deviation];

    public override double Quantile(double share) => Math.Max(0, Mean + (Deviation * NormalScore.Of(share)));

    public override double PartialMean(double share)
    {
        if (Deviation == 0)
        {
            return share * Math.Max(0, Mean);
        }

        double atZero = NormalScore.ShareBelow(-Mean / Deviation);
        double densities = NormalScore.Density(-Mean / Deviation) - NormalScore.Density(NormalScore.Of(share));
        return share <= atZero ? 0 : (Mean * (share - atZero)) + (Deviation * densities);
    }
}

/// <summary>The mean and standard deviation are those of the value, not of its logarithm.</summary>
internal sealed record Lognormal(double Mean, double Deviation) : Distribution
{
    public override string Kind => "lognormal";

    public override double[] Parameters => [Mean, Deviation];

    // Beyond this ratio every draw is 0 anyway, and the square would overflow.
    private double Ratio => Math.Min(Deviation / Mean, 1e150);

    private double LogVariance => Math.Log(1 + (Ratio * Ratio));

    public override double Quantile(double share) =>
        Mean * Math.Exp((Math.Sqrt(LogVariance) * NormalScore.Of(share)) - (LogVariance / 2));

    public override double PartialMean(double share) =>
        Mean * NormalScore.ShareBelow(NormalScore.Of(share) - Math.Sqrt(LogVariance));
}

internal sealed record Triangular(double Low, double Mode, double High) : Distribution
{
    public override string Kind => "triangular";

    public override double[] Parameters => [Low, Mode, High];

    public override double Quantile(double share) =>
        Low == High ? Low : MathNet.Numerics.Distributions.Triangular.InvCDF(Low, High, Mode, share);

    public override double PartialMean(double share)
    {
        double atMode = Low == High ? 1 : (Mode - Low) / (High - Low);
        double rising = Math.Min(share, atMode);
        double sum = (Low * rising) + (2.0 / 3 * Math.Sqrt((High - Low) * (Mode - Low)) * Math.Pow(rising, 1.5));
        double tail = Math.Pow(1 - rising, 1.5) - Math.Pow(1 - share, 1.5);
        return sum + (High * (share - rising)) - (2.0 / 3 * Math.Sqrt((High - Low) * (High - Mode)) * tail);
    }
}

internal sealed record Poisson(double Mean) : Distribution
{
    // Above this the expansion is within a thousandth of a unit, while the exact sum grows slow and loses digits.
    private const double LargeMean = 1e6;

    public override string Kind => "poisson";

    public override double[] Parameters => [Mean];

    public override double Quantile(double share)
    {
        if (Mean == 0)
        {
            return 0;
        }

        // The Cornish-Fisher expansion, with a continuity correction, lands on the answer or next to it.
        var score = NormalScore.Of(share);
        var count = Math.Max(0, Math.Ceiling(Mean + (Math.Sqrt(Mean) * score) + (((score * score) - 1) / 6) - 0.5));
        if (Mean > LargeMean)
        {
            return count;
        }

        while (count > 0 && ShareUpTo(count - 1) >= share)
        {
            count--;
        }

        while (ShareUpTo(count) < share)
        {
            count++;
        }

        return count;
    }

    public override double PartialMean(double share)
    {
        if (share >= 1 || Mean == 0)
        {
            return Mean;
        }

        if (Mean > LargeMean)
        {
            return new Normal(Mean, Math.Sqrt(Mean)).PartialMean(share);
        }

        double count = Quantile(share);
        return (Mean * ShareUpTo(count - 2)) + (count * (share - ShareUpTo(count - 1)));
    }

    private double ShareUpTo(double count) => count < 0 ? 0 : 1 - SpecialFunctions.GammaLowerRegularized(count + 1, Mean);
}

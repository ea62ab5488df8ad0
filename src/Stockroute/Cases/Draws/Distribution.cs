using MathNet.Numerics;

namespace Stockroute.Cases.Draws;

/// <summary>What a cell may hold instead of a number. Two are equal if their kind and parameters are.</summary>
internal abstract record Distribution
{
    /// <summary>As a cell spells it.</summary>
    public abstract string Kind { get; }

    public abstract double[] Parameters { get; }

    /// <summary>The value below which this share of draws lies, for a share strictly between 0 and 1.</summary>
    public abstract double Quantile(double share);
}

internal sealed record Uniform(double Low, double High) : Distribution
{
    public override string Kind => "uniform";

    public override double[] Parameters => [Low, High];

    public override double Quantile(double share) => Low + (share * (High - Low));
}

/// <summary>Negative draws become 0.</summary>
internal sealed record Normal(double Mean, double Deviation) : Distribution
{
    public override string Kind => "normal";

    public override double[] Parameters => [Mean, Deviation];

    public override double Quantile(double share) => Math.Max(0, Mean + (Deviation * NormalScore.Of(share)));
}

/// <summary>The mean and standard deviation are those of the value, not of its logarithm.</summary>
internal sealed record Lognormal(double Mean, double Deviation) : Distribution
{
    public override string Kind => "lognormal";

    public override double[] Parameters => [Mean, Deviation];

    public override double Quantile(double share)
    {
        // Beyond this ratio every draw is 0 anyway, and the square would overflow.
        var ratio = Math.Min(Deviation / Mean, 1e150);
        var logVariance = Math.Log(1 + (ratio * ratio));
        return Mean * Math.Exp((Math.Sqrt(logVariance) * NormalScore.Of(share)) - (logVariance / 2));
    }
}

internal sealed record Triangular(double Low, double Mode, double High) : Distribution
{
    public override string Kind => "triangular";

    public override double[] Parameters => [Low, Mode, High];

    public override double Quantile(double share) =>
        Low == High ? Low : MathNet.Numerics.Distributions.Triangular.InvCDF(Low, High, Mode, share);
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

    private double ShareUpTo(double count) => 1 - SpecialFunctions.GammaLowerRegularized(count + 1, Mean);
}

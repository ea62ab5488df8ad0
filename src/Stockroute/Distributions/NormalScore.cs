using MathNet.Numerics;

namespace Stockroute.Distributions;

/// <summary>Converts between a share of the standard normal distribution and the score below which it lies.</summary>
internal static class NormalScore
{
    public static double Of(double share) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * share);

    public static double ShareBelow(double score) => SpecialFunctions.Erfc(-score / Constants.Sqrt2) / 2;

    public static double Density(double score) => Math.Exp(-score * score / 2) / Constants.Sqrt2Pi;
}

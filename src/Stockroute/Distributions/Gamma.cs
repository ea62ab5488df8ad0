using MathNet.Numerics;

namespace Stockroute.Distributions;

internal sealed record Gamma(double Mean, double Deviation) : Distribution
{
    /// <summary>Above this the Wilson-Hilferty cube is right to six digits, while the exact inverse grows slow.</summary>
    private const double LargeShape = 1e4;

    public override string Kind => "gamma";

    public override double[] Parameters => [Mean, Deviation];

    private double Shape => Math.Pow(Mean / Deviation, 2);

    public override double Quantile(double share)
    {
        double shape = Shape;
        if (shape > LargeShape)
        {
            return Mean * Math.Pow(1 - (1 / (9 * shape)) + (NormalScore.Of(share) / (3 * Math.Sqrt(shape))), 3);
        }

        // Near 0 the share is x^shape / Gamma(shape + 1), which stays exact where the library's iteration underflows.
        double small = Math.Exp((Math.Log(share) + SpecialFunctions.GammaLn(shape + 1)) / shape);
        return Mean / shape * (small < 1e-8 ? small : SpecialFunctions.GammaLowerRegularizedInv(shape, share));
    }

    public override double PartialMean(double share) =>
        share >= 1 ? Mean
        : Shape > LargeShape ? new Normal(Mean, Deviation).PartialMean(share)
        : Mean * SpecialFunctions.GammaLowerRegularized(Shape + 1, Quantile(share) * Shape / Mean);
}

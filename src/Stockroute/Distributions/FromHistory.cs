namespace Stockroute.Distributions;

/// <summary>Holds the place of a distribution that is still to be forecast. It is replaced before anything is drawn.</summary>
internal sealed record FromHistory : Distribution
{
    public const string Word = "forecast";

    public override string Kind => Word;

    public override double[] Parameters => [];

    public override double Quantile(double share) => throw new InvalidOperationException("The forecast has not been made.");

    public override double PartialMean(double share) => Quantile(share);
}

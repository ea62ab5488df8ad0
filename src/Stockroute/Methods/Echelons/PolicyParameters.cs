namespace Stockroute.Methods.Echelons;

/// <summary>The few numbers of an echelon policy that simulation tunes.</summary>
/// <param name="Safety">By tier: standard deviations of demand that are added to each planned level.</param>
/// <param name="Pull">Scales how the worth of stock falls as an echelon rises above its planned level.</param>
/// <param name="Smoothing">
/// Holds goods under way near their planned amounts, which pays where sales are lost and lead times are long.
/// </param>
internal sealed record PolicyParameters(double[] Safety, double Pull, double Smoothing)
{
    /// <summary>Higher tiers share the last factor.</summary>
    public const int Tiers = 10;

    public static PolicyParameters With(double safety) => new([.. Enumerable.Repeat(safety, Tiers)], Pull: 1, Smoothing: 0);

    public double SafetyOf(Echelon echelon) => Safety[Math.Min(echelon.Tier, Tiers - 1)];
}

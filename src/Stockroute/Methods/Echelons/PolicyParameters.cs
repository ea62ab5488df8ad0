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

    /// <summary>Where there are lots: scales the set-up costs by which they are sized.</summary>
    public double Batching { get; init; } = 1;

    /// <summary>Scales the stock that upstream echelons keep for the lots after them.</summary>
    public double LotCover { get; init; } = 1;

    /// <summary>Added to the level of a window's echelon at the end of a period.</summary>
    public Func<Window, int, double>? Extra { get; init; }

    public static PolicyParameters With(double safety) => new([.. Enumerable.Repeat(safety, Tiers)], Pull: 1, Smoothing: 0);

    /// <summary>From the planned level, where the window's demand after the period has this standard deviation.</summary>
    public double ShiftOf(Window window, int period, double deviation) =>
        (Safety[Math.Min(window.Echelon.Tier, Tiers - 1)] * deviation) + (Extra?.Invoke(window, period) ?? 0);
}

using Stockroute.Tables;

namespace Stockroute.Cases.Format;

/// <summary>Sizes past which a case is refused before its memory is allocated.</summary>
internal static class Limits
{
    public const int Periods = FileLimits.Periods;

    public const int Samples = 100_000;

    /// <summary>See <see cref="SizeOf"/>. 200 markets and 50 products over 221 outcomes come to 7 million.</summary>
    public const double ModelSize = 200e6;

    /// <summary>Transition probabilities in all periods, and likewise ingredients at all sites.</summary>
    public const int ListEntries = 20_000_000;

    /// <summary>Roughly how many numbers a case may hold. An outcome takes some room however small the network is.</summary>
    public static double SizeOf(double outcomes, int sites, int lanes, int products) =>
        outcomes * ((((double)sites + lanes) * products) + 50);
}

namespace Stockroute.Cases.Draws;

/// <summary>
/// A hash of what a cell means, and the random numbers that belong to it (SplitMix64). Saved policies rely on the
/// draws, so nothing here may change from one release to the next.
/// </summary>
internal readonly struct DrawKey
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private readonly ulong hash;

    private DrawKey(ulong hash) => this.hash = hash;

    public static DrawKey Of(long seed) => default(DrawKey).With(seed);

    public DrawKey With(long number) => new(Mix((this.hash ^ (ulong)number) + GoldenGamma));

    public DrawKey With(string name)
    {
        // The length keeps "ab", "c" apart from "a", "bc".
        var key = With(name.Length);
        foreach (var character in name)
        {
            key = key.With(character);
        }

        return key;
    }

    /// <summary>The key's random number at this position, strictly between 0 and 1.</summary>
    public double Share(int position) => ((Mix(this.hash + (((ulong)position + 1) * GoldenGamma)) >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

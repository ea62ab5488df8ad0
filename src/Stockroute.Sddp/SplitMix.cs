namespace Stockroute.Sddp;

/// <summary>SplitMix64: a seeded generator whose sequence, unlike System.Random's, no runtime version can change.</summary>
internal sealed class SplitMix
{
    private ulong state;

    /// <summary>Generators with the same seed and different streams are independent.</summary>
    public SplitMix(long seed, long stream)
    {
        state = (ulong)seed;
        state = Next() ^ (ulong)stream;
        state = Next();
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double NextDouble() => (Next() >> 11) / (double)(1UL << 53);

    private ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}

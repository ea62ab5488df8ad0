using CsCheck;

namespace Stockroute.Tests.Cases;

/// <summary>CsCheck's own seed fixes only the first example of a run; this fixes them all.</summary>
internal static class Seeded
{
    public static void Check<T>(Gen<T> examples, int count, Action<T> property)
    {
        var seeds = new PCG(1, 2027);
        for (var i = 0; i < count; i++)
        {
            examples.Sample(property, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}

using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>A long loop in slices of a fixed length, so that its sums do not depend on the number of threads.</summary>
internal static class Slices
{
    private const int Length = 16_384;

    public static void For(int count, Workers workers, Action<int, int> work) =>
        workers.For((count + Length - 1) / Length, slice => work(slice * Length, Math.Min(count, (slice + 1) * Length)));

    public static T[] Map<T>(int count, Workers workers, Func<int, int, T> work)
    {
        var results = new T[(count + Length - 1) / Length];
        For(count, workers, (from, to) => results[from / Length] = work(from, to));
        return results;
    }
}

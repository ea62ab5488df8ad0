using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// Reads a table of slopes at evenly spaced levels that are all the same fraction of a step off its grid. That takes two
/// contiguous loads and no gather, which is what lets a store's stage run in SIMD.
/// </summary>
internal readonly unsafe struct ShiftedRead
{
    private readonly float* first;
    private readonly Vector<float> fraction;

    /// <summary>
    /// Reads point i + <paramref name="shift"/> for point i. Tables are padded, so a shift is safe between its limits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShiftedRead(float* table, float shift, int lowest, int highest)
    {
        shift = float.MinNative(float.MaxNative(shift, lowest), highest);
        float whole = MathF.Floor(shift);
        first = table + float.ConvertToIntegerNative<int>(whole);
        fraction = new Vector<float>(shift - whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> At(int point)
    {
        Vector<float> left = Vector.Load(first + point);
        return left + (fraction * (Vector.Load(first + point + 1) - left));
    }
}

/// <summary>
/// Falling slopes at the points 0, 1, ... of a grid, with the end values repeated a whole table's length on each side.
/// </summary>
internal static unsafe class SlopeTable
{
    public static int Stride(int points) => (3 * points) + 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pad(float* table, int points)
    {
        var first = new Vector<float>(table[0]);
        var last = new Vector<float>(table[points - 1]);
        for (int i = 0; i < points; i += Vector<float>.Count)
        {
            first.Store(table - points + i);
            last.Store(table + points + i);
        }

        table[2 * points] = last[0];
    }

    /// <summary>The point at which the slope falls to a value; far below the grid if it is never above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float PointOf(float* table, int points, float slope)
    {
        var wanted = new Vector<float>(slope);
        Vector<int> counts = Vector<int>.Zero;
        for (int i = 0; i < points; i += Vector<float>.Count)
        {
            counts -= Vector.GreaterThan(Vector.Load(table + i), wanted);
        }

        int above = Vector.Sum(counts);
        if (above == 0 || above == points)
        {
            return above == 0 ? -1e9f : points - 1;
        }

        float drop = float.MaxNative(table[above - 1] - table[above], 1e-12f);
        return above - 1 + float.MinNative(1, (table[above - 1] - slope) / drop);
    }

    /// <summary>
    /// Merges keeping with an outflow whose marginal revenue falls by <paramref name="fall"/> a point. Entry i is the
    /// slope m at which kept - m / fall = start + i. The outflow's price and the cost of keeping only shift this table, so
    /// one serves all outcomes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Merge(float* table, int points, float fall, float start, float* merged, int length)
    {
        float inverse = 1 / fall;
        float before = table[0];
        float from = -before * inverse;
        int i = 0;
        for (; i < length && start + i <= from; i++)
        {
            merged[i] = before;
        }

        for (int point = 1; point < points && i < length; point++)
        {
            float after = table[point];
            float to = point - (after * inverse);
            float rate = (after - before) / float.MaxNative(to - from, 1e-6f);
            for (; i < length && start + i <= to; i++)
            {
                merged[i] = after + (rate * (start + i - to));
            }

            before = after;
            from = to;
        }

        for (; i < length; i++)
        {
            merged[i] = before;
        }
    }
}

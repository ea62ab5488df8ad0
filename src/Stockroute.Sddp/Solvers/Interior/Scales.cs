using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// Estimates how large each column can be, and what a column is typically worth. Newton steps do not depend on units,
/// so taking the start and the tolerances from these scales the problem without touching its numbers.
/// </summary>
internal sealed unsafe class Scales
{
    /// <summary>A far limit may only mean "no limit". It is enforced, but is no evidence of size.</summary>
    private const double UsuallyFar = 5e8;
    private const double NeverFar = 9e4;
    private const double Leap = 100;
    private const double Shrinkage = 1e3;
    private const double Unknown = double.PositiveInfinity;
    private const int Rounds = 8;

    private StandardForm form = null!;

    /// <summary>For row i, what its positive terms can amount to at 2i, and its negative terms at 2i + 1.</summary>
    private double* sides;
    private double* trustedTarget;

    public double* Size { get; private set; }

    /// <summary>The geometric mean of cost times size, which a few huge penalties hardly move.</summary>
    public double Money { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(StandardForm problem, Arena arena)
    {
        form = problem;
        Size = arena.Doubles(form.Columns);
        trustedTarget = arena.Doubles(form.Rows);
        sides = arena.Doubles(2 * form.Rows);
        double far = FindFar();
        for (int j = 0; j < form.Columns; j++)
        {
            Size[j] = form.Width[j] < far ? form.Width[j] : Unknown;
        }

        new Span<double>(form.Target, form.Rows).CopyTo(new Span<double>(trustedTarget, form.Rows));
        for (int j = form.Structurals; j < form.Columns; j++)
        {
            int row = form.Matrix.Row[j];
            trustedTarget[row] *= form.Matrix.Value[j] * form.Target[row] >= far ? Unknown : 1;
        }

        int unknown = form.Columns + 1;
        for (int round = 0; round < Rounds && unknown > 0; round++)
        {
            int before = unknown;
            SumSides();
            unknown = TightenToOtherSides();
            if (unknown == before)
            {
                break;
            }
        }

        if (unknown > 0)
        {
            Guess(arena);
        }

        Finish();
    }

    /// <summary>Goes back to the caller's units.</summary>
    public void Forget()
    {
        new Span<double>(Size, form.Columns).Fill(1);
        Finish();
    }

    /// <summary>Lowers each size that is far above what the column's rows hold at x. Returns whether there was any.</summary>
    public bool ShrinkTo(double* x, Arena arena)
    {
        LayeredMatrix matrix = form.Matrix;
        double* held = arena.Doubles(form.Rows);
        new Span<double>(form.RowSize, form.Rows).CopyTo(new Span<double>(held, form.Rows));
        matrix.AddMagnitudes(x, held);
        bool hasShrunk = false;
        for (int j = 0; j < matrix.Columns; j++)
        {
            double size = matrix.LargestRatio(j, held);
            if (size > 0 && Shrinkage * size < Size[j])
            {
                Size[j] /= Shrinkage;
                hasShrunk = true;
            }
        }

        Finish();
        return hasShrunk;
    }

    /// <summary>"No limit" shows as a large number that stands well clear of all others.</summary>
    private double FindFar()
    {
        double largest = LargestLimitBelow(UsuallyFar);
        double next = largest < NeverFar ? 0 : LargestLimitBelow(0.5 * largest);
        return next > 0 && largest > Leap * next ? 0.5 * largest : Math.Max(UsuallyFar, Leap * largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestLimitBelow(double ceiling)
    {
        double largest = 0;
        for (int i = 0; i < form.Structurals + form.Rows; i++)
        {
            double limit = i < form.Structurals ? form.Width[i] : Math.Abs(form.Target[i - form.Structurals]);
            if (limit > largest && limit < ceiling)
            {
                largest = limit;
            }
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSides()
    {
        LayeredMatrix matrix = form.Matrix;
        double* side = sides;
        double* size = Size;
        for (int row = 0; row < matrix.Rows; row++)
        {
            side[2 * row] = double.MaxNative(-trustedTarget[row], 0);
            side[(2 * row) + 1] = double.MaxNative(trustedTarget[row], 0);
        }

        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            int* row = matrix.Row + matrix.LayerStart[layer];
            double* value = matrix.Value + matrix.LayerStart[layer];
            nint count = matrix.LayerStart[layer + 1] - matrix.LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                if (value[j] != 0)
                {
                    side[(2 * row[j]) + (value[j] < 0 ? 1 : 0)] += Math.Abs(value[j]) * size[j];
                }
            }
        }
    }

    /// <summary>
    /// No term can exceed all that stands on the other side of its row. Returns how many sizes are still unknown.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TightenToOtherSides()
    {
        LayeredMatrix matrix = form.Matrix;
        double* side = sides;
        double* size = Size;
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            int* row = matrix.Row + matrix.LayerStart[layer];
            double* value = matrix.Value + matrix.LayerStart[layer];
            nint count = matrix.LayerStart[layer + 1] - matrix.LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                double limit = side[(2 * row[j]) + (value[j] > 0 ? 1 : 0)] / Math.Abs(value[j]);
                if (limit > 0)
                {
                    size[j] = double.MinNative(size[j], limit);
                }
            }
        }

        int unknown = 0;
        for (nint j = 0; j < matrix.Columns; j++)
        {
            unknown += size[j] == Unknown ? 1 : 0;
        }

        return unknown;
    }

    /// <summary>
    /// A column that nothing limits is taken to be as large as its own optimum, or the known terms of its rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Guess(Arena arena)
    {
        LayeredMatrix matrix = form.Matrix;
        int* open = arena.Integers(matrix.Columns);
        int count = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            if (Size[j] == Unknown)
            {
                open[count++] = j;
                Size[j] = 0;
            }
        }

        double* sums = arena.Doubles(matrix.Rows);
        double* peaks = arena.Doubles(matrix.Rows);
        bool hasGrown = true;
        for (int round = 0; round < Rounds && hasGrown; round++)
        {
            SumTerms(sums, peaks);
            hasGrown = false;
            for (int i = 0; i < count; i++)
            {
                // A guess is revised only for a single far larger term: sums would feed on the guesses in them.
                int j = open[i];
                double own = form.Curvature[j] > 0 ? -form.Cost[j] / form.Curvature[j] : 0;
                double shared = matrix.LargestRatio(j, Size[j] == 0 ? sums : peaks);
                double guess = double.MinNative(double.MaxNative(own, shared), form.Width[j]);
                if (guess > Leap * Leap * Size[j])
                {
                    Size[j] = guess;
                    hasGrown = true;
                }
            }
        }
    }

    /// <summary>Sets the sum of the terms of each row, and the largest of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTerms(double* sums, double* peaks)
    {
        LayeredMatrix matrix = form.Matrix;
        for (int row = 0; row < matrix.Rows; row++)
        {
            sums[row] = Math.Abs(trustedTarget[row]) == Unknown ? 0 : Math.Abs(trustedTarget[row]);
            peaks[row] = sums[row];
        }

        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            for (int entry = matrix.LayerStart[layer], j = 0; entry < matrix.LayerStart[layer + 1]; entry++, j++)
            {
                double term = Math.Abs(matrix.Value[entry]) * Size[j];
                int row = matrix.Row[entry];
                sums[row] += term;
                peaks[row] = double.MaxNative(peaks[row], term);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish()
    {
        LayeredMatrix matrix = form.Matrix;
        long exponents = 0;
        int hasCost = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            double size = Size[j] == 0 ? 1 : Size[j];
            if (j >= form.Structurals)
            {
                // A slack must start near its limit, however far that is.
                size = Math.Min(Math.Max(size, matrix.Value[j] * form.Target[matrix.Row[j]]), form.Width[j]);
            }

            Size[j] = size;
            double worth = size * (Math.Abs(form.Cost[j]) + (form.Curvature[j] * size));
            exponents += BitConverter.DoubleToInt64Bits(worth) >> 52;
            hasCost += worth > 0 ? 1 : 0;
        }

        Money = hasCost == 0 ? 1 : BitConverter.Int64BitsToDouble((exponents / hasCost) << 52);
    }
}

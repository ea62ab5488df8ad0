using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Interior;

/// <summary>
/// Estimates how large each column can be, and what a column is typically worth. Newton steps do not depend on units,
/// so taking the start and the tolerances from these scales the problem without touching its numbers.
/// </summary>
internal sealed unsafe class Scales
{
    /// <summary>A limit from here on may only mean "no limit". It is enforced, but is no evidence of size.</summary>
    private const double Far = 5e8;
    private const double Unknown = double.PositiveInfinity;
    private const int Rounds = 8;

    private StandardForm form = null!;

    /// <summary>For row i, what its positive terms can amount to at 2i, and its negative terms at 2i + 1.</summary>
    private double* sides;
    private double* guess;

    public double* Size { get; private set; }

    /// <summary>The geometric mean of cost times size, which a few huge penalties hardly move.</summary>
    public double Money { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(StandardForm problem, Arena arena)
    {
        form = problem;
        Size = arena.Doubles(form.Columns);
        guess = arena.Doubles(form.Columns);
        sides = arena.Doubles(2 * form.Rows);
        for (int j = 0; j < form.Columns; j++)
        {
            Size[j] = form.Width[j] < Far ? form.Width[j] : Unknown;
        }

        int unknown = int.MaxValue;
        bool isGuessing = false;
        for (int round = 0; round < 2 * Rounds && unknown > 0; round++)
        {
            int before = unknown;
            SumSides(isGuessing);
            unknown = isGuessing ? GuessFromNeighbours() : TightenToOtherSides();
            if (unknown == before && isGuessing)
            {
                break;
            }

            isGuessing |= unknown == before || round == Rounds - 1;
        }

        Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSides(bool skipUnknown)
    {
        LayeredMatrix matrix = form.Matrix;
        double* side = sides;
        double* size = Size;
        for (int row = 0; row < matrix.Rows; row++)
        {
            side[2 * row] = double.MaxNative(-form.Target[row], 0);
            side[(2 * row) + 1] = double.MaxNative(form.Target[row], 0);
        }

        for (int j = form.Structurals; j < matrix.Columns; j++)
        {
            if (matrix.Value[j] * form.Target[matrix.Row[j]] >= Far)
            {
                side[(2 * matrix.Row[j]) + (matrix.Value[j] > 0 ? 1 : 0)] = skipUnknown ? 0 : Unknown;
            }
        }

        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            int* row = matrix.Row + matrix.LayerStart[layer];
            double* value = matrix.Value + matrix.LayerStart[layer];
            nint count = matrix.LayerStart[layer + 1] - matrix.LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                if (value[j] != 0 && !(skipUnknown && size[j] == Unknown))
                {
                    side[(2 * row[j]) + (value[j] < 0 ? 1 : 0)] += Math.Abs(value[j]) * size[j];
                }
            }
        }
    }

    /// <summary>No term can exceed all that stands on the other side of its row. Returns how many sizes are still unknown.</summary>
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

    /// <summary>A column that nothing limits is taken to be as large as its own optimum, or the known terms of its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int GuessFromNeighbours()
    {
        LayeredMatrix matrix = form.Matrix;
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            int* row = matrix.Row + matrix.LayerStart[layer];
            double* value = matrix.Value + matrix.LayerStart[layer];
            nint count = matrix.LayerStart[layer + 1] - matrix.LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                if (Size[j] == Unknown)
                {
                    double known = value[j] == 0 ? 0 : (sides[2 * row[j]] + sides[(2 * row[j]) + 1]) / Math.Abs(value[j]);
                    double own = form.Curvature[j] > 0 ? -form.Cost[j] / form.Curvature[j] : 0;
                    guess[j] = double.MaxNative(known, layer == 0 ? own : guess[j]);
                }
            }
        }

        int unknown = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            if (Size[j] == Unknown && guess[j] > 0)
            {
                Size[j] = double.MinNative(guess[j], form.Width[j]);
            }

            unknown += Size[j] == Unknown ? 1 : 0;
        }

        return unknown;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish()
    {
        LayeredMatrix matrix = form.Matrix;
        long exponents = 0;
        int priced = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            double size = Size[j] == Unknown ? 1 : Size[j];
            if (j >= form.Structurals)
            {
                // A slack must start near its limit, however far that is.
                size = Math.Min(Math.Max(size, matrix.Value[j] * form.Target[matrix.Row[j]]), form.Width[j]);
            }

            Size[j] = size;
            double worth = size * (Math.Abs(form.Cost[j]) + (form.Curvature[j] * size));
            exponents += BitConverter.DoubleToInt64Bits(worth) >> 52;
            priced += worth > 0 ? 1 : 0;
        }

        Money = priced == 0 ? 1 : BitConverter.Int64BitsToDouble((exponents / priced) << 52);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>Factors A D A^T as L P L^T, with a unit diagonal in L, and solves with it.</summary>
internal sealed unsafe class NormalEquations
{
    private FactorPattern pattern = null!;
    private LayeredMatrix matrix;
    private int pairs;
    private int* pairColumn;
    private int* pairTarget;
    private double* pairValue;
    private double* entries;
    private double* diagonal;
    private double* inversePivot;

    /// <summary>Lists the products off the diagonal, which only D changes from here on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(StandardForm form, FactorPattern factor, Arena arena)
    {
        pattern = factor;
        matrix = form.Matrix;
        int* layerStart = matrix.LayerStart;
        int most = 0;
        for (int layer = 1; layer < matrix.Layers; layer++)
        {
            most += layer * (layerStart[layer + 1] - layerStart[layer]);
        }

        pairColumn = arena.Integers(most);
        pairTarget = arena.Integers(most);
        pairValue = arena.Doubles(most);
        entries = arena.Doubles(factor.Below.Length);
        diagonal = arena.Doubles(factor.Rows);
        inversePivot = arena.Doubles(factor.Rows);
        pairs = 0;
        int length = matrix.Layers;
        for (int j = 0; length > 1; j++)
        {
            while (length > 1 && j >= layerStart[length] - layerStart[length - 1])
            {
                length--;
            }

            int pair = length > 1 ? factor.PairStart[form.Source[j]] : 0;
            for (int first = 0; first < length; first++)
            {
                for (int second = first + 1; second < length; second++)
                {
                    double product = matrix.Value[layerStart[first] + j] * matrix.Value[layerStart[second] + j];
                    pairColumn[pairs] = j;
                    pairTarget[pairs] = factor.PairTarget[pair++];
                    pairValue[pairs] = product;
                    pairs += product != 0 ? 1 : 0;
                }
            }
        }
    }

    /// <summary>
    /// A row whose pivot is below the given share of its diagonal entry depends on others, and gets a solution of 0.
    /// The shift, unless it is empty, is added to the diagonal.
    /// </summary>
    public void Factor(double* d, double smallestPivot, ReadOnlySpan<double> shift = default)
    {
        new Span<double>(diagonal, matrix.Rows).Clear();
        shift.CopyTo(new Span<double>(diagonal, matrix.Rows));
        matrix.AddDiagonal(d, diagonal);
        Assemble(d);
        Eliminate(smallestPivot);
    }

    /// <summary>Overwrites the right-hand side with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double* vector)
    {
        nint count = pattern.Below.Length;
        nint rows = matrix.Rows;
        double* l = entries;
        double* inverse = inversePivot;
        fixed (
            int* below = pattern.Below,
                owner = pattern.Owner
        )
        {
            for (nint entry = 0; entry < count; entry++)
            {
                vector[below[entry]] -= l[entry] * vector[owner[entry]];
            }

            for (nint row = 0; row < rows; row++)
            {
                vector[row] *= inverse[row];
            }

            for (nint entry = count - 1; entry >= 0; entry--)
            {
                vector[owner[entry]] -= l[entry] * vector[below[entry]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(double* d)
    {
        double* l = entries;
        int* target = pairTarget;
        int* column = pairColumn;
        double* value = pairValue;
        nint count = pairs;
        new Span<double>(l, pattern.Below.Length).Clear();
        for (nint pair = 0; pair < count; pair++)
        {
            l[target[pair]] += value[pair] * d[column[pair]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double smallestPivot)
    {
        nint rows = matrix.Rows;
        double* l = entries;

        // Until a row's turn comes, the place of its inverse pivot gathers what earlier rows take from its diagonal.
        double* taken = inversePivot;
        new Span<double>(taken, matrix.Rows).Clear();
        fixed (
            int* start = pattern.Start,
                below = pattern.Below,
                targets = pattern.UpdateTarget
        )
        {
            int* target = targets;
            for (nint k = 0; k < rows; k++)
            {
                double pivot = diagonal[k] - taken[k];
                double inverse = pivot > smallestPivot * diagonal[k] ? 1 / pivot : 0;
                taken[k] = inverse;
                nint end = start[k + 1];
                bool isListed = end - start[k] <= FactorPattern.LongestListed;
                for (nint i = start[k]; i < end; i++)
                {
                    double multiplier = l[i] * inverse;
                    taken[below[i]] += multiplier * l[i];
                    l[i] = multiplier;
                    if (!isListed)
                    {
                        UpdateByMerging(start, below, i, end);
                        continue;
                    }

                    for (nint j = i + 1; j < end; j++)
                    {
                        l[*target++] -= multiplier * l[j];
                    }
                }
            }
        }
    }

    /// <summary>Subtracts a multiple of the entries after the given one from the column of its row.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void UpdateByMerging(int* start, int* below, nint entry, nint end)
    {
        double* l = entries;
        double multiplier = l[entry];
        nint target = start[below[entry]];
        nint j = entry + 1;
        bool hasSamePattern = start[below[entry] + 1] - target == end - j;
        for (; hasSamePattern && j + Vector<double>.Count <= end; j += Vector<double>.Count)
        {
            (Vector.Load(l + target) - (multiplier * Vector.Load(l + j))).Store(l + target);
            target += Vector<double>.Count;
        }

        for (; j < end; j++)
        {
            while (below[target] != below[j])
            {
                target++;
            }

            l[target] -= multiplier * l[j];
        }
    }
}

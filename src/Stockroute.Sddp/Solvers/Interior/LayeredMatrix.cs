using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// A sparse matrix whose columns come longest first. Layer k holds the k-th entry of every column that has one, so a
/// product is a few long loops without branches, where a loop for each column would run once or twice.
/// </summary>
internal unsafe struct LayeredMatrix
{
    public int Rows;
    public int Columns;
    public int Layers;

    /// <summary>The k-th entry of column j is at LayerStart[k] + j. The first layer has every column.</summary>
    public int* LayerStart;
    public int* Row;
    public double* Value;

    /// <summary>Sets result = target - A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Residual(double* target, double* x, double* result)
    {
        new Span<double>(target, Rows).CopyTo(new Span<double>(result, Rows));
        for (int layer = 0; layer < Layers; layer++)
        {
            int* row = Row + LayerStart[layer];
            double* value = Value + LayerStart[layer];
            nint count = LayerStart[layer + 1] - LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                result[row[j]] -= value[j] * x[j];
            }
        }
    }

    /// <summary>Sets result = A^T y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void MultiplyTransposed(double* y, double* result)
    {
        int* row = Row;
        double* value = Value;
        nint count = Columns;
        for (nint j = 0; j < count; j++)
        {
            result[j] = value[j] * y[row[j]];
        }

        for (int layer = 1; layer < Layers; layer++)
        {
            row += count;
            value += count;
            count = LayerStart[layer + 1] - LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                result[j] += value[j] * y[row[j]];
            }
        }
    }

    /// <summary>Adds the diagonal of A D A^T to result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void AddDiagonal(double* d, double* result)
    {
        for (int layer = 0; layer < Layers; layer++)
        {
            int* row = Row + LayerStart[layer];
            double* value = Value + LayerStart[layer];
            nint count = LayerStart[layer + 1] - LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                result[row[j]] += value[j] * value[j] * d[j];
            }
        }
    }

    /// <summary>How large the column would have to be to match the given amount in every one of its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double LargestRatio(int column, double* amount)
    {
        double largest = 0;
        for (int layer = 0; layer < Layers && LayerStart[layer] + column < LayerStart[layer + 1]; layer++)
        {
            int entry = LayerStart[layer] + column;
            if (Value[entry] != 0)
            {
                largest = double.MaxNative(largest, amount[Row[entry]] / Math.Abs(Value[entry]));
            }
        }

        return largest;
    }

    /// <summary>Adds |A| x to result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void AddMagnitudes(double* x, double* result)
    {
        for (int layer = 0; layer < Layers; layer++)
        {
            int* row = Row + LayerStart[layer];
            double* value = Value + LayerStart[layer];
            nint count = LayerStart[layer + 1] - LayerStart[layer];
            for (nint j = 0; j < count; j++)
            {
                result[row[j]] += Math.Abs(value[j]) * x[j];
            }
        }
    }
}

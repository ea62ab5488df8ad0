using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Interior;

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

    /// <summary>Sets result to the diagonal of A D A^T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Diagonal(double* d, double* result)
    {
        new Span<double>(result, Rows).Clear();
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

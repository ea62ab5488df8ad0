using System.Numerics;
using System.Runtime.CompilerServices;
using Pack = System.Numerics.Vector<double>;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>The inner loops of a supernodal factor, whose panels are too small to repay a call into a BLAS.</summary>
internal static unsafe class DenseKernels
{
    public const int BlockRows = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* first, double* second, int length)
    {
        double sum = 0;
        int i = 0;
        if (length >= 2 * Pack.Count)
        {
            Pack sums = Pack.Zero;
            for (; i + Pack.Count <= length; i += Pack.Count)
            {
                sums = Vector.MultiplyAddEstimate(Vector.Load(first + i), Vector.Load(second + i), sums);
            }

            sum = Vector.Sum(sums);
        }

        for (; i < length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(double* target, double multiple, double* source, int length)
    {
        int i = 0;
        for (; i + Pack.Count <= length; i += Pack.Count)
        {
            (Vector.Load(target + i) - (multiple * Vector.Load(source + i))).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] -= multiple * source[i];
        }
    }

    /// <summary>
    /// Multiplies the first entries of up to <see cref="BlockRows"/> rows of a panel by a matrix. The rows of that matrix and of
    /// the product are a stride apart, with room for two vectors beyond their columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        double* left,
        int rows,
        int width,
        int depth,
        double* right,
        int columns,
        double* product,
        int stride
    )
    {
        double* a = left;
        double* b = left + (Math.Min(1, rows - 1) * width);
        double* c = left + (Math.Min(2, rows - 1) * width);
        double* d = left + (Math.Min(3, rows - 1) * width);
        for (int j = 0; j < columns; j += 2 * Pack.Count)
        {
            Pack a0 = default,
                a1 = default,
                b0 = default,
                b1 = default,
                c0 = default,
                c1 = default,
                d0 = default,
                d1 = default;
            double* line = right + j;
            for (nint k = 0; k < depth; k++, line += stride)
            {
                Pack low = Vector.Load(line);
                Pack high = Vector.Load(line + Pack.Count);
                var factor = new Pack(a[k]);
                a0 = Vector.MultiplyAddEstimate(factor, low, a0);
                a1 = Vector.MultiplyAddEstimate(factor, high, a1);
                factor = new Pack(b[k]);
                b0 = Vector.MultiplyAddEstimate(factor, low, b0);
                b1 = Vector.MultiplyAddEstimate(factor, high, b1);
                factor = new Pack(c[k]);
                c0 = Vector.MultiplyAddEstimate(factor, low, c0);
                c1 = Vector.MultiplyAddEstimate(factor, high, c1);
                factor = new Pack(d[k]);
                d0 = Vector.MultiplyAddEstimate(factor, low, d0);
                d1 = Vector.MultiplyAddEstimate(factor, high, d1);
            }

            Store(a0, a1, product + j);
            Store(b0, b1, product + stride + j);
            Store(c0, c1, product + (2 * stride) + j);
            Store(d0, d1, product + (3 * stride) + j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Pack low, Pack high, double* target)
    {
        low.Store(target);
        high.Store(target + Pack.Count);
    }
}

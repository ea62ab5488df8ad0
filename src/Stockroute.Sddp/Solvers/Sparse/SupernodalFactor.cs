using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// L D L^T of a quasi-definite matrix, which exists in any order (Vanderbei, 1995), found left-looking by supernodes. Each entry
/// is summed in the same order on any number of threads.
/// </summary>
internal sealed unsafe class SupernodalFactor(Supernodes pattern)
{
    /// <summary>A pivot this much smaller than its diagonal entry is rounding: the row depends on others.</summary>
    private const double SmallestPivot = 1e-15;
    private const double WorthSharing = 1e6;
    private const int Stride = Supernodes.MostWidth + 16;

    private readonly double[] pivots = new double[pattern.Tree.Node.Length];
    private readonly double[] permuted = new double[pattern.Tree.Node.Length];
    private readonly ConcurrentBag<Scratch> idle = [];

    /// <summary>The matrix before <see cref="Factor"/>, at the places that the pattern gives, and L after it.</summary>
    public double[] Values { get; } = new double[pattern.Entries];

    public void Factor(Workers workers)
    {
        workers.For(pattern.Subtrees.Count, subtree => WithScratch(scratch => FactorSubtree(pattern.Subtrees[subtree], scratch)));
        foreach (int index in pattern.Top)
        {
            (_, int width, int height, _, _) = pattern.All[index];
            int parts = pattern.Work[index] > WorthSharing ? Math.Clamp(height / 64, 1, workers.Threads) : 1;
            NoteDiagonal(index);
            int RowAt(int part) => height * part / parts;
            workers.For(parts, part => WithScratch(scratch => Update(index, RowAt(part), RowAt(part + 1), scratch)));
            WithScratch(scratch => FactorDiagonal(index, scratch));
            int RowBelowAt(int part) => width + ((height - width) * part / parts);
            workers.For(parts, part =>
                WithScratch(scratch => SolveBelow(index, RowBelowAt(part), RowBelowAt(part + 1), scratch))
            );
        }
    }

    /// <summary>Overwrites the right-hand side, which is by node, with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] vector)
    {
        int[] node = pattern.Tree.Node;
        Supernode[] all = pattern.All;
        fixed (
            double* x = permuted,
                values = Values
        )
        fixed (int* allRows = pattern.Rows)
        {
            for (int position = 0; position < node.Length; position++)
            {
                x[position] = vector[node[position]];
            }

            foreach ((int first, int width, int height, int rowsAt, int valuesAt) in all)
            {
                double* row = values + valuesAt + width;
                for (int i = 1; i < height; i++, row += width)
                {
                    x[allRows[rowsAt + i]] -= DenseKernels.Dot(row, x + first, Math.Min(i, width));
                }
            }

            for (int position = 0; position < node.Length; position++)
            {
                x[position] /= pivots[position];
            }

            for (int index = all.Length - 1; index >= 0; index--)
            {
                (int first, int width, int height, int rowsAt, int valuesAt) = all[index];
                double* row = values + valuesAt + ((height - 1) * width);
                for (int i = height - 1; i > 0; i--, row -= width)
                {
                    DenseKernels.Subtract(x + first, x[allRows[rowsAt + i]], row, Math.Min(i, width));
                }
            }

            for (int position = 0; position < node.Length; position++)
            {
                vector[node[position]] = x[position];
            }
        }
    }

    private void FactorSubtree(Range subtree, Scratch scratch)
    {
        for (int index = subtree.Start.Value; index < subtree.End.Value; index++)
        {
            NoteDiagonal(index);
            Update(index, 0, pattern.All[index].Height, scratch);
            FactorDiagonal(index, scratch);
            SolveBelow(index, pattern.All[index].Width, pattern.All[index].Height, scratch);
        }
    }

    private void WithScratch(Action<Scratch> work)
    {
        Scratch scratch = idle.TryTake(out Scratch? reused) ? reused : new Scratch(pivots.Length);
        work(scratch);
        idle.Add(scratch);
    }

    private void NoteDiagonal(int index)
    {
        Supernode own = pattern.All[index];
        for (int k = 0; k < own.Width; k++)
        {
            pivots[own.First + k] = Values[own.ValuesAt + (k * own.Width) + k];
        }
    }

    /// <summary>Takes what the descendants contribute from some rows of a supernode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int index, int fromRow, int toRow, Scratch scratch)
    {
        Supernode own = pattern.All[index];
        fixed (
            double* values = Values,
                pivot = pivots,
                packed = scratch.Packed,
                product = scratch.Product
        )
        fixed (
            int* allRows = pattern.Rows,
                offsetOf = scratch.OffsetOf
        )
        {
            for (int i = fromRow; i < toRow; i++)
            {
                offsetOf[allRows[own.RowsAt + i]] = own.ValuesAt + (i * own.Width) - own.First;
            }

            foreach ((int descendant, int from, int to) in pattern.DescendantsOf(index))
            {
                Supernode source = pattern.All[descendant];
                int* rows = allRows + source.RowsAt;
                int width = source.Width;
                int count = to - from;
                int begin = fromRow == 0 ? from : Math.Max(from, FirstFrom(source, allRows[own.RowsAt + fromRow]));
                int end = toRow == own.Height ? source.Height : FirstFrom(source, allRows[own.RowsAt + toRow]);
                double* panel = values + source.ValuesAt;
                if (width == 1)
                {
                    for (int i = begin; i < end; i++)
                    {
                        double* target = values + offsetOf[rows[i]];
                        double multiple = panel[i] * pivot[source.First];
                        for (int j = from, last = Math.Min(to, i + 1); j < last; j++)
                        {
                            target[rows[j]] -= multiple * panel[j];
                        }
                    }

                    continue;
                }

                for (int j = 0; j < count; j++)
                {
                    for (int k = 0; k < width; k++)
                    {
                        packed[(k * Stride) + j] = panel[((from + j) * width) + k] * pivot[source.First + k];
                    }
                }

                bool isContiguous = rows[to - 1] - rows[from] == count - 1;
                for (int i = begin; i < end; i += DenseKernels.BlockRows)
                {
                    int block = Math.Min(DenseKernels.BlockRows, end - i);
                    DenseKernels.Multiply(panel + (i * width), block, width, width, packed, count, product, Stride);
                    for (int r = 0; r < block; r++)
                    {
                        double* target = values + offsetOf[rows[i + r]];
                        double* sums = product + (r * Stride);
                        if (isContiguous)
                        {
                            DenseKernels.Subtract(target + rows[from], 1, sums, count);
                            continue;
                        }

                        for (int j = 0; j < count; j++)
                        {
                            target[rows[from + j]] -= sums[j];
                        }
                    }
                }
            }
        }
    }

    private int FirstFrom(Supernode source, int row)
    {
        int found = pattern.Rows.AsSpan(source.RowsAt, source.Height).BinarySearch(row);
        return found < 0 ? ~found : found;
    }

    /// <summary>
    /// Factors the square at the top of a panel that has all its updates. A pivot keeps the sign of its diagonal entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorDiagonal(int index, Scratch scratch)
    {
        (int first, int width, _, _, int valuesAt) = pattern.All[index];
        fixed (
            double* values = Values,
                allPivots = pivots,
                transposed = scratch.Packed
        )
        {
            double* row = values + valuesAt;
            double* pivot = allPivots + first;
            for (int i = 0; i < width; i++, row += width)
            {
                for (int k = 0; k < i; k++)
                {
                    double entry = row[k];
                    transposed[(k * Stride) + i] = row[k] = entry / pivot[k];
                    DenseKernels.Subtract(row + k + 1, entry, transposed + (k * Stride) + k + 1, i - k);
                }

                pivot[i] = row[i] / pivot[i] > SmallestPivot ? row[i] : Math.CopySign(1e100, pivot[i]);
            }
        }
    }

    /// <summary>Divides some rows below that square by it, a few columns at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBelow(int index, int fromRow, int toRow, Scratch scratch)
    {
        const int Columns = 8;
        (int first, int width, _, _, int valuesAt) = pattern.All[index];
        fixed (
            double* values = Values,
                allPivots = pivots,
                transposed = scratch.Packed,
                product = scratch.Product
        )
        {
            double* panel = values + valuesAt;
            double* inverse = transposed + (Supernodes.MostWidth * Stride);
            for (int j = 0; j < width; j++)
            {
                inverse[j] = 1 / allPivots[first + j];
                for (int k = 0; k < j; k++)
                {
                    transposed[(k * Stride) + j] = panel[(j * width) + k];
                }
            }

            for (int i = fromRow; i < toRow; i += DenseKernels.BlockRows)
            {
                int block = Math.Min(DenseKernels.BlockRows, toRow - i);
                double* rows = panel + (i * width);
                for (int from = 0; from < width; from += Columns)
                {
                    int count = Math.Min(Columns, width - from);
                    DenseKernels.Multiply(rows, block, width, from, transposed + from, count, product, Stride);
                    for (int j = 0; j < count; j++)
                    {
                        for (int r = 0; r < block; r++)
                        {
                            double* row = rows + (r * width) + from;
                            row[j] -= product[(r * Stride) + j] + DenseKernels.Dot(row, panel + ((from + j) * width) + from, j);
                        }
                    }
                }

                for (double* row = rows; row < rows + (block * width); row += width)
                {
                    for (int j = 0; j < width; j++)
                    {
                        row[j] *= inverse[j];
                    }
                }
            }
        }
    }

    private sealed class Scratch(int nodes)
    {
        /// <summary>By row: where column 0 would be stored in that row of the supernode at hand.</summary>
        public int[] OffsetOf { get; } = new int[nodes];

        public double[] Packed { get; } = new double[(Supernodes.MostWidth + 1) * Stride];

        public double[] Product { get; } = new double[DenseKernels.BlockRows * Stride];
    }
}

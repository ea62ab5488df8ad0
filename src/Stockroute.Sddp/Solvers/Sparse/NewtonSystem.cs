using System.Runtime.CompilerServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// Solves A dx = r and dx / D - A^T dy = -h for a diagonal D. Short columns are eliminated at once, as in the normal equations. A
/// long one would make a dense block of its rows, so it stays as a node and the ordering decides when it goes.
/// </summary>
internal sealed class NewtonSystem
{
    private const int LongestEliminated = 4;

    /// <summary>Added to each row's diagonal, as a share of it.</summary>
    private const double Regularisation = 1e-13;

    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;
    private readonly int[] kept;

    /// <summary>By column: its node, or -1 if it is eliminated.</summary>
    private readonly int[] nodeOf;
    private readonly SupernodalFactor factor;
    private readonly int[] diagonalPlaces;

    /// <summary>Column by column: of each pair of entries in a short one, and of each entry in a long one.</summary>
    private readonly int[] places;
    private readonly double[] vector;

    private NewtonSystem(SparseMatrix rows, SparseMatrix columns, int[] kept, int[] nodeOf, Supernodes pattern)
    {
        this.rows = rows;
        this.columns = columns;
        this.kept = kept;
        this.nodeOf = nodeOf;
        vector = new double[rows.Lines + kept.Length];
        factor = new SupernodalFactor(pattern);
        diagonalPlaces = [.. Enumerable.Range(0, vector.Length).Select(node => pattern.PlaceOf(node, node))];
        places = ListPlaces(pattern);
        IterationWork = (pattern.Work.Sum() / 10_000) + (pattern.Entries / 200.0) + (columns.Index.Length / 20.0);
    }

    /// <summary>In about microseconds.</summary>
    public double IterationWork { get; }

    /// <summary>Null if a factorisation would take more than the given number of multiplications.</summary>
    public static NewtonSystem? Of(
        SparseMatrix rows,
        SparseMatrix columns,
        double mostMultiplications,
        CancellationToken cancellation
    )
    {
        int[] kept = [.. Enumerable.Range(0, columns.Lines).Where(column => columns.LengthOf(column) > LongestEliminated)];
        int[] nodeOf = new int[columns.Lines];
        Array.Fill(nodeOf, -1);
        foreach ((int index, int column) in kept.Index())
        {
            nodeOf[column] = rows.Lines + index;
        }

        int[] start = new int[rows.Lines + kept.Length + 1];
        int[] neighbours = ListNeighbours(rows, columns, kept, nodeOf, start);
        var tree = EliminationTree.Of(start, neighbours, cancellation);
        return tree.Multiplications > mostMultiplications
            ? null
            : new(rows, columns, kept, nodeOf, new Supernodes(tree, start, neighbours));
    }

    /// <summary><paramref name="floor"/> is added to each row's diagonal, which keeps the matrix quasi-definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double[] d, double[] floor, Workers workers)
    {
        double[] values = factor.Values;
        (int[] start, int[] row, double[] value) = columns;
        Array.Clear(values);
        Array.Clear(vector);
        for (int column = 0, next = 0; column < d.Length; column++)
        {
            for (int entry = start[column]; entry < start[column + 1]; entry++)
            {
                if (nodeOf[column] >= 0)
                {
                    values[places[next++]] = value[entry];
                    continue;
                }

                double scaled = d[column] * value[entry];
                vector[row[entry]] += scaled * value[entry];
                for (int other = start[column]; other < entry; other++)
                {
                    values[places[next++]] += scaled * value[other];
                }
            }
        }

        for (int node = 0; node < vector.Length; node++)
        {
            values[diagonalPlaces[node]] =
                node < rows.Lines ? ((1 + Regularisation) * vector[node]) + floor[node] : -1 / d[kept[node - rows.Lines]];
        }

        factor.Factor(workers);
    }

    /// <summary>With the D that was last factored.</summary>
    public void Solve(double[] d, double[] h, double[] r, double[] dx, double[] dy, Workers workers)
    {
        Slices.For(d.Length, workers, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int column = from; column < to; column++)
            {
                dx[column] = nodeOf[column] < 0 ? d[column] * h[column] : 0;
            }
        });
        Slices.For(r.Length, workers, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                vector[row] = r[row] + rows.Dot(row, dx);
            }
        });
        foreach (int column in kept)
        {
            vector[nodeOf[column]] = h[column];
        }

        factor.Solve(vector);
        Array.Copy(vector, dy, dy.Length);
        Slices.For(d.Length, workers, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int column = from; column < to; column++)
            {
                dx[column] = nodeOf[column] < 0 ? d[column] * (columns.Dot(column, dy) - h[column]) : vector[nodeOf[column]];
            }
        });
    }

    /// <summary>Node by node, and sets where those of each start.</summary>
    private static int[] ListNeighbours(SparseMatrix rows, SparseMatrix columns, int[] kept, int[] nodeOf, int[] start)
    {
        int[] listedBy = new int[rows.Lines];
        var neighbours = new List<int>();
        Array.Fill(listedBy, -1);
        for (int row = 0; row < rows.Lines; row++)
        {
            listedBy[row] = row;
            foreach (int column in rows.IndicesOf(row))
            {
                if (nodeOf[column] >= 0)
                {
                    neighbours.Add(nodeOf[column]);
                    continue;
                }

                foreach (int other in columns.IndicesOf(column))
                {
                    if (listedBy[other] != row)
                    {
                        listedBy[other] = row;
                        neighbours.Add(other);
                    }
                }
            }

            start[row + 1] = neighbours.Count;
        }

        foreach (int column in kept)
        {
            neighbours.AddRange(columns.IndicesOf(column));
            start[nodeOf[column] + 1] = neighbours.Count;
        }

        return [.. neighbours];
    }

    private int[] ListPlaces(Supernodes pattern)
    {
        var found = new List<int>();
        for (int column = 0; column < columns.Lines; column++)
        {
            ReadOnlySpan<int> own = columns.IndicesOf(column);
            for (int entry = 0; entry < own.Length; entry++)
            {
                foreach (int other in nodeOf[column] >= 0 ? nodeOf.AsSpan(column, 1) : own[..entry])
                {
                    found.Add(pattern.PlaceOf(own[entry], other));
                }
            }
        }

        return [.. found];
    }
}

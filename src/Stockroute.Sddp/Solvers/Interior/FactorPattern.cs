using System.Runtime.CompilerServices;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// The symbolic Cholesky factorisation of A D A^T: where every product lands in L, so that a numerical factorisation
/// searches for nothing. Rows are known by their position in the elimination order.
/// </summary>
internal sealed class FactorPattern
{
    /// <summary>Longer columns of L have no list of targets, which would grow with the square of their length.</summary>
    public const int LongestListed = 24;

    public FactorPattern(Structure structure, ColumnPattern columns)
    {
        (PositionOf, Start, Below) = MinimumDegree.Order(structure.Rows, columns);
        Owner = new int[Below.Length];
        var targets = new List<int>();
        for (int position = 0; position < Rows; position++)
        {
            int length = Start[position + 1] - Start[position];
            Array.Fill(Owner, position, Start[position], length);
            if (length <= LongestListed)
            {
                ListPairs(Below.AsSpan(Start[position], length), targets);
            }
        }

        UpdateTarget = [.. targets];
        targets.Clear();
        PairStart = new int[structure.Columns];
        int[] positions = new int[Rows];
        for (int column = 0; column < structure.Columns; column++)
        {
            PairStart[column] = targets.Count;
            int length = columns.LengthOf(column);
            for (int i = 0; i < length; i++)
            {
                positions[i] = PositionOf[columns.Row[columns.Start[column] + i]];
            }

            ListPairs(positions.AsSpan(0, length), targets);
        }

        PairTarget = [.. targets];
    }

    public int Rows => PositionOf.Length;

    public int[] PositionOf { get; }

    /// <summary>Column k of L has the entries from Start[k] up to Start[k + 1].</summary>
    public int[] Start { get; }

    /// <summary>The row of each entry of L.</summary>
    public int[] Below { get; }

    /// <summary>The column of each entry of L.</summary>
    public int[] Owner { get; }

    /// <summary>For each listed column of L in turn, the entry that each pair of its entries updates.</summary>
    public int[] UpdateTarget { get; }

    /// <summary>Where the pairs of each column of A begin in <see cref="PairTarget"/>.</summary>
    public int[] PairStart { get; }

    /// <summary>The entry of L to which each pair of entries in a column of A adds.</summary>
    public int[] PairTarget { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListPairs(ReadOnlySpan<int> positions, List<int> targets)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            for (int j = i + 1; j < positions.Length; j++)
            {
                int column = Math.Min(positions[i], positions[j]);
                int row = Math.Max(positions[i], positions[j]);
                targets.Add(Array.BinarySearch(Below, Start[column], Start[column + 1] - Start[column], row));
            }
        }
    }
}

using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>The pattern of A by columns, and the order in which the solver stores the columns.</summary>
internal sealed class ColumnPattern
{
    /// <summary>How many rows take turns, and for how many rounds.</summary>
    private const int Interleave = 32;

    public ColumnPattern(Structure structure)
    {
        int[] start = new int[structure.Columns + 1];
        foreach (int column in structure.EntryColumn)
        {
            start[column + 1]++;
        }

        Accumulate(start);
        Start = start;
        Row = new int[structure.Entries];
        Entry = new int[structure.Entries];
        int[] next = [.. start];
        int[] turn = new int[structure.Columns];
        for (int row = 0; row < structure.Rows; row++)
        {
            int singles = 0;
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                int column = structure.EntryColumn[entry];
                Row[next[column]] = row;
                Entry[next[column]++] = entry;
                turn[column] = LengthOf(column) == 1 ? (row / Interleave * Interleave) + (singles++ % Interleave) : 0;
            }
        }

        // Longer columns take the lowest keys, and empty ones the highest.
        int keys = (2 * structure.Rows) + Interleave + 1;
        for (int column = 0; column < turn.Length; column++)
        {
            turn[column] = LengthOf(column) == 0 ? keys - 1 : structure.Rows - LengthOf(column) + turn[column];
        }

        Order = SortedBy(turn, keys);
    }

    /// <summary>Column j has the places from Start[j] up to Start[j + 1] in <see cref="Row"/> and <see cref="Entry"/>.</summary>
    public int[] Start { get; }

    public int[] Row { get; }

    /// <summary>Where the structure holds the same entry.</summary>
    public int[] Entry { get; }

    /// <summary>
    /// Longest first. The single-entry columns of neighbouring rows take turns, since a product with A would otherwise
    /// wait for each addition to a row before it could make the next.
    /// </summary>
    public int[] Order { get; }

    public int LengthOf(int column) => Start[column + 1] - Start[column];

    private static int[] SortedBy(int[] key, int keys)
    {
        int[] next = new int[keys + 1];
        foreach (int value in key)
        {
            next[value + 1]++;
        }

        Accumulate(next);
        int[] order = new int[key.Length];
        for (int column = 0; column < key.Length; column++)
        {
            order[next[key[column]]++] = column;
        }

        return order;
    }

    private static void Accumulate(int[] counts)
    {
        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] += counts[i - 1];
        }
    }
}

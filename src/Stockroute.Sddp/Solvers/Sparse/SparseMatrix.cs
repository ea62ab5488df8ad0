using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// A matrix compressed by lines, which are its rows or its columns. Line i has the entries from Start[i] up to Start[i + 1].
/// </summary>
internal sealed record SparseMatrix(int[] Start, int[] Index, double[] Value)
{
    public int Lines => Start.Length - 1;

    public int LengthOf(int line) => Start[line + 1] - Start[line];

    public ReadOnlySpan<int> IndicesOf(int line) => Index.AsSpan(Start[line], LengthOf(line));

    public IEnumerable<SparseEntry> EntriesOf(int line) =>
        Enumerable.Range(Start[line], LengthOf(line)).Select(entry => new SparseEntry(Index[entry], Value[entry]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int line, double[] vector)
    {
        double sum = 0;
        for (int entry = Start[line], end = Start[line + 1]; entry < end; entry++)
        {
            sum += Value[entry] * vector[Index[entry]];
        }

        return sum;
    }

    /// <summary>The same matrix by its other lines, of which there are <paramref name="lines"/>. Their indices ascend.</summary>
    public SparseMatrix Transpose(int lines)
    {
        int[] start = new int[lines + 1];
        foreach (int index in Index)
        {
            start[index + 1]++;
        }

        for (int line = 0; line < lines; line++)
        {
            start[line + 1] += start[line];
        }

        int[] next = [.. start];
        var transposed = new SparseMatrix(start, new int[Index.Length], new double[Index.Length]);
        for (int line = 0; line < Lines; line++)
        {
            for (int entry = Start[line]; entry < Start[line + 1]; entry++)
            {
                int place = next[Index[entry]]++;
                transposed.Index[place] = line;
                transposed.Value[place] = Value[entry];
            }
        }

        return transposed;
    }
}

using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>An order of the rows, and the pattern that it gives to L below the diagonal, by columns.</summary>
/// <param name="PositionOf">Where each row comes in the order.</param>
/// <param name="Start">Column k of L has the entries from Start[k] up to Start[k + 1].</param>
/// <param name="Below">The position of each entry's row, ascending within a column.</param>
internal sealed record Elimination(int[] PositionOf, int[] Start, int[] Below);

/// <summary>Orders the rows for little fill, by always eliminating one that has the fewest neighbours.</summary>
internal sealed class MinimumDegree
{
    private readonly int rows;
    private readonly EliminationGraph graph;

    /// <summary>A circular list of the rows of each degree d, whose head is the node rows + d.</summary>
    private readonly int[] next;
    private readonly int[] previous;
    private int lowest;

    private MinimumDegree(int rows, EliminationGraph graph)
    {
        this.rows = rows;
        this.graph = graph;
        next = new int[2 * rows];
        previous = new int[2 * rows];
        for (int head = rows; head < next.Length; head++)
        {
            next[head] = head;
            previous[head] = head;
        }

        for (int row = 0; row < rows; row++)
        {
            Enqueue(row);
        }
    }

    public static Elimination Order(int rows, ColumnPattern columns)
    {
        var graph = new EliminationGraph(rows);
        foreach (int column in columns.Order)
        {
            if (columns.LengthOf(column) > 1)
            {
                graph.JoinAll(columns.Row.AsSpan(columns.Start[column], columns.LengthOf(column)));
            }
        }

        return new MinimumDegree(rows, graph).Eliminate();
    }

    private Elimination Eliminate()
    {
        int[] positionOf = new int[rows];
        int[] start = new int[rows + 1];
        int[] buffer = new int[rows];
        var entries = new List<int>();
        bool isComplete = false;
        for (int position = 0; position < rows; position++)
        {
            int row = Dequeue();
            positionOf[row] = position;
            Span<int> neighbours = graph.Remove(row, buffer);

            // Once the least degree is the greatest possible, no fill is left to find.
            isComplete |= neighbours.Length == rows - position - 1;
            if (!isComplete)
            {
                graph.JoinAll(neighbours);
            }

            foreach (int neighbour in neighbours)
            {
                entries.Add(neighbour);
                Unlink(neighbour);
                Enqueue(neighbour);
            }

            start[position + 1] = entries.Count;
        }

        int[] below = [.. entries];
        for (int entry = 0; entry < below.Length; entry++)
        {
            below[entry] = positionOf[below[entry]];
        }

        for (int position = 0; position < rows; position++)
        {
            Array.Sort(below, start[position], start[position + 1] - start[position]);
        }

        return new Elimination(positionOf, start, below);
    }

    /// <summary>First in, first out: rows that follow each other are then independent, and the processor overlaps them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(int row)
    {
        int degree = graph.DegreeOf(row);
        int head = rows + degree;
        next[row] = head;
        previous[row] = previous[head];
        next[previous[head]] = row;
        previous[head] = row;
        lowest = Math.Min(lowest, degree);
    }

    private int Dequeue()
    {
        while (next[rows + lowest] >= rows)
        {
            lowest++;
        }

        int row = next[rows + lowest];
        Unlink(row);
        return row;
    }

    private void Unlink(int row)
    {
        next[previous[row]] = next[row];
        previous[next[row]] = previous[row];
    }
}

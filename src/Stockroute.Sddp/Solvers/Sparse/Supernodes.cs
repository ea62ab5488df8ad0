namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>Adjacent columns of a factor that share their rows, stored as a dense panel row by row.</summary>
/// <param name="First">Its first column.</param>
/// <param name="Width">Its columns, which are also its first rows.</param>
/// <param name="Height">All of its rows.</param>
/// <param name="RowsAt">Where its rows are listed.</param>
/// <param name="ValuesAt">Where its panel starts.</param>
internal readonly record struct Supernode(int First, int Width, int Height, int RowsAt, int ValuesAt);

/// <summary>An earlier supernode whose rows From up to To are columns of a later one.</summary>
internal readonly record struct Descendant(int Supernode, int From, int To);

/// <summary>The pattern of a symmetric matrix's factor, and which parts of it can be worked on at once.</summary>
internal sealed class Supernodes
{
    public const int MostWidth = 48;

    private const int Shares = 32;

    private readonly int[] supernodeOf;
    private readonly int[] descendantStart;
    private readonly Descendant[] descendants;

    public Supernodes(EliminationTree tree, int[] start, int[] neighbours)
    {
        Tree = tree;
        All = Partition(Tree);
        supernodeOf = new int[Tree.Node.Length];
        foreach ((int index, Supernode supernode) in All.Index())
        {
            supernodeOf.AsSpan(supernode.First, supernode.Width).Fill(index);
        }

        Entries = checked(All.Sum(supernode => supernode.Width * supernode.Height));
        Rows = new int[All.Sum(supernode => supernode.Height)];
        int[] parent = Array.ConvertAll(All, own =>
            Tree.Parent[own.First + own.Width - 1] is >= 0 and int up ? supernodeOf[up] : -1
        );
        ListRows(start, neighbours, parent);
        descendantStart = new int[All.Length + 1];
        Work = new double[All.Length];
        descendants = ListDescendants();
        Divide(parent);
    }

    public EliminationTree Tree { get; }

    public Supernode[] All { get; }

    public int[] Rows { get; }

    public int Entries { get; }

    /// <summary>By supernode: the multiplications that finish it.</summary>
    public double[] Work { get; }

    /// <summary>Runs of supernodes that depend on no others.</summary>
    public List<Range> Subtrees { get; } = [];

    /// <summary>The other supernodes, in order.</summary>
    public List<int> Top { get; } = [];

    public ReadOnlySpan<Descendant> DescendantsOf(int index) =>
        descendants.AsSpan(descendantStart[index]..descendantStart[index + 1]);

    /// <summary>Where the entry that joins two nodes is stored.</summary>
    public int PlaceOf(int node, int other)
    {
        int column = Math.Min(Tree.PositionOf[node], Tree.PositionOf[other]);
        int row = Math.Max(Tree.PositionOf[node], Tree.PositionOf[other]);
        Supernode own = All[supernodeOf[column]];
        return own.ValuesAt + (Rows.AsSpan(own.RowsAt, own.Height).BinarySearch(row) * own.Width) + column - own.First;
    }

    /// <summary>A column joins its child's supernode if that stores few zeros, since wide panels are far quicker.</summary>
    private static Supernode[] Partition(EliminationTree tree)
    {
        var found = new List<Supernode>();
        for (int first = 0, end, rowsAt = 0, valuesAt = 0; first < tree.Node.Length; first = end)
        {
            double needed = tree.Count[first] + 1;
            for (end = first + 1; end < tree.Node.Length && tree.Parent[end - 1] == end && end - first < MostWidth; end++)
            {
                double width = end - first + 1;
                needed += tree.Count[end] + 1;
                if ((width * tree.Count[end]) + (width * (width + 1) / 2) > (1.15 * needed) + 4)
                {
                    break;
                }
            }

            var supernode = new Supernode(first, end - first, end - first + tree.Count[end - 1], rowsAt, valuesAt);
            found.Add(supernode);
            rowsAt += supernode.Height;
            valuesAt = checked(valuesAt + (supernode.Width * supernode.Height));
        }

        return [.. found];
    }

    private void ListRows(int[] start, int[] neighbours, int[] parent)
    {
        int[] filled = new int[All.Length];
        int[] reachedBy = new int[All.Length];
        for (int row = 0; row < supernodeOf.Length; row++)
        {
            int own = supernodeOf[row];
            reachedBy[own] = row;
            Rows[All[own].RowsAt + filled[own]++] = row;
            foreach (int neighbour in neighbours.AsSpan(start[Tree.Node[row]]..start[Tree.Node[row] + 1]))
            {
                int first = supernodeOf[Tree.PositionOf[neighbour]];
                for (int index = first; index < own && reachedBy[index] != row; index = parent[index])
                {
                    reachedBy[index] = row;
                    Rows[All[index].RowsAt + filled[index]++] = row;
                }
            }
        }
    }

    private Descendant[] ListDescendants()
    {
        VisitUpdates((target, _) => descendantStart[target + 1]++);
        for (int index = 0; index < All.Length; index++)
        {
            descendantStart[index + 1] += descendantStart[index];
            Work[index] = (0.5 * All[index].Height * All[index].Width * All[index].Width) + 50;
        }

        var found = new Descendant[descendantStart[^1]];
        int[] next = [.. descendantStart];
        VisitUpdates(
            (target, update) =>
            {
                found[next[target]++] = update;
                Supernode source = All[update.Supernode];
                Work[target] += ((source.Width + 4.0) * (update.To - update.From) * (source.Height - update.From)) + 50;
            }
        );
        return found;
    }

    private void VisitUpdates(Action<int, Descendant> visit)
    {
        foreach ((int index, Supernode source) in All.Index())
        {
            for (int from = source.Width, to; from < source.Height; from = to)
            {
                int target = supernodeOf[Rows[source.RowsAt + from]];
                to = from + 1;
                while (to < source.Height && supernodeOf[Rows[source.RowsAt + to]] == target)
                {
                    to++;
                }

                visit(target, new Descendant(index, from, to));
            }
        }
    }

    private void Divide(int[] parent)
    {
        double[] below = [.. Work];
        int[] first = [.. Enumerable.Range(0, All.Length)];
        for (int index = 0; index < All.Length; index++)
        {
            if (parent[index] >= 0)
            {
                below[parent[index]] += below[index];
                first[parent[index]] = Math.Min(first[parent[index]], first[index]);
            }
        }

        double share = Math.Max(Work.Sum() / Shares, 1e6);
        double gathered = 0;
        for (int index = 0; index < All.Length; index++)
        {
            if (below[index] > share)
            {
                Top.Add(index);
            }
            else if (parent[index] < 0 || below[parent[index]] > share)
            {
                bool joins = Subtrees.Count > 0 && Subtrees[^1].End.Value == first[index] && gathered + below[index] <= share;
                gathered = below[index] + (joins ? gathered : 0);
                if (joins)
                {
                    Subtrees[^1] = Subtrees[^1].Start..(index + 1);
                }
                else
                {
                    Subtrees.Add(first[index]..(index + 1));
                }
            }
        }
    }
}

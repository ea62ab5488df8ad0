namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// An order of a symmetric matrix's nodes in which every subtree is contiguous. All but Node and PositionOf is by position.
/// </summary>
/// <param name="Node">At each position.</param>
/// <param name="PositionOf">By node.</param>
/// <param name="Parent">The first row below the diagonal in a column of the factor, or -1.</param>
/// <param name="Count">The rows below the diagonal in that column.</param>
internal sealed record EliminationTree(int[] Node, int[] PositionOf, int[] Parent, int[] Count)
{
    /// <summary>Of one factorisation.</summary>
    public double Multiplications => Count.Sum(count => 0.5 * count * count);

    public static EliminationTree Of(int[] start, int[] neighbours, CancellationToken cancellation)
    {
        int[] first = ApproximateMinimumDegree.Order(start, neighbours, cancellation);
        int[] node = Array.ConvertAll(Postorder(Parents(start, neighbours, first)), position => first[position]);
        int[] positionOf = Inverse(node);
        int[] parent = Parents(start, neighbours, node);
        int[] count = new int[node.Length];
        int[] reachedBy = new int[node.Length];
        for (int row = 0; row < node.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            reachedBy[row] = row;
            foreach (int neighbour in neighbours.AsSpan(start[node[row]]..start[node[row] + 1]))
            {
                for (int column = positionOf[neighbour]; column < row && reachedBy[column] != row; column = parent[column])
                {
                    reachedBy[column] = row;
                    count[column]++;
                }
            }
        }

        return new EliminationTree(node, positionOf, parent, count);
    }

    private static int[] Inverse(int[] order)
    {
        int[] inverse = new int[order.Length];
        for (int position = 0; position < order.Length; position++)
        {
            inverse[order[position]] = position;
        }

        return inverse;
    }

    private static int[] Parents(int[] start, int[] neighbours, int[] order)
    {
        int[] positionOf = Inverse(order);
        int[] parent = new int[order.Length];
        int[] ancestor = new int[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            parent[row] = ancestor[row] = -1;
            foreach (int neighbour in neighbours.AsSpan(start[order[row]]..start[order[row] + 1]))
            {
                for (int column = positionOf[neighbour], above; column >= 0 && column < row; column = above)
                {
                    above = ancestor[column];
                    ancestor[column] = row;
                    parent[column] = above < 0 ? row : parent[column];
                }
            }
        }

        return parent;
    }

    /// <summary>Children keep their order, so the last one stays next to its parent.</summary>
    private static int[] Postorder(int[] parent)
    {
        int[] size = new int[parent.Length];
        for (int position = 0; position < parent.Length; position++)
        {
            size[position]++;
            if (parent[position] >= 0)
            {
                size[parent[position]] += size[position];
            }
        }

        int[] order = new int[parent.Length];
        int[] freeEnd = new int[parent.Length];
        int rootsEnd = parent.Length;
        for (int position = parent.Length - 1; position >= 0; position--)
        {
            ref int end = ref parent[position] < 0 ? ref rootsEnd : ref freeEnd[parent[position]];
            order[end - 1] = position;
            freeEnd[position] = end - 1;
            end -= size[position];
        }

        return order;
    }
}

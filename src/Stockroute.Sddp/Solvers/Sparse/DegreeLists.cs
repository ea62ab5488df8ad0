namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>Nodes by degree, as a doubly linked list for each degree. The last one in is the first one out.</summary>
internal sealed class DegreeLists(int nodes)
{
    private readonly int[] head = [.. Enumerable.Repeat(-1, nodes + 1)];
    private readonly int[] next = new int[nodes];
    private readonly int[] previous = new int[nodes];
    private int least;

    public void Add(int node, int degree)
    {
        next[node] = head[degree];
        previous[node] = -1;
        if (head[degree] >= 0)
        {
            previous[head[degree]] = node;
        }

        head[degree] = node;
        least = Math.Min(least, degree);
    }

    public void Remove(int node, int degree)
    {
        if (next[node] >= 0)
        {
            previous[next[node]] = previous[node];
        }

        ref int link = ref previous[node] >= 0 ? ref next[previous[node]] : ref head[degree];
        link = next[node];
    }

    public int TakeLeast()
    {
        while (head[least] < 0)
        {
            least++;
        }

        int node = head[least];
        Remove(node, least);
        return node;
    }
}

namespace Stockroute.Sddp.Problems;

/// <summary>Union-find. A set is named by its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parent[member] != member)
        {
            parent[member] = parent[parent[member]];
            member = parent[member];
        }

        return member;
    }

    public void Join(int first, int second)
    {
        int a = Find(first);
        int b = Find(second);
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }
}

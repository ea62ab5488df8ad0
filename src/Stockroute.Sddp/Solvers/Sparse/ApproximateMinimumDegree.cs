namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// Orders a symmetric matrix for little fill, after Amestoy, Davis and Duff (1996). An eliminated node becomes an element, which
/// stands for the clique of its neighbours, so the graph never grows.
/// </summary>
internal sealed class ApproximateMinimumDegree
{
    private readonly int nodes;

    /// <summary>Each node's elements and then its variables, in the room that its neighbours took at first.</summary>
    private readonly int[] lists;
    private readonly int[] start;
    private readonly int[] elementCount;
    private readonly int[] variableCount;

    /// <summary>How many nodes a variable stands for; 0 once it is merged or eliminated.</summary>
    private readonly int[] weight;

    /// <summary>Of a variable, a limit on its neighbours' weight. Of an element, its members' weight.</summary>
    private readonly int[] degree;

    /// <summary>Null unless the node is an element that no other has absorbed.</summary>
    private readonly int[]?[] members;
    private readonly int[] outside;
    private readonly int[] seenAt;
    private readonly int[] comparedAt;
    private readonly int[] nextMerged;
    private readonly int[] lastMerged;
    private readonly DegreeLists queue;
    private readonly List<int> order = [];
    private readonly List<int> clique = [];
    private readonly List<long> hashes = [];
    private int step;
    private int comparison;

    private ApproximateMinimumDegree(int[] start, int[] neighbours)
    {
        nodes = start.Length - 1;
        this.start = start;
        lists = [.. neighbours];
        elementCount = new int[nodes];
        variableCount = new int[nodes];
        weight = new int[nodes];
        degree = new int[nodes];
        members = new int[nodes][];
        outside = new int[nodes];
        seenAt = new int[nodes];
        comparedAt = new int[nodes];
        nextMerged = new int[nodes];
        lastMerged = [.. Enumerable.Range(0, nodes)];
        queue = new DegreeLists(nodes);
        Array.Fill(nextMerged, -1);
    }

    /// <summary>
    /// The nodes in the order of their elimination. Each edge is listed at both ends, and no node is its own neighbour.
    /// </summary>
    public static int[] Order(int[] start, int[] neighbours, CancellationToken cancellation) =>
        new ApproximateMinimumDegree(start, neighbours).Run(cancellation);

    private Span<int> ElementsOf(int node) => lists.AsSpan(start[node], elementCount[node]);

    private Span<int> VariablesOf(int node) => lists.AsSpan(start[node] + elementCount[node], variableCount[node]);

    private int[] Run(CancellationToken cancellation)
    {
        // A node that meets nearly all others would be scanned at every step, and comes last in any case.
        double mostNeighbours = 16 + (10 * Math.Sqrt(nodes));
        var dense = new List<int>();
        for (int node = nodes - 1; node >= 0; node--)
        {
            degree[node] = variableCount[node] = start[node + 1] - start[node];
            if (degree[node] > mostNeighbours)
            {
                dense.Add(node);
                continue;
            }

            weight[node] = 1;
            queue.Add(node, degree[node]);
        }

        while (order.Count + dense.Count < nodes)
        {
            cancellation.ThrowIfCancellationRequested();
            Eliminate(queue.TakeLeast());
        }

        return [.. order, .. dense];
    }

    private void Eliminate(int pivot)
    {
        step++;
        Emit(pivot);
        GatherClique(pivot);
        MeasureElements();
        hashes.Clear();
        foreach (int variable in clique)
        {
            Prune(variable, pivot);
        }

        MergeTwins();
        clique.RemoveAll(variable => weight[variable] == 0);
        int total = 0;
        foreach (int variable in clique)
        {
            total += weight[variable];
        }

        foreach (int variable in clique)
        {
            degree[variable] = Math.Min(degree[variable] + total, nodes - order.Count) - weight[variable];
            queue.Add(variable, degree[variable]);
        }

        degree[pivot] = total;
        members[pivot] = [.. clique];
    }

    private void Emit(int variable)
    {
        weight[variable] = 0;
        for (int node = variable; node >= 0; node = nextMerged[node])
        {
            order.Add(node);
        }
    }

    private void GatherClique(int pivot)
    {
        clique.Clear();
        Gather(VariablesOf(pivot));
        foreach (int element in ElementsOf(pivot))
        {
            Gather(members[element]);
            members[element] = null;
        }
    }

    private void Gather(ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            if (weight[variable] > 0 && seenAt[variable] != step)
            {
                seenAt[variable] = step;
                clique.Add(variable);
                queue.Remove(variable, degree[variable]);
            }
        }
    }

    /// <summary>Finds the weight that each element next to the clique has outside it.</summary>
    private void MeasureElements()
    {
        foreach (int variable in clique)
        {
            foreach (int element in ElementsOf(variable))
            {
                outside[element] = (seenAt[element] == step ? outside[element] : degree[element]) - weight[variable];
                seenAt[element] = step;
            }
        }
    }

    /// <summary>Drops the neighbours that the new element covers, and leaves the degree outside the clique.</summary>
    private void Prune(int variable, int pivot)
    {
        int first = start[variable];
        int next = first;
        long beyond = 0;
        int hash = 0;
        foreach (int element in ElementsOf(variable))
        {
            if (members[element] is null || outside[element] == 0)
            {
                members[element] = null;
                continue;
            }

            beyond += outside[element];
            hash = unchecked(hash + element);
            lists[next++] = element;
        }

        int elements = next - first;
        foreach (int other in VariablesOf(variable))
        {
            if (weight[other] > 0 && seenAt[other] != step)
            {
                beyond += weight[other];
                hash = unchecked(hash + other);
                lists[next++] = other;
            }
        }

        if (next == first)
        {
            Emit(variable);
            return;
        }

        // The pivot, or an element that it absorbed, has left room for this.
        lists[next] = lists[first + elements];
        lists[first + elements] = pivot;
        elementCount[variable] = elements + 1;
        variableCount[variable] = next - first - elements;
        degree[variable] = (int)Math.Min(degree[variable], beyond);
        hashes.Add(((long)hash << 32) + variable);
    }

    /// <summary>Variables with the same neighbours are eliminated together, so one stands for them all.</summary>
    private void MergeTwins()
    {
        hashes.Sort();
        for (int i = 0; i < hashes.Count; i++)
        {
            int kept = (int)hashes[i];
            for (int j = i + 1; weight[kept] > 0 && j < hashes.Count && hashes[j] >> 32 == hashes[i] >> 32; j++)
            {
                int twin = (int)hashes[j];
                if (weight[twin] > 0 && HaveSameNeighbours(kept, twin))
                {
                    weight[kept] += weight[twin];
                    weight[twin] = 0;
                    nextMerged[lastMerged[kept]] = twin;
                    lastMerged[kept] = lastMerged[twin];
                }
            }
        }
    }

    private bool HaveSameNeighbours(int first, int second)
    {
        if (elementCount[first] != elementCount[second] || variableCount[first] != variableCount[second])
        {
            return false;
        }

        int length = elementCount[first] + variableCount[first];
        comparison++;
        foreach (int neighbour in lists.AsSpan(start[first], length))
        {
            comparedAt[neighbour] = comparison;
        }

        foreach (int neighbour in lists.AsSpan(start[second], length))
        {
            if (comparedAt[neighbour] != comparison)
            {
                return false;
            }
        }

        return true;
    }
}

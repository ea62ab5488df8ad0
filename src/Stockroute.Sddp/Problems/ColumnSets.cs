namespace Stockroute.Sddp.Problems;

/// <summary>Sets of columns across all subproblems, in which a state's outgoing and incoming columns start out joined.</summary>
internal sealed class ColumnSets
{
    private readonly Dictionary<Subproblem, int> firstColumn = new(ReferenceEqualityComparer.Instance);
    private readonly DisjointSets sets;

    public ColumnSets(MultistageProblem problem)
    {
        foreach (Subproblem subproblem in problem.Stages.SelectMany(stage => stage.Nodes))
        {
            if (firstColumn.TryAdd(subproblem, Count))
            {
                Subproblems.Add(subproblem);
                Count += subproblem.Structure.Columns;
            }
        }

        sets = new DisjointSets(Count);
        for (int stage = 0; stage < problem.Stages.Length; stage++)
        {
            Subproblem first = problem.Stages[stage].Nodes[0];
            Subproblem sender = stage == 0 ? first : problem.Stages[stage - 1].Nodes[0];
            int[] sent = stage == 0 ? first.Structure.Incoming : sender.Structure.Outgoing;
            foreach (Subproblem node in problem.Stages[stage].Nodes.Distinct())
            {
                JoinAll(sender, sent, node, node.Structure.Incoming);
                JoinAll(first, first.Structure.Outgoing, node, node.Structure.Outgoing);
            }
        }
    }

    public List<Subproblem> Subproblems { get; } = [];

    /// <summary>Sets are numbered below this.</summary>
    public int Count { get; }

    public int[] SetsOf(Subproblem subproblem)
    {
        int first = firstColumn[subproblem];
        return [.. Enumerable.Range(first, subproblem.Structure.Columns).Select(sets.Find)];
    }

    public void Join(Subproblem subproblem, int column, int other)
    {
        int first = firstColumn[subproblem];
        sets.Join(first + column, first + other);
    }

    private void JoinAll(Subproblem from, int[] fromColumns, Subproblem to, int[] toColumns)
    {
        for (int state = 0; state < fromColumns.Length; state++)
        {
            sets.Join(firstColumn[from] + fromColumns[state], firstColumn[to] + toColumns[state]);
        }
    }
}

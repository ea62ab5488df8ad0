namespace Stockroute.Sddp.Problems;

/// <summary>Finds the parts of a problem that share no row and no state.</summary>
internal static class Splitting
{
    /// <summary>A risk-averse problem stays whole, because the CVaR of a sum is not the sum of CVaRs.</summary>
    public static Part[] Split(MultistageProblem problem, bool keepWhole = false)
    {
        var sets = new ColumnSets(problem);
        int[] partOfSet = keepWhole || !problem.Risk.IsNeutral ? new int[sets.Count] : NumberParts(sets);
        int count = partOfSet.DefaultIfEmpty().Max() + 1;
        var pieces = new Dictionary<Subproblem, PartShare[]>(ReferenceEqualityComparer.Instance);
        foreach (Subproblem subproblem in sets.Subproblems)
        {
            pieces[subproblem] = Cut(subproblem, Array.ConvertAll(sets.SetsOf(subproblem), set => partOfSet[set]), count);
        }

        Part PartAt(int part) => Scaling.Scale(Assemble(problem, subproblem => pieces[subproblem][part]));
        return [.. Enumerable.Range(0, count).Select(PartAt)];
    }

    /// <summary>Columns that touch no state need no cuts, so they all join part 0 rather than take solves of their own.</summary>
    private static int[] NumberParts(ColumnSets sets)
    {
        foreach (Subproblem subproblem in sets.Subproblems)
        {
            Structure structure = subproblem.Structure;
            for (int row = 0; row < structure.Rows; row++)
            {
                for (int entry = structure.RowStart[row] + 1; entry < structure.RowStart[row + 1]; entry++)
                {
                    sets.Join(subproblem, structure.EntryColumn[entry - 1], structure.EntryColumn[entry]);
                }
            }
        }

        int[] partOfSet = new int[sets.Count];
        var numbered = new HashSet<int>();
        foreach (Subproblem subproblem in sets.Subproblems)
        {
            int[] setOf = sets.SetsOf(subproblem);
            foreach (int column in subproblem.Structure.Outgoing)
            {
                if (numbered.Add(setOf[column]))
                {
                    partOfSet[setOf[column]] = numbered.Count - 1;
                }
            }
        }

        return partOfSet;
    }

    private static PartShare[] Cut(Subproblem subproblem, int[] partOf, int count)
    {
        Structure structure = subproblem.Structure;
        PartShare[] pieces = [.. Enumerable.Range(0, count).Select(part => new PartShare(part == 0))];
        int[] localColumn = new int[structure.Columns];
        int[] localRow = new int[structure.Rows];
        int[] localEntry = new int[structure.Entries];
        int PartOfRow(int row) =>
            structure.RowStart[row] < structure.RowStart[row + 1] ? partOf[structure.EntryColumn[structure.RowStart[row]]] : 0;

        for (int column = 0; column < structure.Columns; column++)
        {
            localColumn[column] = Append(pieces[partOf[column]].Columns, column);
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            PartShare piece = pieces[PartOfRow(row)];
            localRow[row] = Append(piece.Rows, row);
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                localEntry[entry] = Append(piece.Entries, entry);
            }

            piece.RowStart.Add(piece.Entries.Count);
        }

        for (int state = 0; state < structure.Incoming.Length; state++)
        {
            pieces[partOf[structure.Incoming[state]]].States.Add(state);
        }

        foreach (int column in structure.Outgoing)
        {
            pieces[partOf[column]].Outgoing.Add(localColumn[column]);
        }

        for (int position = 0; position < subproblem.Random.Length; position++)
        {
            Slot slot = subproblem.Random[position];
            (int part, int index) = slot.Field switch
            {
                DataField.Constant => (0, 0),
                DataField.Coefficient => (partOf[structure.EntryColumn[slot.Index]], localEntry[slot.Index]),
                DataField.RowLower or DataField.RowUpper => (PartOfRow(slot.Index), localRow[slot.Index]),
                _ => (partOf[slot.Index], localColumn[slot.Index]),
            };
            pieces[part].Random.Add(slot with { Index = index });
            pieces[part].RandomPositions.Add(position);
        }

        Array.ForEach(pieces, piece => piece.Build(subproblem.Template, localColumn));
        return pieces;
    }

    private static int Append(List<int> list, int item)
    {
        list.Add(item);
        return list.Count - 1;
    }

    private static Part Assemble(MultistageProblem problem, Func<Subproblem, PartShare> pieceOf)
    {
        var stages = new Stage[problem.Stages.Length];
        var placements = new Placement[stages.Length][];
        int[][] states = new int[stages.Length][];
        for (int stage = 0; stage < stages.Length; stage++)
        {
            PartShare[] nodes = [.. problem.Stages[stage].Nodes.Select(pieceOf)];
            int[] nodeOf = problem.Lattice.Layers[stage].NodeOf;
            double[][] outcomes =
            [
                .. problem.Stages[stage].Outcomes.Select((values, outcome) => nodes[nodeOf[outcome]].Select(values)),
            ];
            stages[stage] = new Stage(Array.ConvertAll(nodes, node => node.Subproblem!), outcomes);
            placements[stage] = Array.ConvertAll(nodes, node => new Placement([.. node.Columns], [.. node.Rows], []));
            states[stage] = [.. nodes[0].States];
        }

        double[] initial = Array.ConvertAll(states[0], state => problem.InitialState[state]);
        return new Part(problem with { Stages = stages, InitialState = initial }, placements, states, MoneyUnit: 1);
    }

    /// <summary>One part's share of one subproblem.</summary>
    private sealed class PartShare(bool takesConstant)
    {
        public List<int> Columns { get; } = [];

        public List<int> Rows { get; } = [];

        public List<int> Entries { get; } = [];

        public List<int> RowStart { get; } = [0];

        public List<int> States { get; } = [];

        public List<int> Outgoing { get; } = [];

        public List<Slot> Random { get; } = [];

        public List<int> RandomPositions { get; } = [];

        public Subproblem? Subproblem { get; private set; }

        public double[] Select(double[] outcome)
        {
            double[] selected = new double[RandomPositions.Count];
            Gather(outcome, RandomPositions, selected);
            return selected;
        }

        public void Build(StageData whole, int[] localColumn)
        {
            int[] entryColumn = [.. Entries.Select(entry => localColumn[whole.Structure.EntryColumn[entry]])];
            int[] incoming = [.. States.Select(state => localColumn[whole.Structure.Incoming[state]])];
            var data = new StageData(new Structure(Columns.Count, [.. RowStart], entryColumn, incoming, [.. Outgoing]));
            Gather(whole.Cost, Columns, data.Cost);
            Gather(whole.Square, Columns, data.Square);
            Gather(whole.Lower, Columns, data.Lower);
            Gather(whole.Upper, Columns, data.Upper);
            Gather(whole.RowLower, Rows, data.RowLower);
            Gather(whole.RowUpper, Rows, data.RowUpper);
            Gather(whole.Coefficient, Entries, data.Coefficient);
            data.Constant = takesConstant ? whole.Constant : 0;
            Subproblem = new Subproblem(data, [.. Random]);
        }

        private static void Gather(ReadOnlySpan<double> source, List<int> positions, Span<double> target)
        {
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = source[positions[i]];
            }
        }
    }
}

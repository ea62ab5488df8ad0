namespace Stockroute.Sddp.Problems;

/// <summary>Where a part's subproblem lies in the whole one, and the unit in which it measures each column.</summary>
internal sealed record Placement(int[] Columns, int[] Rows, double[] Units)
{
    public double[] RowUnits { get; init; } = [];
}

/// <summary>An independent part of a problem, scaled so that its quantities and costs are near 1.</summary>
/// <param name="Problem">The scaled part.</param>
/// <param name="Placements">By stage and node.</param>
/// <param name="States">For each stage, the positions of the part's incoming states among the whole problem's.</param>
/// <param name="MoneyUnit">What a cost of 1 in the part is in the whole.</param>
internal sealed record Part(MultistageProblem Problem, Placement[][] Placements, int[][] States, double MoneyUnit)
{
    public Placement PlacementOf(int stage, int outcome) => Placements[stage][Problem.Lattice.Layers[stage].NodeOf[outcome]];

    /// <summary>Writes the part's decision into the whole problem's.</summary>
    public void Place(int stage, int outcome, ReadOnlySpan<double> decision, double[] whole)
    {
        Placement placement = PlacementOf(stage, outcome);
        for (int column = 0; column < placement.Columns.Length; column++)
        {
            whole[placement.Columns[column]] = decision[column] * placement.Units[column];
        }
    }

    /// <summary>The part's share of some numbers for the whole stage, in its own units and without the constant.</summary>
    public StageData Extract(int stage, int outcome, StageData whole)
    {
        Placement placement = PlacementOf(stage, outcome);
        var data = new StageData(Problem.SubproblemOf(stage, outcome).Structure);
        foreach ((int own, int column) in placement.Columns.Index())
        {
            double unit = placement.Units[own];
            data.Cost[own] = whole.Cost[column] * unit / MoneyUnit;
            data.Square[own] = whole.Square[column] * unit * unit / MoneyUnit;
            data.Lower[own] = whole.Lower[column] / unit;
            data.Upper[own] = whole.Upper[column] / unit;
        }

        foreach ((int own, int row) in placement.Rows.Index())
        {
            data.RowLower[own] = whole.RowLower[row] / placement.RowUnits[own];
            data.RowUpper[own] = whole.RowUpper[row] / placement.RowUnits[own];
            int shift = whole.Structure.RowStart[row] - data.Structure.RowStart[own];
            for (int entry = data.Structure.RowStart[own]; entry < data.Structure.RowStart[own + 1]; entry++)
            {
                double unit = placement.Units[data.Structure.EntryColumn[entry]];
                data.Coefficient[entry] = whole.Coefficient[entry + shift] * unit / placement.RowUnits[own];
            }
        }

        return data;
    }

    /// <summary>The units of the states that enter a stage.</summary>
    public double[] StateUnits(int stage) =>
        Array.ConvertAll(Problem.Stages[stage].Nodes[0].Structure.Incoming, column => Placements[stage][0].Units[column]);

    /// <summary>The part's share of the state that enters a stage, in its own units.</summary>
    public double[] StateOf(int stage, double[] whole) =>
        [.. StateUnits(stage).Select((unit, state) => whole[States[stage][state]] / unit)];

    public Witness InWhole(Witness witness)
    {
        Placement placement = PlacementOf(witness.Stage, witness.Outcome);
        int[] indices = witness.Slot.Field is DataField.RowLower or DataField.RowUpper ? placement.Rows : placement.Columns;
        return witness with { Slot = witness.Slot with { Index = indices[witness.Slot.Index] } };
    }
}

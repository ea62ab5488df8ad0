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

    public Witness InWhole(Witness witness)
    {
        Placement placement = PlacementOf(witness.Stage, witness.Outcome);
        int[] indices = witness.Slot.Field is Field.RowLower or Field.RowUpper ? placement.Rows : placement.Columns;
        return witness with { Slot = witness.Slot with { Index = indices[witness.Slot.Index] } };
    }
}

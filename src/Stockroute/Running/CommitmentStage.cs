using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Running;

/// <summary>
/// A stage whose responses are over, so that only the next period's commitments are left. What those responses left, the real
/// state, is written into it as if they had just been made.
/// </summary>
internal sealed class CommitmentStage
{
    private readonly PeriodModel stage;
    private readonly Commitments early;
    private readonly HashSet<Position> opening;
    private readonly Dictionary<Position, int> outgoing;

    /// <summary>By closing column.</summary>
    private readonly Dictionary<int, int> carryRows = [];

    /// <summary>By column: the equations that it is in.</summary>
    private readonly ILookup<int, SparseEntry> rowsOf;

    public CommitmentStage(CaseModel stages, int index, int outcome)
    {
        stage = stages.Periods[index];
        early = stages.Case.Commitments!;
        opening = [.. stage.Opening];
        outgoing = stage.Closing.Zip(stage.Structure.Outgoing).ToDictionary();
        Structure structure = stage.Structure;
        rowsOf = (
            from row in Enumerable.Range(0, structure.Rows)
            where !stage.Constraints[row].IsCapacity
            from entry in structure.EntriesOf(row)
            select KeyValuePair.Create(structure.EntryColumn[entry], new SparseEntry(row, stage.Coefficients[entry]))
        ).ToLookup(entry => entry.Key, entry => entry.Value);
        Data = stage.DataFor(stages.Timeline.ConditionsOf(index, outcome));
        foreach (int column in Enumerable.Range(0, stage.Activities.Length).Where(IsResponse))
        {
            Data.Lower[column] = Data.Upper[column] = 0;
        }

        foreach ((int row, PeriodConstraint constraint) in stage.Constraints.Index())
        {
            if (constraint.Kind == ConstraintKind.Carry)
            {
                carryRows[structure.EntryColumn[structure.RowStart[row]]] = row;
            }
            else if (!Staging.IsCommitted(early, constraint))
            {
                Data.RowLower[row] = constraint.IsCapacity ? double.NegativeInfinity : 0;
                Data.RowUpper[row] = constraint.IsCapacity ? double.PositiveInfinity : 0;
            }
        }
    }

    public StageData Data { get; }

    /// <summary>Returns the holdings that it has no place for, which are to be posed as in any period.</summary>
    public List<Holding> Take(IEnumerable<Holding> holdings) => [.. holdings.Where(holding => !TryTake(holding))];

    private bool IsResponse(int column) =>
        !Staging.IsState(stage.Activities[column]) && !Staging.IsCommitted(early, stage.Activities[column]);

    private bool TryTake(Holding holding)
    {
        Position position = StatePlacement.PositionOf(holding);
        bool isResponded = holding.Kind == HoldingKind.Expiring && !early.Sites[holding.Site];
        if ((opening.Contains(position) && !isResponded) || !outgoing.TryGetValue(position, out int column))
        {
            return false;
        }

        if (carryRows.TryGetValue(column, out int row) && (holding.Quantity > 0 || stage.DrawnPositions.ContainsKey(column)))
        {
            Data.RowLower[row] = Data.RowUpper[row] += holding.Quantity;
            return true;
        }

        if (IsResponse(column) && holding.Quantity > 0)
        {
            Data.Lower[column] = Data.Upper[column] += holding.Quantity;
            foreach ((int own, double coefficient) in rowsOf[column])
            {
                Data.RowLower[own] = Data.RowUpper[own] += coefficient * holding.Quantity;
            }

            return true;
        }

        return false;
    }
}

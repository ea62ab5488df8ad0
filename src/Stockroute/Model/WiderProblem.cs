using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Solvers.Highs;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Stockroute.Model;

/// <summary>A period's problem with further columns and rows, which cost nothing and are the same in every outcome.</summary>
internal sealed class WiderProblem(DecisionProblem real)
{
    private readonly LinearProgram extra = new();

    public bool IsWider => extra.Rows > 0;

    public int AddColumn(double lower, double upper) => real.Structure.Columns + extra.AddColumn(0, lower, upper);

    /// <summary>
    /// Copies a row onto other columns, leaving out those mapped to -1. An upper limit that nothing can break is dropped.
    /// </summary>
    public void AddRow(StageData data, int row, int[] columns, bool isEquation, bool mayBeNegative)
    {
        Structure structure = data.Structure;
        IEnumerable<int> all = structure.EntriesOf(row);
        int[] entries = [.. all.Where(entry => columns[structure.EntryColumn[entry]] >= 0)];
        if (isEquation || mayBeNegative || entries.Any(entry => data.Coefficient[entry] > 0))
        {
            Array.ForEach(entries, entry => extra.AddEntry(columns[structure.EntryColumn[entry]], data.Coefficient[entry]));
            extra.EndRow(isEquation ? data.RowUpper[row] : double.NegativeInfinity, data.RowUpper[row]);
        }
    }

    public DecisionProblem Build()
    {
        Structure own = real.Structure;
        Structure structure = own with
        {
            Columns = own.Columns + extra.Columns,
            RowStart = [.. own.RowStart, .. extra.RowStart.Skip(1).Select(start => own.Entries + start)],
            EntryColumn = [.. own.EntryColumn, .. extra.EntryColumn],
        };
        return new DecisionProblem(structure, (outcome, data) =>
        {
            real.Write(outcome, data);
            AsSpan(extra.Lower).CopyTo(data.Lower[own.Columns..]);
            AsSpan(extra.Upper).CopyTo(data.Upper[own.Columns..]);
            AsSpan(extra.RowLower).CopyTo(data.RowLower[own.Rows..]);
            AsSpan(extra.RowUpper).CopyTo(data.RowUpper[own.Rows..]);
            AsSpan(extra.EntryValue).CopyTo(data.Coefficient[own.Entries..]);
        });
    }
}

using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>Follows what a period carries forward to the row where it ends. Rows are numbered through all periods.</summary>
internal sealed class StateLinks
{
    private readonly Dictionary<int, int>[] stateByRow;

    public StateLinks(CaseModel model)
    {
        PeriodModel[] periods = model.Periods;
        FirstRow = new int[periods.Length + 1];
        for (int period = 0; period < periods.Length; period++)
        {
            FirstRow[period + 1] = FirstRow[period] + periods[period].Constraints.Length;
        }

        Feeds = Array.ConvertAll(periods, StatesFed);
        Draws = [.. periods.Select((period, index) => DrawsOf(period, Feeds[index]))];
        Destination = new int[periods.Length][];
        Destination[^1] = [];
        for (int period = periods.Length - 1; period > 0; period--)
        {
            Structure structure = periods[period].Structure;
            int[] rowOf = new int[structure.Columns];
            for (int row = 0; row < structure.Rows; row++)
            {
                for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
                {
                    rowOf[structure.EntryColumn[entry]] = FirstRow[period] + row;
                }
            }

            Destination[period - 1] = Array.ConvertAll(structure.Incoming, column =>
                Feeds[period][column] is >= 0 and int state ? Destination[period][state] : rowOf[column]
            );
        }

        stateByRow = Array.ConvertAll(Destination, rows => rows.Index().ToDictionary(state => state.Item, state => state.Index));
    }

    /// <summary>By period, and one more for the end.</summary>
    public int[] FirstRow { get; }

    /// <summary>By period and column: the closing state that it adds to, or -1.</summary>
    public int[][] Feeds { get; }

    /// <summary>By period and column: the closing states that a commitment takes from, and how much of each.</summary>
    public ILookup<int, SparseEntry>[] Draws { get; }

    /// <summary>By period and closing state: the row that it enters, always with a coefficient of -1.</summary>
    public int[][] Destination { get; }

    /// <summary>The closing state of a period that is bound for a row, or -1.</summary>
    public int StateFor(int period, int row) => stateByRow[period].GetValueOrDefault(row, -1);

    private static int[] StatesFed(PeriodModel period)
    {
        Structure structure = period.Structure;
        int[] feeds = new int[structure.Columns];
        Array.Fill(feeds, -1);
        foreach ((int state, int column) in structure.Outgoing.Index())
        {
            feeds[column] = state;
        }

        foreach (CarryEntry entry in CarryEntries(period).Where(entry => entry.Coefficient < 0))
        {
            feeds[entry.Column] = feeds[entry.Closing];
        }

        return feeds;
    }

    private static ILookup<int, SparseEntry> DrawsOf(PeriodModel period, int[] feeds) =>
        CarryEntries(period)
            .Where(entry => entry.Coefficient > 0)
            .ToLookup(entry => entry.Column, entry => new SparseEntry(feeds[entry.Closing], entry.Coefficient));

    /// <summary>A row that adds up a state starts with its closing column.</summary>
    private static IEnumerable<CarryEntry> CarryEntries(PeriodModel period)
    {
        Structure structure = period.Structure;
        for (int row = 0; row < structure.Rows; row++)
        {
            int first = structure.RowStart[row];
            for (
                int entry = first + 1;
                period.Constraints[row].Kind == ConstraintKind.Carry && entry < structure.RowStart[row + 1];
                entry++
            )
            {
                yield return new CarryEntry(
                    structure.EntryColumn[first],
                    structure.EntryColumn[entry],
                    period.Coefficients[entry]
                );
            }
        }
    }

    private readonly record struct CarryEntry(int Closing, int Column, double Coefficient);
}

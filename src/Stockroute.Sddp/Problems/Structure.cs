namespace Stockroute.Sddp.Problems;

/// <summary>The shape of a stage problem: which columns meet in which rows, and which carry the state.</summary>
/// <param name="Columns">The number of columns.</param>
/// <param name="RowStart">Row i has the entries from RowStart[i] up to RowStart[i + 1].</param>
/// <param name="EntryColumn">The column of each entry; no column stands twice in a row.</param>
/// <param name="Incoming">The columns that are fixed to the state which the stage before left.</param>
/// <param name="Outgoing">The columns that the next stage receives. No column is both incoming and outgoing.</param>
internal sealed record Structure(int Columns, int[] RowStart, int[] EntryColumn, int[] Incoming, int[] Outgoing)
{
    public Lot[] Lots { get; init; } = [];

    public int Rows => RowStart.Length - 1;

    public IEnumerable<int> EntriesOf(int row) => Enumerable.Range(RowStart[row], RowStart[row + 1] - RowStart[row]);

    public int Entries => EntryColumn.Length;

    public int RowOf(int entry)
    {
        int low = 0;
        int high = Rows;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (RowStart[middle] <= entry)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}

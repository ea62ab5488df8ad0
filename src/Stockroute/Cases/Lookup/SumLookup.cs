namespace Stockroute.Cases.Lookup;

/// <summary>Adds up a column whose rows all name their place and product.</summary>
internal sealed class SumLookup(KeyedTable table, string column)
{
    private readonly Dictionary<int[], ColumnLayer> bySlices = new(new SameContent<int>());

    public ColumnLayer In(int[] slices)
    {
        if (!bySlices.TryGetValue(slices, out var sums))
        {
            sums = slices.Length == 0 ? new ColumnLayer(new double[table.Places.Count], 1, []) : Add(slices);
            bySlices.Add(slices, sums);
        }

        return sums;
    }

    private ColumnLayer Add(int[] slices)
    {
        var values = table.Table.Numbers(column);
        var width = table.Products.Count;
        var sums = new double[table.Places.Count * width];
        foreach (var slice in slices)
        {
            foreach (var row in table.RowsOf(slice))
            {
                sums[(table.Places[row] * width) + table.Products[row]] += values[row];
            }
        }

        return new ColumnLayer(sums, width, []);
    }
}

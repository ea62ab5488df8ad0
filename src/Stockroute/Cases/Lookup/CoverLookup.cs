namespace Stockroute.Cases.Lookup;

/// <summary>Finds the places and products that any row matches, whichever values it fills.</summary>
internal sealed class CoverLookup(KeyedTable table)
{
    private readonly Dictionary<int[], ByProduct<bool>> bySlices = new(new SameContent<int>());
    private readonly Dictionary<bool[], ByProduct<bool>> byValues = new(new SameContent<bool>());

    public ByProduct<bool> In(int[] slices)
    {
        if (bySlices.TryGetValue(slices, out var cover))
        {
            return cover;
        }

        var width = Array.Exists(slices, NamesProduct) ? table.Products.Count : 1;
        var covered = new bool[table.Places.Count * width];
        foreach (var slice in slices)
        {
            Paint(table.RowsOf(slice), covered, width);
        }

        if (!byValues.TryGetValue(covered, out cover))
        {
            cover = new ByProduct<bool>(covered, width, width == 1 ? 0 : 1);
            byValues.Add(covered, cover);
        }

        bySlices.Add(slices, cover);
        return cover;
    }

    private bool NamesProduct(int slice)
    {
        foreach (var row in table.RowsOf(slice))
        {
            if (table.Products[row] >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Paint(ReadOnlySpan<int> rows, bool[] covered, int width)
    {
        foreach (var row in rows)
        {
            var named = table.Places[row];
            var product = table.Products[row];
            foreach (var place in named < 0 ? table.Places.MeantByEmpty : new ReadOnlySpan<int>(in named))
            {
                covered.AsSpan((place * width) + Math.Max(product, 0), product < 0 ? width : 1).Fill(true);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using Stockroute.Cases.Format;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Lookup;

/// <summary>
/// A table with its keys identified, and its rows grouped into slices that have the same periods and scenario.
/// A lookup visits only the slices that match, and two lookups that match the same slices have the same result.
/// </summary>
internal sealed class KeyedTable
{
    private readonly PeriodColumn periods;
    private readonly List<Slice> slices = [];
    private readonly Dictionary<long, int> sliceByKey = [];

    // Slices of several periods cannot be found by key. They are listed by scenario, those for any scenario first.
    private readonly List<int>?[] spanning;
    private readonly int[] rowsBySlice;
    private readonly int lastDistinct = int.MaxValue;

    public KeyedTable(Table table, Axis places, Axis products, Axis scenarios)
    {
        Table = table;
        Places = places;
        Products = products;
        Scenarios = scenarios;
        periods = table.Find("period") as PeriodColumn ?? new PeriodColumn(1);
        this.spanning = new List<int>?[scenarios.Count + 1];
        rowsBySlice = new int[table.Count];
        GroupRows();
    }

    public Table Table { get; }

    /// <summary>Sites or lanes.</summary>
    public Axis Places { get; }

    public Axis Products { get; }

    public Axis Scenarios { get; }

    /// <summary>Set if periods after the horizon repeat the last that the horizon or any row has.</summary>
    public int? Horizon
    {
        init => lastDistinct = value is int horizon ? Math.Max(horizon - 1, periods.LastNamed(Table.Count)) : int.MaxValue;
    }

    /// <summary>Whether a distribution in a row that names no product is drawn for each product, or once for all.</summary>
    public bool DrawsByProduct { get; init; } = true;

    public int SliceCount => slices.Count;

    public ReadOnlySpan<int> RowsOf(int slice) => rowsBySlice.AsSpan(slices[slice].Start, slices[slice].Count);

    public int[] AllSlices()
    {
        var all = new int[SliceCount];
        for (var slice = 0; slice < all.Length; slice++)
        {
            all[slice] = slice;
        }

        return all;
    }

    /// <summary>The slices that apply in a period and scenario. Without a scenario, only rows that name none do.</summary>
    public int[] Matching(int period, int scenario = Names.None)
    {
        var matching = new List<int>();
        period = Math.Min(period, lastDistinct);
        AddMatching(period, Names.None, matching);
        if (scenario != Names.None)
        {
            AddMatching(period, scenario, matching);
        }

        return matching.ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KeysFilled(int row) =>
        (Places[row] < 0 ? 0 : 1) + (Products[row] < 0 ? 0 : 1) + (Scenarios[row] < 0 ? 0 : 1) + (periods.IsFilled(row) ? 1 : 0);

    private static long KeyOf(int first, int last, int scenario) =>
        ((((scenario + 1L) * Limits.Periods) + last) * Limits.Periods) + first;

    private void AddMatching(int period, int scenario, List<int> matching)
    {
        if (sliceByKey.TryGetValue(KeyOf(period, period, scenario), out var single))
        {
            matching.Add(single);
        }

        if (this.spanning[scenario + 1] is not { } spanning)
        {
            return;
        }

        foreach (var slice in spanning)
        {
            if (slices[slice].First <= period && period <= slices[slice].Last)
            {
                matching.Add(slice);
            }
        }
    }

    /// <summary>A counting sort, which keeps each slice's rows in the order of the file.</summary>
    private void GroupRows()
    {
        for (var row = 0; row < Table.Count; )
        {
            var end = EndOfRun(row);
            SliceOf(row).Count += end - row;
            row = end;
        }

        var start = 0;
        foreach (var slice in slices)
        {
            slice.Start = start;
            start += slice.Count;
            slice.Count = 0;
        }

        for (var row = 0; row < Table.Count; )
        {
            var slice = SliceOf(row);
            for (var end = EndOfRun(row); row < end; row++)
            {
                rowsBySlice[slice.Start + slice.Count++] = row;
            }
        }
    }

    /// <summary>Large tables tend to keep a slice's rows together, which saves looking each one up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EndOfRun(int row)
    {
        var first = periods.First(row);
        var last = periods.Last(row);
        var scenario = Scenarios[row];
        var end = row + 1;
        while (end < Table.Count && Scenarios[end] == scenario && periods.First(end) == first && periods.Last(end) == last)
        {
            end++;
        }

        return end;
    }

    private Slice SliceOf(int row)
    {
        var first = periods.First(row);
        var last = periods.Last(row);
        var key = KeyOf(first, last, Scenarios[row]);
        if (!sliceByKey.TryGetValue(key, out var slice))
        {
            slice = slices.Count;
            slices.Add(new Slice(first, last));
            sliceByKey.Add(key, slice);
            if (first < last)
            {
                (this.spanning[Scenarios[row] + 1] ??= []).Add(slice);
            }
        }

        return slices[slice];
    }

    private sealed class Slice(int first, int last)
    {
        public int First { get; } = first;

        public int Last { get; } = last;

        public int Start { get; set; }

        public int Count { get; set; }
    }
}

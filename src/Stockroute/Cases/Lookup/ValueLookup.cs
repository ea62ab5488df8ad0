using System.Runtime.CompilerServices;
using Stockroute.Cases.Format;
using Stockroute.Distributions;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Lookup;

/// <summary>Looks up one column. Lookups that come to the same values return the same layer.</summary>
internal sealed class ValueLookup
{
    private readonly KeyedTable table;
    private readonly double[] defaults;
    private readonly RowChoice choice;

    // By slice: 0 if it leaves the column empty, else the width that its rows need.
    private readonly int[] widths;
    private readonly Dictionary<int[], ColumnLayer> bySlices = new(new SameContent<int>());
    private readonly Dictionary<double[], ColumnLayer> byValues = new(new SameContent<double>());

    public ValueLookup(KeyedTable table, NumberDefinition column)
        : this(table, column, [column.Default]) { }

    /// <summary>The defaults are one for each product, or one for all.</summary>
    public ValueLookup(KeyedTable table, NumberDefinition column, double[] defaults)
    {
        choice = column.Rows;
        this.table = table;
        this.defaults = defaults;
        Column = table.Table.Numbers(column.Name);
        widths = new int[table.SliceCount];
        for (var slice = 0; Column.IsPresent && slice < widths.Length; slice++)
        {
            widths[slice] = WidthOf(RowsOf(slice));
        }
    }

    public NumberColumn Column { get; }

    public ColumnLayer In(int[] slices)
    {
        var filling = Filling(slices);
        if (!bySlices.TryGetValue(filling, out var layer))
        {
            var winners = WinnersIn(filling);
            winners.ReportTies();
            layer = LayerOf(winners);
            bySlices.Add(filling, layer);
        }

        return layer;
    }

    public WinningRows WinnersIn(int[] slices)
    {
        var width = this.defaults.Length;
        foreach (var slice in slices)
        {
            width = Math.Max(width, widths[slice]);
        }

        var winners = new WinningRows(this.table, Column, width);
        foreach (var slice in slices)
        {
            winners.Paint(RowsOf(slice));
        }

        return winners;
    }

    public RandomCell CellOf(int row, int place, int product, Distribution distribution) =>
        new(
            this.table.Table.Name,
            Column.Name,
            place,
            product,
            RowNamesProduct: this.table.Products[row] >= 0,
            RowScenario: this.table.Scenarios[row] < 0 ? "" : this.table.Scenarios.NameOf(this.table.Scenarios[row]),
            distribution
        );

    private ReadOnlySpan<int> RowsOf(int slice) =>
        choice == RowChoice.All ? this.table.RowsOf(slice) : Array.FindAll(this.table.RowsOf(slice).ToArray(), IsChosen);

    private bool IsChosen(int row) => (this.table.Products[row] >= 0) == (choice == RowChoice.WithProduct);

    private int[] Filling(int[] slices)
    {
        var filling = new List<int>();
        foreach (var slice in slices)
        {
            if (widths[slice] > 0)
            {
                filling.Add(slice);
            }
        }

        return filling.ToArray();
    }

    private int WidthOf(ReadOnlySpan<int> rows)
    {
        var width = 0;
        foreach (var row in rows)
        {
            if (!Column.IsFilled(row))
            {
                continue;
            }

            if (this.table.Products[row] >= 0 || (Column.DistributionAt(row) is not null && this.table.DrawsByProduct))
            {
                return this.table.Products.Count;
            }

            width = 1;
        }

        return width;
    }

    private ColumnLayer LayerOf(WinningRows winners)
    {
        var values = ValuesOf(winners);
        if (Column.HasDistributions && RandomCellsOf(winners) is { Length: > 0 } random)
        {
            return new ColumnLayer(values, winners.Width, random);
        }

        if (!byValues.TryGetValue(values, out var layer))
        {
            layer = new ColumnLayer(values, winners.Width, []);
            byValues.Add(values, layer);
        }

        return layer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ValuesOf(WinningRows winners)
    {
        var rows = winners.Rows;
        var values = new double[rows.Length];
        for (var cell = 0; cell < values.Length; cell++)
        {
            values[cell] = rows[cell] == WinningRows.NoRow ? this.defaults[cell % this.defaults.Length] : Column[rows[cell]];
        }

        return values;
    }

    private RandomCell[] RandomCellsOf(WinningRows winners)
    {
        var cells = new List<RandomCell>();
        for (var cell = 0; cell < winners.Rows.Length; cell++)
        {
            var row = winners.Rows[cell];
            if (row != WinningRows.NoRow && Column.DistributionAt(row) is { } distribution)
            {
                cells.Add(CellOf(row, cell / winners.Width, cell % winners.Width, distribution));
            }
        }

        return cells.ToArray();
    }
}

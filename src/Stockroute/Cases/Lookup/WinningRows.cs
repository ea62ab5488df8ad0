using System.Runtime.CompilerServices;
using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Lookup;

/// <summary>
/// The rule by which rows combine. Each row that fills the column is painted onto the places and products that it
/// covers, and holds a cell against any row that fills fewer keys.
/// </summary>
internal sealed class WinningRows
{
    public const int NoRow = -1;

    private readonly KeyedTable table;
    private readonly NumberColumn column;
    private readonly int[] rows;

    // By cell, a row that ties with the winner and differs. It counts only if no better row comes later.
    private int[]? rivals;

    /// <summary>A width of 1 serves if no row that will be painted names a product.</summary>
    public WinningRows(KeyedTable table, NumberColumn column, int width)
    {
        this.table = table;
        this.column = column;
        Width = width;
        this.rows = NoRows(table.Places.Count * width);
    }

    public int Width { get; }

    /// <summary>Place by place, <see cref="Width"/> cells each.</summary>
    public ReadOnlySpan<int> Rows => this.rows;

    public int RowAt(int place, int product) => this.rows[(place * Width) + (Width == 1 ? 0 : product)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Paint(ReadOnlySpan<int> rows)
    {
        foreach (var row in rows)
        {
            if (!this.column.IsFilled(row))
            {
                continue;
            }

            var place = this.table.Places[row];
            var product = this.table.Products[row];
            var firstProduct = Math.Max(product, 0);
            var endProduct = product < 0 ? Width : product + 1;
            foreach (var covered in place < 0 ? this.table.Places.MeantByEmpty : new ReadOnlySpan<int>(in place))
            {
                for (var cell = (covered * Width) + firstProduct; cell < (covered * Width) + endProduct; cell++)
                {
                    if (this.rows[cell] == NoRow)
                    {
                        this.rows[cell] = row;
                    }
                    else
                    {
                        Compete(cell, row);
                    }
                }
            }
        }
    }

    /// <summary>Returns whether there were any, even if an earlier fault makes them not worth reporting.</summary>
    public bool ReportTies()
    {
        var table = this.table.Table;
        var reported = NoRow;
        for (var cell = 0; cell < rivals?.Length; cell++)
        {
            var later = Math.Max(this.rows[cell], rivals[cell]);
            if (rivals[cell] == NoRow || later == reported)
            {
                continue;
            }

            reported = later;
            if (table.IsSound(this.column))
            {
                var earlier = Math.Min(this.rows[cell], rivals[cell]);
                var rows = $"rows {table.RowNumber(earlier)} and {table.RowNumber(later)}";
                var message = $"{rows} give different values for {Describe(cell)}, and neither fills more keys";
                table.Fault(later, this.column, message);
            }
        }

        return reported != NoRow;
    }

    private static int[] NoRows(int cells)
    {
        var rows = new int[cells];
        Array.Fill(rows, NoRow);
        return rows;
    }

    private void Compete(int cell, int row)
    {
        var lead = this.table.KeysFilled(row) - this.table.KeysFilled(this.rows[cell]);
        if (lead > 0)
        {
            this.rows[cell] = row;
            rivals?[cell] = NoRow;
        }
        else if (lead == 0 && !this.column.Agree(row, this.rows[cell]))
        {
            rivals ??= NoRows(this.rows.Length);
            rivals[cell] = row;
        }
    }

    private string Describe(int cell)
    {
        var place = this.table.Places.Describe(cell / Width);
        return Width == 1 ? place : $"{place} and {this.table.Products.Describe(cell % Width)}";
    }
}

using System.Runtime.CompilerServices;

namespace Stockroute.Cases.Tables;

/// <summary>Fills a table from a source of rows, and reports every cell that is wrong in itself.</summary>
/// <remarks>
/// What runs for every cell, here and in the columns, is marked for full optimisation: a file is read once, and
/// is done before tiered compilation would have caught up.
/// </remarks>
internal sealed class TableReader(IRowSource source, Table table)
{
    // A guess beyond this may be a file of blank lines, so the columns grow only as real rows arrive.
    private const int MostRowsOnTrust = 1 << 22;

    public void Read()
    {
        if (!source.Next())
        {
            table.Findings.Fault(table.File, null, null, "the file is empty; its first row must name the columns");
            table.IsIncomplete = true;
            return;
        }

        if (source.Problem is not null)
        {
            Drop(null, source.Problem.Message);
            return;
        }

        var header = new Header(source, table);
        if (!header.IsUsable)
        {
            table.IsIncomplete = true;
            return;
        }

        table.Resize(Math.Clamp(source.ExpectedRows, 1, MostRowsOnTrust));
        while (source.Next())
        {
            ReadRow(header);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow(Header header)
    {
        var columns = header.Columns;
        if (source.Problem is not null || source.CellCount != columns.Length)
        {
            RefuseRow(header);
            return;
        }

        if (table.Count == table.Capacity)
        {
            table.Resize(2 * table.Count);
        }

        var usable = true;
        for (var i = 0; i < columns.Length; i++)
        {
            var text = source.Cell(i);
            if (columns[i] is not { } column)
            {
                CheckUntitled(header, i);
            }
            else if (!column.TryRead(text, table.Count) || (text.IsEmpty && column.Need == Need.EveryRow))
            {
                RefuseCell(column, text);
                usable &= !column.IsKey;
            }
        }

        if (usable)
        {
            table.Keep(source.Row);
        }
    }

    private void RefuseRow(Header header)
    {
        if (source.Problem is { } problem)
        {
            Drop(problem.Cell < header.Columns.Length ? header.Columns[problem.Cell]?.Name : null, problem.Message);
            return;
        }

        // Even a surplus of empty cells is refused: a decimal comma shifts the cells after it in just that way.
        var cells = source.CellCount == 1 ? "1 cell" : $"{source.CellCount} cells";
        var advice = source.CellCount > header.Titles.Length
            ? "a cell that holds a comma needs quotes, as in \"uniform(1, 2)\""
            : "empty cells need their commas too";
        Drop(null, $"the row has {cells} but the header has {header.Titles.Length}; {advice}");
    }

    private void RefuseCell(Column column, ReadOnlySpan<char> text)
    {
        column.IsDamaged = true;
        table.IsIncomplete |= column.IsKey;
        if (text.IsEmpty)
        {
            table.Findings.Fault(table.File, source.Row, column.Name, "must not be empty");
        }
        else if (column.IsNewMistake(text))
        {
            var message = table.Findings.IsFull(table.File) ? "" : column.Objection(text);
            table.Findings.Fault(table.File, source.Row, column.Name, message);
        }
    }

    private void CheckUntitled(Header header, int position)
    {
        if (header.Titles[position].Length == 0 && !source.Cell(position).IsEmpty)
        {
            Drop(null, $"{Spelling.Quote(source.Cell(position))} stands in column {position + 1}, which has no name");
        }
    }

    private void Drop(string? column, string message)
    {
        table.Findings.Fault(table.File, source.Row, column, message);
        table.IsIncomplete = true;
    }
}

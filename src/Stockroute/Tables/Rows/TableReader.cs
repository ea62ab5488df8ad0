using System.Runtime.CompilerServices;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Rows;

/// <summary>Fills a table from a source that stands at its header, and reports every cell that is wrong in itself.</summary>
/// <remarks>
/// What runs for every cell, here and in the columns, is marked for full optimisation: a file is read once, and
/// is done before tiered compilation would have caught up.
/// </remarks>
internal sealed class TableReader(IRowSource source, Table table, Dialect dialect)
{
    // A guess beyond this may be a file of blank lines, so the columns grow only as real rows arrive.
    private const int MostRowsOnTrust = 1 << 22;

    private readonly bool isSheet = source.IsSheet;
    private readonly HashSet<string> noticed = [];

    public void Read()
    {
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

        foreach (var column in table.Columns)
        {
            column.Dialect = dialect;
        }

        var shape = new RowShape(source, header, dialect.Separator);
        table.Resize(Math.Clamp(source.ExpectedRows, 1, MostRowsOnTrust));
        while (source.Next() && HasRoom())
        {
            if (source.Problem is { } problem)
            {
                Drop(problem.Cell < header.Columns.Length ? header.Columns[problem.Cell]?.Name : null, problem.Message);
            }
            else if ((source.CellCount == header.Columns.Length && !shape.HasUntitled) || Accepts(shape.Check()))
            {
                ReadRow(header.Columns);
            }
        }

        dialect.IsExact = false;
    }

    private bool HasRoom()
    {
        if (table.Count == FileLimits.TableRows)
        {
            Drop(null, $"a table may have at most {FileLimits.TableRows} rows");
            return false;
        }

        if (table.Count == table.Capacity)
        {
            table.Resize(2 * table.Count);
        }

        return true;
    }

    private bool Accepts(ShapeFinding? finding)
    {
        if (finding is { IsFault: true })
        {
            Drop(null, finding.Message);
        }
        else if (finding is not null)
        {
            NoticeOnce(finding.Kind, $"in row {source.Row}, {finding.Message}");
        }

        return finding is not { IsFault: true };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow(Column?[] columns)
    {
        dialect.Row = source.Row;
        var cells = source.CellCount;
        if (IsOnlyRemark(columns, cells))
        {
            // With every key empty it would apply to everything.
            NoticeOnce("remark", $"row {source.Row} has nothing in the table's own columns, and is ignored");
            return;
        }

        var usable = true;
        var isLeftOut = false;
        for (var i = 0; i < columns.Length; i++)
        {
            if (columns[i] is not { } column)
            {
                continue;
            }

            var text = i < cells ? source.Cell(i) : default;
            var kind = isSheet && i < cells ? source.KindOf(i) : CellKind.Text;
            var isError = kind == CellKind.Error || text is "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!";
            dialect.IsExact = kind == CellKind.Number;
            var isRead = column.TryRead(isError ? default : text, table.Count);
            isLeftOut |= column.LeavesOutRow;
            if (!isRead || isError || (text.IsEmpty && column.Need == Need.EveryRow))
            {
                RefuseCell(column, source.TitleOf(i) ?? column.Name, text, kind, isError);
                usable &= !column.IsKey;
            }
        }

        table.LeftOut += isLeftOut ? 1 : 0;
        if (usable && !isLeftOut)
        {
            table.Keep(source.Row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOnlyRemark(Column?[] columns, int cells)
    {
        for (var i = 0; i < columns.Length && i < cells; i++)
        {
            if (columns[i] is not null && !source.Cell(i).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private void RefuseCell(Column column, string title, ReadOnlySpan<char> text, CellKind kind, bool isError)
    {
        column.IsDamaged = true;
        table.IsIncomplete |= column.IsKey;
        if (text.IsEmpty || isError)
        {
            var message =
                text.IsEmpty ? "must not be empty"
                : kind == CellKind.Error ? text.ToString()
                : $"the cell holds the spreadsheet error {text}";
            table.Findings.Fault(table.File, source.Row, title, message);
        }
        else if (column.IsNewMistake(text))
        {
            table.Findings.Fault(table.File, source.Row, title, table.Findings.IsFull(table.File) ? "" : column.Objection(text));
        }
    }

    private void NoticeOnce(string kind, string message)
    {
        if (noticed.Add(kind))
        {
            table.Findings.Notice(table.File, message);
        }
    }

    private void Drop(string? column, string message)
    {
        table.Findings.Fault(table.File, source.Row, column, message);
        table.IsIncomplete = true;
    }
}

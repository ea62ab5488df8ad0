using System.Globalization;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>A table that was built in code.</summary>
internal sealed record MemoryTable(string Name, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<object?>> Rows);

/// <summary>Reads a table that was built in code as a sheet would be.</summary>
internal sealed class MemoryRows(MemoryTable table) : IRowSource
{
    private IReadOnlyList<object?> cells = [];
    private string[] texts = [];

    public int ExpectedRows => table.Rows.Count + 1;

    public int Row { get; private set; }

    public int CellCount { get; private set; }

    public RowProblem? Problem => null;

    public bool IsSheet => true;

    public static TableContent ContentOf(MemoryTable table) =>
        new(table.Name, () => [new Layout(Separator.Other, "built in code", () => new MemoryRows(table))]);

    public ReadOnlySpan<char> Cell(int position) => position < CellCount ? texts[position] : "";

    public CellKind KindOf(int position) =>
        position < CellCount && cells[position] is IFormattable and not (DateOnly or DateTime or Enum)
            ? CellKind.Number
            : CellKind.Text;

    public bool Next()
    {
        CellCount = 0;
        while (CellCount == 0 && Row < ExpectedRows)
        {
            cells = ++Row == 1 ? table.Columns : table.Rows[Row - 2];
            texts = [.. cells.Select(TextOf)];
            CellCount = Array.FindLastIndex(texts, text => text != "") + 1;
        }

        return CellCount > 0;
    }

    public void Dispose() { }

    private static string TextOf(object? cell) =>
        cell is DateOnly or DateTime
            ? ((IFormattable)cell).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : CellText.Trim(Convert.ToString(cell, CultureInfo.InvariantCulture)).ToString();
}

using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Rows;

/// <summary>Something odd about a row's cells. Of the notices of one kind, a file gets only the first.</summary>
internal sealed record ShapeFinding(bool IsFault, string Kind, string Message);

/// <summary>Judges a row whose cells do not line up with the header's titles.</summary>
internal sealed class RowShape(IRowSource source, Header header, Separator separator)
{
    private readonly int width = header.Titles.Length;

    public bool HasUntitled { get; } = header.Titles.Contains("");

    /// <summary>Null if nothing needs saying.</summary>
    public ShapeFinding? Check()
    {
        int[] stray = [.. Enumerable.Range(0, source.CellCount).Where(IsStray)];

        // An unquoted comma, in a name or a number, shifts the cells after it.
        if (source.CellCount > width && separator == Separator.Comma && (stray.Length > 0 || MayHoldDecimalComma()))
        {
            string counts = $"the row has {source.CellCount} cells but the header has {width}";
            return new ShapeFinding(IsFault: true, "", $"{counts}; a cell that holds a comma needs quotes");
        }

        if (stray.Length > 0)
        {
            int number = Array.FindIndex(stray, cell => NumberSpelling.Read(source.Cell(cell)) is not null);
            int cell = stray[Math.Max(0, number)];
            string place = $"{Spelling.Quote(source.Cell(cell))} stands in column {cell + 1}, which has no name";
            return number >= 0
                ? new ShapeFinding(IsFault: true, "stray", place)
                : new ShapeFinding(IsFault: false, "stray", place + ", and is ignored like any other text there");
        }

        bool isShort = !source.IsSheet && header.Columns.Skip(source.CellCount).Any(column => column is not null);
        string message = "and any other with fewer cells than the header, the last cells are taken as empty";
        return isShort ? new ShapeFinding(IsFault: false, "short", message) : null;
    }

    private bool IsStray(int cell) => (cell >= width || header.Titles[cell] == "") && !source.Cell(cell).IsEmpty;

    private bool MayHoldDecimalComma()
    {
        bool IsDigits(int cell) =>
            !source.Cell(cell).IsEmpty && !source.Cell(cell).TrimStart('-').ContainsAnyExceptInRange('0', '9');
        return Enumerable
            .Range(0, width - 1)
            .Any(cell => header.Columns[cell] is NumberColumn && IsDigits(cell) && IsDigits(cell + 1));
    }
}

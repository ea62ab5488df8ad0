using System.Text;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>A row as it stands in a file, by the number that a spreadsheet shows.</summary>
internal sealed record RawRow(int Row, string[] Cells);

/// <summary>A fault's row with its neighbours, under the header.</summary>
/// <param name="Rows">The header first.</param>
/// <param name="Column">The position of the fault's column; null if the header does not show it.</param>
internal sealed record RowExcerpt(RawRow[] Rows, int? Column)
{
    private const int Neighbours = 2;
    private const int TopRows = 20;
    private const int MostCells = 60;
    private const int MostLetters = 200;

    /// <summary>By place, each a row and a column's title; empty if the file cannot be read so far.</summary>
    public static RowExcerpt?[] Read(
        string path,
        string? sheet,
        Encoding? encoding,
        IReadOnlyList<KeyValuePair<int, string?>> places
    )
    {
        try
        {
            using Workbook? book = Workbook.IsOne(path) ? Workbook.Open(path) : null;
            var text = new TextFile(path);
            IReadOnlyList<Layout> layouts = book is null
                ? text.Layouts(new TextEncodings(encoding, () => [text.Bytes]), _ => { })
                : book.Content(path, sheet ?? book.Sheets.First()).Layouts();

            // The right delimiter gives the most cells.
            Layout layout = layouts.MaxBy(own => RowsOf(own, TopRows, _ => true).Sum(row => row.Cells.Length))!;
            HashSet<int> wanted = [.. places.SelectMany(place => Enumerable.Range(place.Key - Neighbours, (2 * Neighbours) + 1))];
            List<RawRow> rows = RowsOf(layout, wanted.Max(), row => row <= TopRows || wanted.Contains(row));
            return [.. places.Select(place => Around(rows, place.Key, place.Value))];
        }
        catch (Exception failure) when (UnreadableFileException.ReasonOf(failure) is not null)
        {
            return [];
        }
    }

    private static List<RawRow> RowsOf(Layout layout, int last, Func<int, bool> isWanted)
    {
        using IRowSource source = layout.Open();
        string CellAt(int cell) => source.Cell(cell)[..Math.Min(source.Cell(cell).Length, MostLetters)].ToString();
        var rows = new List<RawRow>();
        while (source.Next() && source.Problem is null && source.Row <= last)
        {
            if (isWanted(source.Row))
            {
                rows.Add(new RawRow(source.Row, [.. Enumerable.Range(0, Math.Min(source.CellCount, MostCells)).Select(CellAt)]));
            }
        }

        return rows;
    }

    private static RowExcerpt? Around(List<RawRow> rows, int number, string? title)
    {
        int PlaceIn(RawRow row) =>
            title is null ? -1 : Array.FindIndex(row.Cells, cell => Titles.Fold(cell) == Titles.Fold(title));
        if (!rows.Exists(row => row.Row == number))
        {
            return null;
        }

        List<RawRow> above = rows.FindAll(row => row.Row <= Math.Min(number, TopRows));
        RawRow header = above.Find(row => PlaceIn(row) >= 0)
            ?? above.MaxBy(row => row.Cells.Count(cell => cell != ""))
            ?? rows[0];
        IEnumerable<RawRow> near = rows.Where(row => row.Row > header.Row && Math.Abs(row.Row - number) <= Neighbours);
        return new RowExcerpt([header, .. near], PlaceIn(header) is >= 0 and int place ? place : null);
    }
}

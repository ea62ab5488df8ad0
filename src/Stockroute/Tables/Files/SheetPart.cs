using System.Text;
using System.Text.RegularExpressions;

namespace Stockroute.Tables.Files;

/// <summary>A cell's place. Both count from 1.</summary>
internal readonly record struct CellReference(int Row, int Column)
{
    public const int MostColumns = 16_384;

    /// <summary>From a reference such as C5; a part that is missing or out of range is 0.</summary>
    public static CellReference Of(ReadOnlySpan<char> reference)
    {
        int column = 0;
        int letters = 0;
        for (; letters < Math.Min(reference.Length, 3) && char.IsAsciiLetter(reference[letters]); letters++)
        {
            column = (26 * column) + (reference[letters] & 31);
        }

        return new CellReference(
            int.TryParse(reference[letters..], out int row) && row > 0 ? row : 0,
            column <= MostColumns ? column : 0
        );
    }

    public static string Letters(int column) => column == 0 ? "" : Letters((column - 1) / 26) + (char)('A' + ((column - 1) % 26));

    public override string ToString() => Letters(Column) + Row;
}

internal sealed record CellRange(CellReference First, CellReference Last)
{
    /// <summary>From a reference such as C5:D9, or C5.</summary>
    public static CellRange Of(string reference) =>
        new(CellReference.Of(reference.Split(':')[0]), CellReference.Of(reference.Split(':')[^1]));

    public bool Contains(CellReference cell) =>
        cell.Row >= First.Row && cell.Row <= Last.Row && cell.Column >= First.Column && cell.Column <= Last.Column;
}

/// <summary>A sheet's XML. The merged ranges come after the cells, so they are looked up first.</summary>
internal sealed partial record SheetPart(string Name, byte[] Xml, CellRange[] Totals)
{
    /// <summary>By their first row.</summary>
    public ILookup<int, CellRange> Merged { get; } = MergedIn(Xml);

    /// <summary>Whether any formula was saved with a value other than 0.</summary>
    public static bool HasSavedResult(byte[] xml) => SavedResult().IsMatch(Encoding.UTF8.GetString(xml));

    private static ILookup<int, CellRange> MergedIn(byte[] xml)
    {
        int endOfCells = xml.AsSpan().LastIndexOf("sheetData"u8);
        string rest = endOfCells < 0 ? "" : Encoding.UTF8.GetString(xml.AsSpan(endOfCells));
        IEnumerable<CellRange> ranges = Merge().Matches(rest).Select(RangeOf);
        return ranges.Where(range => range.First.Column > 0).ToLookup(range => range.First.Row);
    }

    private static CellRange RangeOf(Match merge) =>
        new(CellReference.Of(merge.Groups[1].ValueSpan), CellReference.Of(merge.Groups[2].ValueSpan));

    [GeneratedRegex(@"(</(\w+:)?f>|<(\w+:)?f\b[^>]*/>)\s*<(\w+:)?v>(?!0?<)")]
    private static partial Regex SavedResult();

    [GeneratedRegex("""mergeCell\s+ref\s*=\s*["'](\w+):(\w+)["']""")]
    private static partial Regex Merge();
}

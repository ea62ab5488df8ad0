using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>The rows of a sheet, and then those of the sheets that continue it, whose numbers count on.</summary>
internal sealed partial class SheetRows(Workbook book, SheetPart[] parts) : IRowSource
{
    /// <summary>A range wider than this is a heading across the sheet, and not a value for each of its columns.</summary>
    private const int MostMergedColumns = 1024;

    private static readonly SheetCell Unsaved = new(
        "a formula without a saved value; open the workbook in a spreadsheet program, and save it",
        CellKind.Error
    );

    private readonly List<SheetCell> cells = [];
    private readonly List<MergedValue> spreading = [];
    private XmlReader xml = Workbook.ReaderOf(new MemoryStream(parts[0].Xml));
    private SheetCell[]? header;
    private int part;
    private int row;
    private bool hasSum;
    private bool hasColumns;

    public int ExpectedRows => (int)(parts.Sum(sheet => (long)sheet.Xml.Length) / 200) + 1;

    public int Row => (part * FileLimits.SheetRows) + row;

    public int CellCount => cells.Count;

    public RowProblem? Problem => null;

    public bool IsSheet => true;

    public List<string> Skipped { get; } = [];

    public ReadOnlySpan<char> Cell(int position) => CellText.Trim(cells[position].Text);

    public CellKind KindOf(int position) => cells[position].Kind;

    public bool Next()
    {
        try
        {
            while (ReadRow())
            {
                if (cells.Count > 0 && !IsRepeatedHeader())
                {
                    return true;
                }
            }

            return false;
        }
        catch (Exception failure)
            when (failure is XmlException or FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            throw Workbook.Damaged(failure);
        }
    }

    public void Dispose() => xml.Dispose();

    [GeneratedRegex(@"^\W*(SUM|SUBTOTAL|_xlfn\.AGGREGATE|AGGREGATE)\(", RegexOptions.IgnoreCase)]
    private static partial Regex Sum();

    [GeneratedRegex(@"^\s*((grand|sub)[\s-]*)?(totals?|sum)\s*:?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    private static bool IsValue(SheetCell cell) =>
        cell.Kind != CellKind.Text || NumberSpelling.Read(cell.Text) is not null || DistributionText.NamesOne(cell.Text);

    private bool IsRepeatedHeader()
    {
        header ??= [.. cells];
        if (part == 0 || row > 1)
        {
            return false;
        }

        if (!cells.SequenceEqual(header))
        {
            string sheet = parts[part].Name;
            throw new UnreadableFileException($"the sheet {sheet} continues this one, so it must start with the same row");
        }

        return true;
    }

    private bool FindRow()
    {
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                return true;
            }
        }

        if (part + 1 == parts.Length)
        {
            return false;
        }

        xml.Dispose();
        xml = Workbook.ReaderOf(new MemoryStream(parts[++part].Xml));
        spreading.Clear();
        row = 0;
        return FindRow();
    }

    private bool ReadRow()
    {
        cells.Clear();
        if (!FindRow())
        {
            return false;
        }

        row = xml.GetAttribute("r") is string number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1;
        int depth = xml.Depth;
        int column = 0;
        bool isInTotals = false;
        hasSum = false;
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > depth; )
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is string reference ? CellReference.Of(reference).Column : column + 1;
                bool isTotal = parts[part].Totals.Length > 0 && IsInTotals(new CellReference(row, column));
                isInTotals |= isTotal;
                Put(column, xml.IsEmptyElement || isTotal ? default : ReadCell(column));
            }
        }

        if (isInTotals || (hasSum && IsLabelledTotal()))
        {
            cells.RemoveRange(0, isInTotals ? 0 : cells.Count);
            Skipped.Add($"row {Row} holds totals, and is ignored");
        }

        SpreadMerged();
        hasColumns = hasColumns || cells.Count(cell => cell.Text != "") > 1;
        return true;
    }

    private bool IsInTotals(CellReference cell) => Array.Exists(parts[part].Totals, range => range.Contains(cell));

    private bool IsLabelledTotal() => cells.Exists(cell => cell.Kind == CellKind.Text && TotalLabel().IsMatch(cell.Text));

    private void Put(int column, SheetCell cell)
    {
        if (!CellText.Trim(cell.Text).IsEmpty)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(column, CellReference.MostColumns);
            while (cells.Count < column)
            {
                cells.Add(new SheetCell("", CellKind.Text));
            }

            cells[column - 1] = cell;
        }
    }

    /// <summary>A merged cell holds its value once, and the others would read as empty, which for a key means "all".</summary>
    private void SpreadMerged()
    {
        if (parts[part].Merged.Count == 0)
        {
            return;
        }

        // A row that holds one merged cell of words and nothing else is a title above the header, or a heading below it.
        bool isTitle = cells.Count(cell => cell.Text != "") == 1 && !(hasColumns && IsValue(cells[^1]));
        IEnumerable<CellRange> starting = parts[part].Merged[row];
        if (isTitle && hasColumns && starting.Any(range => range.First.Column == cells.Count && range.Last.Column > cells.Count))
        {
            Skipped.Add($"row {Row}, {Spelling.Quote(cells[^1].Text)}, is a heading across several columns, and is ignored");
            cells.Clear();
        }

        spreading.RemoveAll(spread => spread.Range.Last.Row < row);
        foreach (CellRange range in starting.Where(range => range.First.Column <= cells.Count))
        {
            spreading.Add(new MergedValue(range, cells[range.First.Column - 1]));
        }

        foreach ((CellRange range, SheetCell value) in cells.Count > 0 ? spreading : [])
        {
            bool isHeading = (isTitle && range.First.Row == row) || range.Last.Column - range.First.Column > MostMergedColumns;
            int last = isHeading ? range.First.Column : range.Last.Column;
            for (int column = range.First.Column; column <= last; column++)
            {
                Put(column, value);
            }
        }
    }

    private SheetCell ReadCell(int column)
    {
        string? type = xml.GetAttribute("t");
        int style = xml.GetAttribute("s") is string number ? int.Parse(number, CultureInfo.InvariantCulture) : 0;
        string? value = null;
        string? formula = null;
        bool fillsRange = false;
        string element = "";
        for (int depth = xml.Depth; xml.Read() && xml.Depth > depth; )
        {
            element =
                xml.NodeType == XmlNodeType.Element ? xml.LocalName
                : xml.NodeType == XmlNodeType.EndElement ? ""
                : element;
            fillsRange |=
                element == "f"
                && xml.GetAttribute("t") is "array" or "dataTable"
                && xml.GetAttribute("ref")?.Contains(':') == true;
            formula = element == "f" ? xml.Value : formula;
            value =
                element == "is" ? Workbook.ReadText(xml)
                : element == "v" ? xml.Value
                : value;
            element = element == "is" || xml.IsEmptyElement ? "" : element;
        }

        // A formula whose result is empty text has a value, and it is empty.
        bool hasValue = !string.IsNullOrEmpty(value) || (type == "str" && value is not null);
        SheetCell? saved = hasValue ? SavedCell(type, value!) : null;
        var address = new CellReference(row, column);
        bool isUnsaved =
            formula is not null && (saved is null || (saved.Value.Text is "0" or "" && book.Formulas.HasOnlyPlaceholders));
        hasSum |= formula is not null && Sum().IsMatch(formula);
        SheetCell cell = saved ?? default;
        if (isUnsaved)
        {
            cell = fillsRange ? Unsaved : book.Formulas.Evaluate(parts[part].Name, row, column) ?? Unsaved;
        }

        return cell.Kind switch
        {
            CellKind.Number => book.Formats.Show(cell.Text, style, isUnsaved),
            CellKind.Error => cell with { Text = $"cell {address} holds {cell.Text}" },
            _ => cell,
        };
    }

    private SheetCell SavedCell(string? type, string value) =>
        type switch
        {
            "s" => new SheetCell(book.Strings[int.Parse(value, CultureInfo.InvariantCulture)], CellKind.Text),
            "b" => new SheetCell(value == "0" ? "FALSE" : "TRUE", CellKind.Text),
            "str" => new SheetCell(SheetText.Decode(value), CellKind.Text),
            null or "n" => new SheetCell(value, CellKind.Number),
            "e" => new SheetCell(value, CellKind.Error),
            _ => new SheetCell(value, CellKind.Text),
        };

    private sealed record MergedValue(CellRange Range, SheetCell Value);
}

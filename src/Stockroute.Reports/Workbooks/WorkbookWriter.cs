using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Stockroute.Tables;
using Stockroute.Tables.Files;

namespace Stockroute.Reports.Workbooks;

/// <summary>How a column looks. Its format is Excel's, and null for the general one.</summary>
internal sealed record ColumnLook(double Width, string? Format);

/// <summary>
/// Streams tables to the sheets of a workbook. Strings are written as strings, so none is ever run as a formula.
/// </summary>
internal sealed class WorkbookWriter : ITableWriter, IDisposable
{
    public const string TextFormat = "@";

    private const int MostCharacters = 32_767;

    private readonly Spreadsheet book;
    private readonly int rowsPerSheet;
    private readonly StyleId heading;
    private readonly Dictionary<string, StyleId> styles = [];
    private readonly List<StyledCell> cells = [];
    private StyledCell[] row = [];
    private string name = "";
    private Func<string, ColumnLook> lookOf = _ => new ColumnLook(12, null);
    private string[] titles = [];
    private StyleId?[] columnStyles = [];
    private int part;
    private int frozen;

    public WorkbookWriter(Stream stream, int rowsPerSheet = FileLimits.SheetRows)
    {
        this.rowsPerSheet = rowsPerSheet;
        var options = new SpreadCheetahOptions { WriteCellReferenceAttributes = true };
        book = Spreadsheet.CreateNewAsync(stream, options).AsTask().GetAwaiter().GetResult();
        heading = book.AddStyle(
            new Style { Font = { Bold = true, Color = Color.White }, Fill = { Color = Color.FromArgb(0x1F, 0x3A, 0x5F) } }
        );
    }

    /// <summary>For notes and lists on the sheet that was written last.</summary>
    public Spreadsheet Book => book;

    /// <summary>A table of more rows than a sheet holds goes on in sheets named "... continued 2" and so on.</summary>
    public void Add(ResultTable table, Func<string, ColumnLook> look, int frozenColumns = 0)
    {
        frozen = frozenColumns;
        name = table.Name;
        lookOf = look;
        part = 0;
        table.Write?.Invoke(this);
    }

    public void Header(params ReadOnlySpan<string> columns)
    {
        titles = [.. columns];
        row = new StyledCell[titles.Length];
        columnStyles = Array.ConvertAll(titles, title => StyleOf(lookOf(title).Format));
        StartSheet();
    }

    public void Text(string? text)
    {
        string? fitted = text?.Length > MostCharacters ? text[..MostCharacters] : text;
        string? encoded = string.IsNullOrEmpty(fitted) ? null : SheetText.Encode(fitted);
        cells.Add(new StyledCell(encoded, columnStyles[cells.Count]));
    }

    public void Number(double? number) => Add(number, columnStyles[cells.Count]);

    /// <summary>In a format of its own.</summary>
    public void Number(double? number, string format) => Add(number, StyleOf(format));

    public void Period(int? period) => Number(period);

    public void Date(DateOnly? date) => cells.Add(new StyledCell(date?.ToDateTime(TimeOnly.MinValue), StyleOf("yyyy-mm-dd")));

    public void EndRow()
    {
        if (book.NextRowNumber > rowsPerSheet)
        {
            StartSheet();
        }

        cells.CopyTo(row);
        Wait(book.AddRowAsync(row));
        cells.Clear();
    }

    public void Finish() => Wait(book.FinishAsync());

    public void Dispose() => book.Dispose();

    /// <summary>The library writes only asynchronously, and mostly to its buffer.</summary>
    private static void Wait(ValueTask writing) => writing.AsTask().GetAwaiter().GetResult();

    private void Add(double? number, StyleId? style) =>
        cells.Add(new StyledCell(number is double known && double.IsFinite(known) ? known + 0.0 : (double?)null, style));

    private StyleId? StyleOf(string? format)
    {
        if (format is null)
        {
            return null;
        }

        if (!styles.TryGetValue(format, out StyleId? style))
        {
            styles[format] = style = book.AddStyle(new Style { Format = NumberFormat.Custom(format) });
        }

        return style;
    }

    private void StartSheet()
    {
        var options = new WorksheetOptions
        {
            FrozenRows = 1,
            FrozenColumns = frozen > 0 ? frozen : null,
            AutoFilter = new AutoFilterOptions($"A1:{CellReference.Letters(titles.Length)}1"),
        };
        foreach ((int column, string title) in titles.Index())
        {
            ColumnLook look = lookOf(title);
            options.Column(column + 1).Width = Math.Max(look.Width, title.Length + 4);

            // So that a code typed in later keeps its zeros.
            options.Column(column + 1).DefaultStyle =
                look.Format == TextFormat ? new Style { Format = NumberFormat.Custom(TextFormat) } : null;
        }

        Wait(book.StartWorksheetAsync(++part == 1 ? name : $"{name} continued {part}", options));
        Wait(book.AddHeaderRowAsync(titles, heading));
    }
}

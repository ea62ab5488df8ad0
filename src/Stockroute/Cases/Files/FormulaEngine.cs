using System.Globalization;
using ClosedXML.Excel;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Files;

/// <summary>Works out formulas whose values the file lacks. Programs that write workbooks often leave those out, or put 0.</summary>
internal sealed class FormulaEngine(byte[] bytes, long unpackedSize, bool areStale) : IDisposable
{
    /// <summary>Loading takes about ten times this in memory.</summary>
    private const long MostUnpacked = 256 << 20;

    private XLWorkbook? loaded;
    private bool hasFailed = unpackedSize > MostUnpacked;

    /// <summary>Whether the file itself says that its saved values are not to be trusted.</summary>
    public bool AreStale => areStale;

    /// <summary>A number is in the invariant spelling, and an error is its name. Null if the formula cannot be worked out.</summary>
    public SheetCell? Evaluate(string sheet, int row, int column)
    {
        try
        {
            return hasFailed ? null : Show(Load().Worksheet(sheet).Cell(row, column).Value);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library has no one exception for formulas that it does not know, or that go in a circle.
            hasFailed |= loaded is null;
            return null;
        }
    }

    public void Dispose() => loaded?.Dispose();

    private static SheetCell? Show(XLCellValue value) => value.Type switch
    {
        XLDataType.Number => new SheetCell(value.GetNumber().ToString("R", CultureInfo.InvariantCulture), CellKind.Number),
        XLDataType.DateTime => new SheetCell(Calendar.Text(DateOnly.FromDateTime(value.GetDateTime())), CellKind.Text),
        XLDataType.Blank => null,
        XLDataType.Error when value.GetError() == XLError.NameNotRecognized => null,
        _ => new SheetCell(value.ToString(CultureInfo.InvariantCulture), value.IsError ? CellKind.Error : CellKind.Text),
    };

    private XLWorkbook Load()
    {
        if (loaded is null)
        {
            var book = new XLWorkbook(new MemoryStream(bytes, writable: false));

            // The library takes an empty saved value for a real one.
            foreach (IXLCell cell in book.Worksheets.SelectMany(sheet => sheet.CellsUsed(used => used.HasFormula && (areStale || used.CachedValue.IsBlank))))
            {
                cell.InvalidateFormula();
            }

            loaded = book;
        }

        return loaded;
    }
}

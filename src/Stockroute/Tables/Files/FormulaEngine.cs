using System.Globalization;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>
/// Works out formulas whose values the file lacks. IFERROR and its like would hide a function that the library does not know.
/// So the workbook is worked out twice, with such cells as an error and as a number, and a result that differs is not known.
/// </summary>
internal sealed partial class FormulaEngine(byte[] bytes, long unpackedSize, Func<bool> hasOnlyPlaceholders) : IDisposable
{
    /// <summary>Loading takes about ten times this in memory.</summary>
    private const long MostUnpacked = 256 << 20;
    private const double AnyNumber = 86_421.357;

    private readonly Lazy<bool> placeholders = new(hasOnlyPlaceholders);
    private readonly Dictionary<string, bool> knownFunctions = new(StringComparer.OrdinalIgnoreCase);
    private XLWorkbook? withErrors;
    private XLWorkbook? withNumbers;
    private bool hasUnknownCells;
    private bool hasFailed = unpackedSize > MostUnpacked;

    /// <summary>Whether the saved values of 0 only stand in for real ones.</summary>
    public bool HasOnlyPlaceholders => placeholders.Value;

    /// <summary>A number is in the invariant spelling, and an error is its name. Null if it cannot be worked out.</summary>
    public SheetCell? Evaluate(string sheet, int row, int column)
    {
        try
        {
            if (hasFailed)
            {
                return null;
            }

            withErrors ??= Load(XLError.NameNotRecognized);
            SheetCell? value = Show(withErrors.Worksheet(sheet).Cell(row, column).Value);
            if (!hasUnknownCells)
            {
                return value;
            }

            withNumbers ??= Load(AnyNumber);
            return value == Show(withNumbers.Worksheet(sheet).Cell(row, column).Value) ? value : null;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library has no one exception for formulas that it does not know, or that go in a circle.
            hasFailed |= withErrors is null;
            return null;
        }
    }

    public void Dispose()
    {
        withErrors?.Dispose();
        withNumbers?.Dispose();
    }

    private static SheetCell? Show(XLCellValue value) =>
        value.Type switch
        {
            XLDataType.Number => new SheetCell(value.GetNumber().ToString("R", CultureInfo.InvariantCulture), CellKind.Number),
            XLDataType.DateTime => new SheetCell(PeriodCalendar.Text(DateOnly.FromDateTime(value.GetDateTime())), CellKind.Text),
            XLDataType.Blank => null,
            XLDataType.Error when value.GetError() == XLError.NameNotRecognized => null,
            _ => new SheetCell(value.ToString(CultureInfo.InvariantCulture), value.IsError ? CellKind.Error : CellKind.Text),
        };

    /// <summary>Text in quotes is matched too, so that nothing in it is taken for a call.</summary>
    [GeneratedRegex("""("[^"]*"|'[^']*')|(?<name>[A-Za-z_][\w.]*)\(""")]
    private static partial Regex Calls();

    private XLWorkbook Load(XLCellValue unknown)
    {
        var book = new XLWorkbook(new MemoryStream(bytes, writable: false));
        IXLCell[] formulas = [.. book.Worksheets.SelectMany(sheet => sheet.CellsUsed(cell => cell.HasFormula))];
        XLCellValue[] saved = Array.ConvertAll(formulas, cell => HasOnlyPlaceholders ? Blank.Value : cell.CachedValue);
        bool[] isUnknown =
        [
            .. formulas.Select((cell, index) => saved[index].IsBlank && (cell.HasArrayFormula || !KnowsAllIn(cell.FormulaA1))),
        ];
        foreach (IXLCell cell in formulas.Where(cell => cell.HasArrayFormula))
        {
            cell.Worksheet.Range(cell.FormulaReference!).Clear(XLClearOptions.Contents);
        }

        foreach ((int index, IXLCell cell) in formulas.Index())
        {
            if (saved[index].IsBlank && !isUnknown[index])
            {
                // The library takes an empty saved value for a real one.
                cell.InvalidateFormula();
            }
            else
            {
                cell.Value = isUnknown[index] ? unknown : saved[index];
            }
        }

        hasUnknownCells = isUnknown.Contains(true);
        return book;
    }

    private bool KnowsAllIn(string formula) =>
        Calls().Matches(formula).Select(call => call.Groups["name"]).Where(name => name.Success).All(name => Knows(name.Value));

    /// <summary>A known function objects to a call without arguments, if at all, with something other than #NAME?.</summary>
    private bool Knows(string function)
    {
        if (!knownFunctions.TryGetValue(function, out bool isKnown))
        {
            try
            {
                XLCellValue result = XLWorkbook.EvaluateExpr($"{function}()");
                isKnown = !result.IsError || result.GetError() != XLError.NameNotRecognized;
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                isKnown = failure is not (NotImplementedException or NotSupportedException);
            }

            knownFunctions[function] = isKnown;
        }

        return isKnown;
    }
}

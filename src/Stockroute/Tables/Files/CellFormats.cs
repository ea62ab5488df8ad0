using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Stockroute.Tables.Rows;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

internal readonly record struct SheetCell(string Text, CellKind Kind);

/// <summary>A workbook keeps dates and codes such as 007 as plain numbers, and only their formats tell them apart.</summary>
internal sealed partial class CellFormats
{
    private const int Date = -1;

    /// <summary>By style: <see cref="Date"/>, or the least number of digits to show.</summary>
    private readonly int[] shapes = [];
    private readonly bool startsIn1904;

    public CellFormats(XElement? styles, bool startsIn1904)
    {
        this.startsIn1904 = startsIn1904;
        if (styles is not null)
        {
            shapes = ShapesOf(styles);
        }
    }

    /// <summary>
    /// From a number as the file spells it, or as a formula was worked out, which counts days from 1900 in any workbook.
    /// </summary>
    public SheetCell Show(string number, int style, bool isWorkedOut)
    {
        int shape = (uint)style < shapes.Length ? shapes[style] : 0;
        if (shape == Date && NumberText.TryParse(number, out double serial) && serial is >= 0 and < 2_000_000)
        {
            double daysFrom1900 = serial + (startsIn1904 && !isWorkedOut ? 1462 : 0);
            DateOnly date = DateOnly.FromDateTime(DateTime.FromOADate(daysFrom1900));
            return new SheetCell(PeriodCalendar.Text(date), CellKind.Text);
        }

        // Files may spell 1.1 as 1.1000000000000001, and 7 as 7.0, which matters where the number is a name.
        bool mayHaveExtraDigits = number.Length > 15 || number.EndsWith(".0", StringComparison.Ordinal);
        if (mayHaveExtraDigits && NumberText.TryParse(number, out double value))
        {
            number = value.ToString("R", CultureInfo.InvariantCulture);
        }

        return new SheetCell(shape > 1 && number.All(char.IsAsciiDigit) ? number.PadLeft(shape, '0') : number, CellKind.Number);
    }

    private static int[] ShapesOf(XElement styles)
    {
        IEnumerable<XElement> ItemsOf(string list) => Workbook.Named(styles, list).SelectMany(found => found.Elements());
        static string? IdOf(XElement item) => (string?)item.Attribute("numFmtId");

        ILookup<string?, string> codes = ItemsOf("numFmts")
            .ToLookup(IdOf, format => (string?)format.Attribute("formatCode") ?? "");
        return [.. ItemsOf("cellXfs").Select(IdOf).Select(id => ShapeOf(id, codes[id].FirstOrDefault()))];
    }

    private static int ShapeOf(string? id, string? code)
    {
        if (code is null)
        {
            // The built-in dates of ECMA-376, the East Asian ones included.
            bool isNumbered = int.TryParse(id, CultureInfo.InvariantCulture, out int known);
            return isNumbered && known is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) ? Date : 0;
        }

        return Literal().Replace(code, "").Any("dDmMyY".Contains) ? Date
            : code.Length <= 30 && code.All(digit => digit == '0') ? code.Length
            : 0;
    }

    [GeneratedRegex(@"""[^""]*""|\[[^\]]*\]|[\\_*].")]
    private static partial Regex Literal();
}

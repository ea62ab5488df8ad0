using System.Globalization;
using System.Text.RegularExpressions;

namespace Stockroute.Tables.Files;

/// <summary>
/// A workbook spells a character that XML cannot hold as _x000B_, and so must escape text that looks like that
/// (ECMA-376, ST_Xstring).
/// </summary>
internal static partial class SheetText
{
    public static string Decode(string text) =>
        text.Contains("_x", StringComparison.Ordinal) ? Escape().Replace(text, Unescape) : text;

    public static string Encode(string text) => Unwritable().Replace(text, character => $"_x{(int)character.ValueSpan[0]:X4}_");

    private static string Unescape(Match escape) =>
        $"{(char)int.Parse(escape.ValueSpan[2..6], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}";

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    /// <summary>XML would also turn a carriage return into a line feed.</summary>
    [GeneratedRegex(@"_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]")]
    private static partial Regex Unwritable();
}

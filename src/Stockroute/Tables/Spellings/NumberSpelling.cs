using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Stockroute.Tables.Spellings;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>A number as people write it. Most mean one thing; 1,234 and 1.234 depend on the decimal mark.</summary>
/// <param name="WithPoint">Its value if the mark is a point; null if it cannot be.</param>
/// <param name="WithComma">Likewise.</param>
/// <param name="Currency">Its sign or code, or empty.</param>
internal sealed partial record NumberSpelling(double? WithPoint, double? WithComma, string Currency)
{
    private const string Money =
        @"[A-Z]{0,3}\p{Sc}|EUR|USD|GBP|CHF|CNY|RMB|JPY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|INR|BRL|MXN|ZAR|KRW|HKD|SGD|TRY"
        + @"|[Kk]r\.?|Fr\.|Rs\.?|zł|Kč|Ft|元|円";

    private static readonly SearchValues<char> DigitsAndComma = SearchValues.Create("0123456789,");

    /// <summary>Null if the text is no number under either mark.</summary>
    public static NumberSpelling? Read(ReadOnlySpan<char> text)
    {
        if (text.Length > 80)
        {
            return null;
        }

        // A bare number with a decimal comma is common enough to spare it the pattern.
        if (text.Count(',') == 1 && !text.ContainsAnyExcept(DigitsAndComma))
        {
            return Of(text.ToString(), "", "", "");
        }

        string plain = Narrow(text);
        bool isBracketed = plain is ['(', .., ')'];
        Match match = Pattern().Match(isBracketed ? plain[1..^1].Trim() : plain);
        CaptureCollection signs = match.Groups["sign"].Captures;
        CaptureCollection units = match.Groups["unit"].Captures;
        if (!match.Success || signs.Count + (isBracketed ? 1 : 0) > 1 || units.Count > 1)
        {
            return IsAccountingZero(plain) ? new NumberSpelling(0, 0, "") : null;
        }

        string unit = match.Groups["unit"].Value;
        string exponent = match.Groups["exponent"].Value;
        if (unit == "%")
        {
            // By the exponent, since 7 / 100 and 0.07 need not be the same double.
            int power = exponent == "" ? 0 : int.Parse(exponent[1..], CultureInfo.InvariantCulture);
            exponent = "e" + (power - 2).ToString(CultureInfo.InvariantCulture);
        }

        string digits = match.Groups["digits"].Value;
        string sign = isBracketed ? "-" : match.Groups["sign"].Value;
        string currency = unit == "%" ? "" : unit;
        return Of(digits, sign, exponent, currency, mayGroup: !match.Groups["exponent"].Success);
    }

    public static bool IsCurrency(string text) => CurrencyPattern().IsMatch(text);

    /// <summary>Full-width forms, the minus sign and odd spaces as their ASCII equals.</summary>
    public static string Narrow(ReadOnlySpan<char> text)
    {
        var narrow = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            narrow.Append(
                character switch
                {
                    >= '\uFF01' and <= '\uFF5E' => (char)(character - 0xFEE0),
                    '\u2212' or '\u2013' => '-',
                    '\u2019' => '\'',
                    _ => char.IsWhiteSpace(character) ? ' ' : character,
                }
            );
        }

        return narrow.ToString().Trim();
    }

    private static bool IsAccountingZero(string text) =>
        (text.StartsWith('-') || text.EndsWith('-')) && text.Count('-') == 1 && IsCurrency(text.Trim('-', ' '));

    private static NumberSpelling? Of(string digits, string sign, string exponent, string currency, bool mayGroup = true)
    {
        double? Value(char mark)
        {
            int at = digits.LastIndexOf(mark);
            string whole = at < 0 ? digits : digits[..at];
            string fraction = at < 0 ? "" : digits[(at + 1)..];
            bool isPlain = whole.All(char.IsAsciiDigit);
            bool isWholeValid = !whole.Contains(mark) && (isPlain || (mayGroup && Grouped().IsMatch(whole)));
            if (!isWholeValid || !fraction.All(char.IsAsciiDigit) || whole.Length + fraction.Length == 0)
            {
                return null;
            }

            string ungrouped = isPlain ? whole : string.Concat(whole.Where(char.IsAsciiDigit));
            double value = double.Parse($"{sign}0{ungrouped}.{fraction}0{exponent}", CultureInfo.InvariantCulture);
            return double.IsFinite(value) ? value : null;
        }

        var spelling = new NumberSpelling(Value('.'), Value(','), currency);
        return spelling.WithPoint is null && spelling.WithComma is null ? null : spelling;
    }

    [GeneratedRegex(
        $@"^(?<sign>[-+])? *(?<unit>{Money})? *(?<sign>[-+])? *(?<digits>[0-9.,]([0-9.,' ]*[0-9.,])?)"
            + $@"(?<exponent>[eE][-+]?[0-9]{{1,3}})? *(?<unit>%|{Money})? *(?<sign>-)?$"
    )]
    private static partial Regex Pattern();

    [GeneratedRegex($"^({Money})$")]
    private static partial Regex CurrencyPattern();

    /// <summary>In threes, or in India's twos before the last three.</summary>
    [GeneratedRegex(@"^[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*$|^[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}$")]
    private static partial Regex Grouped();
}

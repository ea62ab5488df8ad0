using System.Globalization;
using System.Runtime.CompilerServices;

namespace Stockroute.Tables.Spellings;

/// <summary>Numbers as files and messages spell them, whatever the machine's culture.</summary>
internal static class NumberText
{
    private const int ExactDigits = 15;

    /// <summary>Accepts finite numbers only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        // Up to 15 digits and their power of ten are both exact, so one division rounds as the general parser would.
        long digits = 0;
        long scale = 1;
        var afterPoint = false;
        var plain = text.Length is > 0 and <= ExactDigits && text[0] != '.';
        for (var i = 0; plain && i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = (10 * digits) + (text[i] - '0');
                scale *= afterPoint ? 10 : 1;
            }
            else
            {
                plain = text[i] == '.' && !afterPoint;
                afterPoint = true;
            }
        }

        value = (double)digits / scale;
        return plain || TryParseGeneral(text, out value);
    }

    public static string Format(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    private static bool TryParseGeneral(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}

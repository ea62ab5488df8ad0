namespace Stockroute.Tables.Spellings;

/// <summary>Reads the words that spreadsheets and exports use for true and false.</summary>
internal static class YesOrNo
{
    private static readonly string[] Yes =
    [
        "yes",
        "y",
        "true",
        "t",
        "x",
        "ja",
        "j",
        "wahr",
        "oui",
        "vrai",
        "si",
        "sí",
        "verdadero",
    ];
    private static readonly string[] No = ["no", "n", "false", "f", "none", "-", "nein", "falsch", "non", "faux", "nee", "falso"];

    /// <summary>1 or 0; NaN for any other text.</summary>
    public static double Read(ReadOnlySpan<char> text)
    {
        string word = text.ToString().ToLowerInvariant();
        return Yes.Contains(word) ? 1
            : No.Contains(word) ? 0
            : double.NaN;
    }
}

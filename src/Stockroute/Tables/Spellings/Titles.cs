namespace Stockroute.Tables.Spellings;

/// <summary>Compares the names of files, sheets, columns and settings, in which letter case and spacing do not count.</summary>
internal static class Titles
{
    public static string Fold(string title) =>
        string.Concat(
            title
                .TrimEnd(':', '*')
                .Where(character => character is not ('_' or '-') && !char.IsWhiteSpace(character))
                .Select(char.ToLowerInvariant)
        );

    /// <summary>The known name that a title spells, or null.</summary>
    public static string? Match(string title, IEnumerable<string> known)
    {
        string folded = Fold(title);
        return known.FirstOrDefault(name => Fold(name) == folded);
    }

    /// <summary>What stands in brackets at the end of a title, as in "amount (EUR)"; null if nothing does.</summary>
    public static string? UnitOf(string title, out string rest)
    {
        int open = title.LastIndexOfAny(['(', '[']);
        bool hasUnit = open > 0 && title[^1] is ')' or ']';
        rest = hasUnit ? title[..open] : title;
        return hasUnit ? title[(open + 1)..^1].Trim() : null;
    }
}

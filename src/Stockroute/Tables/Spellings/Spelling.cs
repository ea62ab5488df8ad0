namespace Stockroute.Tables.Spellings;

/// <summary>Finds what a misspelt word was meant to be, and quotes users' text in messages.</summary>
internal static class Spelling
{
    private const int LongestQuotation = 60;

    /// <summary>
    /// The word of which this is very likely a slip. It decides between a fault and a notice, so it is strict:
    /// <c>notes</c> must not pass for <c>sites</c>.
    /// </summary>
    public static string? SlipOf(string word, IReadOnlyList<string> known)
    {
        var mostEdits = word.Length switch
        {
            <= 2 => 0,
            <= 6 => 1,
            _ => 2,
        };
        return Nearest(word, known, mostEdits);
    }

    /// <summary>The end of a message about a word that is certainly wrong: a suggestion, or a short list of choices.</summary>
    public static string Advice(string word, IReadOnlyList<string> known)
    {
        if (Nearest(word, known, Math.Clamp((word.Length + 1) / 3, 1, 4)) is string nearest)
        {
            return DidYouMean(nearest);
        }

        return known.Count is > 0 and <= 8 ? $"; the choices are {string.Join(", ", known)}" : "";
    }

    public static string DidYouMean(string word) => $"; did you mean {Quote(word)}?";

    /// <summary>Short and on one line, whatever the cell held.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, LongestQuotation)].ToArray();
        for (var i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return $"'{new string(shown)}{(text.Length > shown.Length ? "..." : "")}'";
    }

    private static string? Nearest(string word, IReadOnlyList<string> known, int mostEdits)
    {
        if (word.Length > 4 * LongestQuotation)
        {
            return null;
        }

        var folded = Fold(word);
        string? nearest = null;
        foreach (var candidate in known)
        {
            var other = Fold(candidate);
            if (Math.Abs(other.Length - folded.Length) <= mostEdits && Edits(folded, other) is var edits && edits <= mostEdits)
            {
                nearest = candidate;
                mostEdits = edits - 1;
            }
        }

        return nearest;
    }

    private static string Fold(string word) => Titles.Fold(word);

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var best = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                best = Math.Min(best, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    best = Math.Min(best, edits[i - 2, j - 2] + 1);
                }

                edits[i, j] = best;
            }
        }

        return edits[a.Length, b.Length];
    }
}

namespace Stockroute.Tables.Spellings;

/// <summary>How the settings say that the files are spelt; null where they do not.</summary>
internal sealed record Conventions(DecimalMark? Mark = null, DateOrder? Order = null);

/// <summary>
/// The dialects of files that are read together. A doubtful cell is settled by its own file, then by a setting, then by
/// the other files, and is otherwise a fault. Files are read on an assumption, and again if that proves wrong.
/// </summary>
internal sealed class Dialects
{
    private readonly OrderedDictionary<string, Dialect> byFile = [];

    /// <summary>The mark that the files without commas between their cells agree on.</summary>
    public DecimalMark? SharedMark =>
        Agreed(byFile.Values.Where(file => file.Separator != Separator.Comma).Select(file => file.Mark));

    public Dialect For(string file, Separator separator) =>
        byFile.TryGetValue(file, out Dialect? known) ? known : byFile[file] = new Dialect(file, separator);

    /// <summary>Says whether the files must be read again.</summary>
    /// <param name="given">By the settings.</param>
    /// <param name="faults">The doubts that cannot be settled. Report these alone, since others might follow from them.</param>
    public bool Settle(Conventions given, out List<TableFault> faults)
    {
        faults = [];
        bool readAgain = false;
        foreach (Dialect file in byFile.Values)
        {
            DecimalMark? mark = file.Mark.Shown ?? given.Mark ?? MarkByNeighbours(file);
            DateOrder? order = file.Order.Shown ?? given.Order ?? Agreed(byFile.Values.Select(other => other.Order));
            readAgain |= Settle(file, file.Mark, mark, "decimal marks", faults, doubt =>
                $"{Spelling.Quote(doubt)} may have a decimal mark or a thousands separator, and nothing else shows which; "
                + "add the setting decimal_mark, as point or comma"
            );
            readAgain |= Settle(file, file.Order, order, "orders of day and month", faults, doubt =>
                $"{Spelling.Quote(doubt)} may have its day or its month first, and nothing else shows which; "
                + "add the setting date_order, as dmy or mdy, or write it as year-month-day"
            );
        }

        return readAgain;
    }

    /// <summary>Tells of what was read in a way that the user may not expect.</summary>
    public void Report(Findings findings, Conventions given)
    {
        foreach (Dialect file in byFile.Values)
        {
            if (
                file.Mark is { Shown: null, Current: DecimalMark.Point, Doubt: SpellingEvidence doubt }
                && doubt.Text.Contains(',')
                && given.Mark is null
            )
            {
                findings.Notice(
                    file.File,
                    $"the comma of {Spelling.Quote(doubt.Text)} in row {doubt.Row} is read as a thousands separator; "
                        + "the setting decimal_mark can say otherwise"
                );
            }

            if (file.MidPeriod is SpellingEvidence date)
            {
                findings.Notice(
                    file.File,
                    $"{Spelling.Quote(date.Text)} in row {date.Row} lies inside a period, and stands for all of that period"
                );
            }
        }

        string[] currencies = [.. byFile.Values.SelectMany(file => file.Currencies).Distinct().Order(StringComparer.Ordinal)];
        if (currencies.Length > 1)
        {
            findings.Notice(
                byFile.Values.Last(file => file.Currencies.Count > 0).File,
                $"amounts are marked {string.Join(" and ", currencies)}, but are all taken as one currency"
            );
        }
    }

    private static T? Agreed<T>(IEnumerable<Choice<T>> choices)
        where T : struct, Enum =>
        choices.SelectMany(choice => choice.Evidence.Keys).Distinct().ToArray() is [T only] ? only : null;

    private static bool Settle<T>(
        Dialect file,
        Choice<T> choice,
        T? settled,
        string what,
        List<TableFault> faults,
        Func<string, string> ask
    )
        where T : struct, Enum
    {
        if (choice.Doubt is not SpellingEvidence doubt)
        {
            return false;
        }

        if (choice.Evidence.Values.OrderBy(cell => cell.Row).ToArray() is [SpellingEvidence first, SpellingEvidence second])
        {
            string both =
                $"{Spelling.Quote(first.Text)} in row {first.Row} and {Spelling.Quote(second.Text)} in row {second.Row}";
            string advice = $"{both} have different {what}; spell them one way throughout the file";
            string message = $"{Spelling.Quote(doubt.Text)} can be read in two ways, and {advice}";
            faults.Add(new TableFault(file.File, doubt.Row, doubt.Column, message));
        }
        else if (settled is null)
        {
            faults.Add(new TableFault(file.File, doubt.Row, doubt.Column, ask(doubt.Text)));
        }

        return settled is T known && choice.Settle(known);
    }

    /// <summary>
    /// Files with the same separator were saved alike. Commas between cells mean decimal points, unless such a file shows
    /// otherwise.
    /// </summary>
    private DecimalMark? MarkByNeighbours(Dialect file)
    {
        bool IsAlike(Dialect other) =>
            other.Separator == file.Separator || other.Separator == Separator.None || file.Separator == Separator.None;
        Dialect[] alike = [.. byFile.Values.Where(IsAlike)];
        bool isPlain = alike.All(other =>
            other.Separator != Separator.Other && !other.Mark.Evidence.ContainsKey(DecimalMark.Comma)
        );
        return isPlain ? DecimalMark.Point : Agreed(alike.Select(other => other.Mark));
    }
}

using System.Runtime.CompilerServices;

namespace Stockroute.Tables.Spellings;

/// <summary>What lies between a file's cells, as far as that says anything about its decimal mark.</summary>
internal enum Separator
{
    /// <summary>One column, and no comma anywhere.</summary>
    None,
    Comma,
    Other,
}

/// <summary>A cell that shows, or depends on, how its file is spelt.</summary>
internal sealed record SpellingEvidence(int Row, string Column, string Text);

/// <summary>
/// One choice between two spellings in one file: the cells that show which it is, and the first that depends on it.
/// </summary>
internal sealed class Choice<T>(T usual)
    where T : struct, Enum
{
    public Dictionary<T, SpellingEvidence> Evidence { get; } = [];

    public SpellingEvidence? Doubt { get; private set; }

    /// <summary>What doubtful cells are read by. Until it is settled, that is the first evidence or the usual choice.</summary>
    public T Current { get; private set; } = usual;

    /// <summary>What the first doubtful cell was read by.</summary>
    public T? Assumed { get; private set; }

    public T? Shown => Evidence.Count == 1 ? Evidence.Keys.First() : null;

    public void Show(T choice, Func<SpellingEvidence> cell)
    {
        if (!Evidence.ContainsKey(choice))
        {
            Evidence[choice] = cell();
            Current = choice;
        }
    }

    public T Rely(Func<SpellingEvidence> cell)
    {
        Doubt ??= cell();
        Assumed ??= Current;
        return Current;
    }

    /// <summary>Says whether any cell was read the other way.</summary>
    public bool Settle(T choice) => !(Current = choice).Equals(Assumed ?? choice);
}

/// <summary>
/// Reads one file's numbers and dates, and notes what they show of how it is spelt. <see cref="Dialects"/> settles the doubts.
/// </summary>
internal sealed class Dialect(string file, Separator separator)
{
    private bool hasPoints;

    public string File => file;

    public Separator Separator => separator;

    public Choice<DecimalMark> Mark { get; } = new(DecimalMark.Point);

    public Choice<DateOrder> Order { get; } = new(DateOrder.DayFirst);

    public HashSet<string> Currencies { get; } = [];

    /// <summary>The first date that is neither the first nor the last day of its period.</summary>
    public SpellingEvidence? MidPeriod { get; set; }

    /// <summary>The one being read, as a spreadsheet numbers it.</summary>
    public int Row { get; set; }

    /// <summary>Whether the cell being read is a workbook's own number, which has no spelling.</summary>
    public bool IsExact { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(ReadOnlySpan<char> text, string column, out double value) =>
        (NumberText.TryParse(text, out value) && ShowsNothingNew(text)) || TrySpelt(text.ToString(), column, out value);

    public Days? Date(string text, string column, bool byMonth)
    {
        if (DateSpelling.Read(text, byMonth) is not { } date)
        {
            return null;
        }

        SpellingEvidence Here() => new(Row, column, text);
        if (date.DayFirst is null || date.MonthFirst is null)
        {
            Order.Show(date.DayFirst is null ? DateOrder.MonthFirst : DateOrder.DayFirst, Here);
            return date.DayFirst ?? date.MonthFirst;
        }

        return date.DayFirst == date.MonthFirst || Order.Rely(Here) == DateOrder.DayFirst ? date.DayFirst : date.MonthFirst;
    }

    /// <summary>Whether a plain number adds neither evidence nor a first doubt about the decimal mark, as 1.234 may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ShowsNothingNew(ReadOnlySpan<char> text) =>
        IsExact || (hasPoints && (Mark.Doubt is not null || text is not [.., '.', _, _, _])) || !text.Contains('.');

    private bool TrySpelt(string text, string column, out double value)
    {
        if (NumberSpelling.Read(text) is not { } number)
        {
            // Such as a number with very many digits.
            return NumberText.TryParse(text, out value);
        }

        SpellingEvidence Here() => new(Row, column, text);
        if (number.Currency != "")
        {
            Currencies.Add(number.Currency);
        }

        if (number.WithPoint is null || number.WithComma is null)
        {
            Mark.Show(number.WithPoint is null ? DecimalMark.Comma : DecimalMark.Point, Here);
            hasPoints |= number.WithPoint is not null;
            value = number.WithPoint ?? number.WithComma!.Value;
            return true;
        }

        value =
            number.WithPoint == number.WithComma || Mark.Rely(Here) == DecimalMark.Point
                ? number.WithPoint.Value
                : number.WithComma.Value;
        return true;
    }
}

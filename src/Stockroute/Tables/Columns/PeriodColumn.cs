using System.Globalization;
using System.Runtime.CompilerServices;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>A period or a range of them: counted from 1 or dated in the file, and counted from 0 here.</summary>
internal sealed class PeriodColumn(int periods, Need need = Need.Optional, PeriodCalendar? calendar = null)
    : Column("period", need)
{
    // An empty cell covers the same periods as a full range, but fills one key fewer.
    private const short Empty = -1;

    /// <summary>Long tables repeat a few dates, and reading one is slow.</summary>
    private readonly Dictionary<string, Range?> spelt = [];
    private short[] firsts = [];
    private short[] lasts = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFilled(int row) => firsts.Length > 0 && firsts[row] != Empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int row) => IsFilled(row) ? firsts[row] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Last(int row) => IsFilled(row) ? lasts[row] : periods - 1;

    /// <summary>Whether a column's title is meant as a period, right or wrong, which makes its table a wide one.</summary>
    public static bool LooksLikeOne(string title) =>
        title.Split("..") is var ends
        && ends.Length <= 2
        && ends.All(end =>
            NumberOf(end, mayNameLength: true) is not null
            || DateSpelling.Read(end, byMonth: true) is not null
            || DateSpelling.MonthOf(end.Trim().ToLowerInvariant()) > 0
        );

    public override void Resize(int rows)
    {
        Array.Resize(ref firsts, rows);
        Array.Resize(ref lasts, rows);
        spelt.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        firsts[row] = Empty;
        if (text.IsEmpty || Parse(text) is not Range range || range.First < 1 || range.Last > periods || range.First > range.Last)
        {
            return text.IsEmpty;
        }

        firsts[row] = (short)(range.First - 1);
        lasts[row] = (short)(range.Last - 1);
        return true;
    }

    public override string Objection(ReadOnlySpan<char> text)
    {
        if (Parse(text) is not Range(var first, var last))
        {
            if (calendar is null && DateSpelling.Read(text, byMonth: true) is not null)
            {
                return $"{Spelling.Quote(text)} is a date, which needs the settings start and period_length";
            }

            string orDate = calendar is null ? "" : $" or {PeriodCalendar.Text(calendar.Start)},";
            return $"{Spelling.Quote(text)} is not a period such as 3{orDate} or a range such as 2..6";
        }

        string dates = "";
        if (calendar is not null)
        {
            DateOnly lastDay = calendar.StartOf(periods).AddDays(-1);
            dates = $", which run from {PeriodCalendar.Text(calendar.Start)} to {PeriodCalendar.Text(lastDay)}";
        }

        return last >= 1 && first > last && first <= periods
            ? $"{Spelling.Quote(text)} ends before it starts{Spelling.DidYouMean($"{last}..{first}")}"
            : $"{Spelling.Quote(text)} is outside the periods 1 to {periods}{dates}";
    }

    /// <summary>3, P3 or Period 3. Week 3 is the third period only where no calendar could make it the year's third.</summary>
    private static int? NumberOf(string text, bool mayNameLength)
    {
        text = NumberSpelling.Narrow(text);
        int digits = text.AsSpan().IndexOfAnyInRange('0', '9');
        string word = Titles.Fold(text[..Math.Max(0, digits)].Replace("-", "minus", StringComparison.Ordinal));
        bool isPeriod =
            word is "" or "p" or "t" or "period"
            || (mayNameLength && word is "day" or "week" or "w" or "month" or "m" or "quarter" or "q");
        string number = digits < 0 ? "" : text[digits..];
        int mark = number.AsSpan().IndexOfAny('.', ',');
        bool isWhole = mark < 0 || (number.Length - mark != 4 && !number.AsSpan(mark + 1).ContainsAnyExcept('0'));
        return isPeriod && isWhole && int.TryParse(mark < 0 ? number : number[..mark], NumberStyles.None, null, out int period)
            ? period
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Range? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length <= 3 && NumberText.TryParse(text, out var number) && number == Math.Floor(number))
        {
            return new Range((int)number, (int)number);
        }

        return spelt.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known)
            ? known
            : spelt[text.ToString()] = ParseRange(text.ToString());
    }

    private Range? ParseRange(string text) =>
        text.Replace("…", "..", StringComparison.Ordinal).Split("..", StringSplitOptions.TrimEntries) switch
        {
            [var only] => ParseOne(only),
            [var from, var to] when !to.StartsWith('.') && ParseOne(from) is Range start && ParseOne(to) is Range end =>
                new Range(start.First, end.Last),
            _ => null,
        };

    /// <summary>A day stands for the period that it lies in; a week, month or quarter for those that start in it.</summary>
    private Range? ParseOne(string text)
    {
        if (NumberOf(text, mayNameLength: calendar is null) is int number && (number < 10_000_000 || calendar is null))
        {
            // No period has so high a number, so it is a spreadsheet's count of days.
            return calendar is not null && number is > FileLimits.Periods and < 100_000
                ? ParseOne(PeriodCalendar.Text(DateOnly.FromDateTime(DateTime.FromOADate(number))))
                : new Range(number, number);
        }

        bool byMonth = calendar?.Length is PeriodLength.Month or PeriodLength.Quarter;
        if (calendar is null || Dialect.Date(text, Name, byMonth) is not Days days)
        {
            return null;
        }

        int around = calendar.PeriodOf(days.First);
        int end = calendar.PeriodOf(days.Last);
        bool startsOne = around >= 0 && calendar.StartOf(around) == days.First;
        if (!startsOne && end == around && calendar.PeriodOf(days.Last.AddDays(1)) == end)
        {
            Dialect.MidPeriod ??= new SpellingEvidence(Dialect.Row, Name, text);
        }

        int start = startsOne || end == around ? around : around + 1;
        return new Range(start + 1, (start < periods ? Math.Min(end, periods - 1) : end) + 1);
    }

    /// <summary>From 1.</summary>
    private readonly record struct Range(int First, int Last);
}

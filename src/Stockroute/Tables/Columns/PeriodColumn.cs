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
    private const short Past = -2;

    /// <summary>Long tables repeat a few dates, and reading one is slow.</summary>
    private readonly Dictionary<string, Range?> spelt = [];
    private short[] firsts = [];
    private short[] lasts = [];

    public override bool IsTime => true;

    /// <summary>
    /// Set if the periods wanted start this many after the file's own first. Rows outside them are then left out, and no fault.
    /// </summary>
    public int? Shift { get; init; }

    /// <summary>Whether a date before the first period is kept, as <see cref="IsPast"/>.</summary>
    public bool KeepsPast { get; init; }

    /// <summary>Whether any cell gave a date.</summary>
    public bool HasDates { get; private set; }

    public bool IsPast(int row) => firsts.Length > 0 && firsts[row] == Past;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFilled(int row) => firsts.Length > 0 && firsts[row] != Empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int row) => IsFilled(row) ? firsts[row] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Last(int row) => IsFilled(row) ? lasts[row] : periods - 1;

    /// <summary>The latest period in any of the first rows; -1 if none names one.</summary>
    public int LastNamed(int rows) => Enumerable.Range(0, rows).Where(IsFilled).Select(Last).DefaultIfEmpty(-1).Max();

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
        LeavesOutRow = false;
        if (text.IsEmpty || Parse(text) is not Range range || range.First > range.Last || (range.First < 1 && !range.IsDated))
        {
            return text.IsEmpty;
        }

        HasDates |= range.IsDated;
        if (KeepsPast && range.Last < 1)
        {
            firsts[row] = lasts[row] = Past;
            return true;
        }

        int first = Math.Max(1, range.First - (Shift ?? 0));
        int last = Math.Min(periods, range.Last - (Shift ?? 0));
        if (Shift is null && (first != range.First || last != range.Last))
        {
            return false;
        }

        LeavesOutRow = first > last;
        firsts[row] = LeavesOutRow ? Empty : (short)(first - 1);
        lasts[row] = (short)(last - 1);
        return true;
    }

    public override string Objection(ReadOnlySpan<char> text)
    {
        if (Parse(text) is not Range(var first, var last, _))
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

        if (periods == FileLimits.Periods && last < 1)
        {
            return $"{Spelling.Quote(text)} is before the first period";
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
                new Range(start.First, end.Last, start.IsDated),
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
        bool startsOne = calendar.StartOf(around) == days.First;
        if (!startsOne && around >= 0 && end == around && calendar.PeriodOf(days.Last.AddDays(1)) == end)
        {
            Dialect.MidPeriod ??= new SpellingEvidence(Dialect.Row, Name, text);
        }

        int start = startsOne || end == around ? around : around + 1;
        bool isCutToFit = Shift is null && start < periods && end >= 0;
        return isCutToFit
            ? new Range(Math.Max(0, start) + 1, Math.Min(end, periods - 1) + 1, IsDated: true)
            : new Range(start + 1, end + 1, IsDated: true);
    }

    /// <summary>From 1.</summary>
    private readonly record struct Range(int First, int Last, bool IsDated = false);
}

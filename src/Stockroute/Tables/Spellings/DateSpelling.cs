using System.Globalization;
using System.Text.RegularExpressions;

namespace Stockroute.Tables.Spellings;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A day, or all the days of a week, month or quarter.</summary>
internal readonly record struct Days(DateOnly First, DateOnly Last)
{
    /// <summary>In a spelling that reads back the same.</summary>
    public override string ToString()
    {
        DateTime first = First.ToDateTime(TimeOnly.MinValue);
        FormattableString text = (Last.DayNumber - First.DayNumber) switch
        {
            0 => $"{first:yyyy-MM-dd}",
            6 => $"{ISOWeek.GetYear(first)}-W{ISOWeek.GetWeekOfYear(first):00}",
            < 31 => $"{first:yyyy-MM}",
            _ => (FormattableString)$"{first.Year}-Q{(first.Month + 2) / 3}",
        };
        return FormattableString.Invariant(text);
    }
}

/// <summary>A date as people write it. Most mean one thing; 03/04/2027 depends on the order.</summary>
/// <param name="DayFirst">What it means if the day comes first; null if it cannot.</param>
/// <param name="MonthFirst">Likewise.</param>
internal sealed partial record DateSpelling(Days? DayFirst, Days? MonthFirst)
{
    /// <summary>
    /// In English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of three letters or more will do.
    /// </summary>
    private static readonly string[][] Months = Array.ConvertAll(
        [
            "january januar jänner janvier enero gennaio janeiro januari",
            "february februar février fevrier febrero febbraio fevereiro februari",
            "march märz maerz mrz mars marzo março maart mrt",
            "april avril abril aprile",
            "may mai mayo maggio maio mei",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août aout agosto augustus",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre decembre diciembre dicembre dezembro",
        ],
        (string names) => names.Split(' ')
    );

    /// <summary>
    /// Null if the text is no date. Mar-27 is a month only where <paramref name="byMonth"/> says that periods are months.
    /// </summary>
    public static DateSpelling? Read(ReadOnlySpan<char> text, bool byMonth)
    {
        if (text.Length > 60)
        {
            return null;
        }

        string plain = Noise().Replace(NumberSpelling.Narrow(text).ToLowerInvariant(), "");
        string[] parts = [.. Token().Matches(plain).Select(token => token.Value).Where(token => token is not ("de" or "of"))];
        string shape = string.Concat(parts.Select(ShapeOf));
        int At(int index) => shape[index] == 'm' ? MonthOf(parts[index]) : int.Parse(parts[index], CultureInfo.InvariantCulture);
        int YearAt(int index) =>
            shape[index] == 'y' ? At(index)
            : parts[index].Length == 2 ? 2000 + At(index)
            : 0;
        if (shape is "nny" or "nnn" && !plain.Contains('.'))
        {
            var either = new DateSpelling(Day(YearAt(2), At(1), At(0)), Day(YearAt(2), At(0), At(1)));
            return either is { DayFirst: null, MonthFirst: null } ? null : either;
        }

        Days? days = shape switch
        {
            "ynn" or "ymn" => Day(At(0), At(1), At(2)),
            "c" => Day(At(0) / 10000, At(0) / 100 % 100, At(0) % 100),
            "nny" or "nnn" or "nmy" or "nmn" => Day(YearAt(2), At(1), At(0)),
            "mny" or "mnn" => Day(YearAt(2), At(0), At(1)),
            "yn" or "ym" => Span(At(0), At(1), months: 1),
            "ny" or "my" => Span(At(1), At(0), months: 1),
            "mn" when byMonth => Span(YearAt(1), At(0), months: 1),
            "yqn" => Span(At(0), (3 * At(2)) - 2, months: 3),
            "qny" or "qnn" => Span(YearAt(2), (3 * At(1)) - 2, months: 3),
            "ywn" => Week(At(0), At(2)),
            "wny" => Week(At(2), At(1)),
            _ => null,
        };
        return days is null ? null : new DateSpelling(days, days);
    }

    /// <summary>From 1; 0 if the word starts no month's name, or two.</summary>
    public static int MonthOf(string word)
    {
        bool StartsName(int month) => Months[month - 1].Any(name => name.StartsWith(word, StringComparison.Ordinal));
        int[] months = word.Length < 3 ? [] : [.. Enumerable.Range(1, 12).Where(StartsName)];
        return months is [int only] ? only : 0;
    }

    private static char ShapeOf(string part) =>
        !char.IsAsciiDigit(part[0]) ? LetterOf(part)
        : part.Length <= 2 ? 'n'
        : part.Length == 4 ? 'y'
        : part.Length == 8 ? 'c'
        : '?';

    private static char LetterOf(string word) =>
        word is "q" ? 'q'
        : word is "w" or "wk" or "week" or "kw" or "cw" ? 'w'
        : MonthOf(word) > 0 ? 'm'
        : '?';

    private static bool IsLikely(int year) => year is >= 1900 and <= 2999;

    private static Days? Day(int year, int month, int day) =>
        IsLikely(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new Days(new DateOnly(year, month, day), new DateOnly(year, month, day))
            : null;

    private static Days? Span(int year, int month, int months) =>
        Day(year, month, 1) is Days start ? start with { Last = start.First.AddMonths(months).AddDays(-1) } : null;

    private static Days? Week(int year, int week) =>
        IsLikely(year) && week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
            ? new Days(ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday), ISOWeek.ToDateOnly(year, week, DayOfWeek.Sunday))
            : null;

    /// <summary>A weekday before the date, a time after it, and the ending of 1st.</summary>
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +"
            + @"|[t ]+[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? *([ap]m)? *(z|utc|[-+][0-9:]{2,5})?$"
            + @"|(?<=[0-9])(st|nd|rd|th)\b"
    )]
    private static partial Regex Noise();

    /// <summary>Anything but a separator is a token, so that stray characters spoil the shape.</summary>
    [GeneratedRegex(@"[0-9]+|[^0-9 ./,\-年月日년월일]+")]
    private static partial Regex Token();
}

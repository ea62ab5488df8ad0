using System.Globalization;
using System.Runtime.CompilerServices;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Columns;

/// <summary>Days, weeks, months or quarters, which need no calendar.</summary>
internal sealed class DateColumn(string name, Need need) : Column(name, need)
{
    /// <summary>Long tables repeat a few dates, and reading one is slow.</summary>
    private readonly Dictionary<string, Days?> spelt = [];
    private int[] firsts = [];
    private byte[] lengths = [];

    public override bool IsTime => true;

    /// <summary>Null for an empty cell.</summary>
    public Days? this[int row] =>
        lengths[row] == 0
            ? null
            : new Days(DateOnly.FromDayNumber(firsts[row]), DateOnly.FromDayNumber(firsts[row] + lengths[row] - 1));

    public override void Resize(int rows)
    {
        Array.Resize(ref firsts, rows);
        Array.Resize(ref lengths, rows);
        spelt.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(ReadOnlySpan<char> text, int row)
    {
        // Every time of day would be another entry.
        text = text is [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, ..] ? text[..10] : text;
        if (!spelt.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out Days? days))
        {
            days = spelt[text.ToString()] = text.IsEmpty ? null : Parse(text.ToString());
        }

        firsts[row] = days?.First.DayNumber ?? 0;
        lengths[row] = (byte)(days is Days known ? known.Last.DayNumber - known.First.DayNumber + 1 : 0);
        return text.IsEmpty || days is not null;
    }

    public override string Objection(ReadOnlySpan<char> text) =>
        $"{Spelling.Quote(text)} is not a date such as 2027-03-01, a week such as 2027-W09 or a month such as 2027-03";

    private Days? Parse(string text)
    {
        // Five digits are a spreadsheet's count of days, and six a year and a month.
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number))
        {
            text =
                number is > 20_000 and < 100_000 ? PeriodCalendar.Text(DateOnly.FromDateTime(DateTime.FromOADate(number)))
                : text.Length == 6 && number > 100_000 ? text.Insert(4, "-")
                : text;
        }

        return Dialect.Date(text, Name, byMonth: true);
    }
}

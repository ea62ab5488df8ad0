using System.Globalization;

namespace Stockroute.Tables.Spellings;

internal enum PeriodLength
{
    Day,
    Week,
    Month,
    Quarter,
}

/// <summary>Ties periods, counted from 0, to dates.</summary>
internal sealed record PeriodCalendar(DateOnly Start, PeriodLength Length)
{
    private int Step =>
        Length is PeriodLength.Day or PeriodLength.Month ? 1
        : Length == PeriodLength.Week ? 7
        : 3;

    public bool IsByMonth => Length is PeriodLength.Month or PeriodLength.Quarter;

    /// <summary>Such as "week".</summary>
    public string Noun => Length.ToString().ToLowerInvariant();

    public static string Text(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public DateOnly StartOf(int period) => IsByMonth ? Start.AddMonths(period * Step) : Start.AddDays(period * Step);

    /// <summary>The same periods, counted from another of them.</summary>
    public PeriodCalendar From(int period) => this with { Start = StartOf(period) };

    /// <summary>The period that a date lies in; negative before the first.</summary>
    public int PeriodOf(DateOnly date)
    {
        int period =
            (IsByMonth ? ((date.Year - Start.Year) * 12) + date.Month - Start.Month : date.DayNumber - Start.DayNumber) / Step;
        return StartOf(period) > date ? period - 1 : period;
    }
}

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

    private bool IsByMonth => Length is PeriodLength.Month or PeriodLength.Quarter;

    public static string Text(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public DateOnly StartOf(int period) => IsByMonth ? Start.AddMonths(period * Step) : Start.AddDays(period * Step);

    /// <summary>The period that a date lies in; -1 before the first.</summary>
    public int PeriodOf(DateOnly date)
    {
        if (date < Start)
        {
            return -1;
        }

        int period =
            (IsByMonth ? ((date.Year - Start.Year) * 12) + date.Month - Start.Month : date.DayNumber - Start.DayNumber) / Step;
        return StartOf(period) > date ? period - 1 : period;
    }
}

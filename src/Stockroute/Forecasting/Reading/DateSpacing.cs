using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting.Reading;

/// <summary>What one date of a history stands for: a day, or the week, month or quarter around it.</summary>
internal static class DateSpacing
{
    /// <summary>A calendar that starts with the period of the first date. The dates are distinct and in order.</summary>
    public static PeriodCalendar Of(Days[] dates)
    {
        DateOnly first = dates[0].First;
        int span = dates.Max(date => date.Last.DayNumber - date.First.DayNumber + 1);
        if (span > 1)
        {
            return Starting(
                first,
                span == 7 ? PeriodLength.Week
                    : span <= 31 ? PeriodLength.Month
                    : PeriodLength.Quarter
            );
        }

        DateOnly[] days = Array.ConvertAll(dates, date => date.First);
        int[] months = Array.ConvertAll(days, day => (12 * day.Year) + day.Month);
        int leastGap = days.Zip(days.Skip(1), (day, next) => next.DayNumber - day.DayNumber).DefaultIfEmpty(31).Min();
        IGrouping<DayOfWeek, DateOnly> usual = days.GroupBy(day => day.DayOfWeek).MaxBy(weekday => weekday.Count())!;
        bool isMonthly = leastGap >= 25 && months.Distinct().Count() == months.Length;
        if (isMonthly && (usual.Count() < days.Length || days.Length < 4 || months[^1] - months[0] < months.Length))
        {
            bool isQuarterly = months.Length > 2 && months.All(month => (month - months[0]) % 3 == 0);
            var start = new DateOnly(first.Year, first.Month, 1);
            return isQuarterly && first.Month % 3 != 0
                ? new PeriodCalendar(start, PeriodLength.Quarter)
                : Starting(first, isQuarterly ? PeriodLength.Quarter : PeriodLength.Month);
        }

        // A holiday may move a few weekly dates.
        return usual.Count() >= 0.9 * days.Length
            ? Starting(first, PeriodLength.Week, usual.Key)
            : Starting(first, PeriodLength.Day);
    }

    /// <summary>With the calendar week, month or quarter that the day lies in.</summary>
    public static PeriodCalendar Starting(DateOnly day, PeriodLength length, DayOfWeek weekday = DayOfWeek.Monday) =>
        new(
            length switch
            {
                PeriodLength.Day => day,
                PeriodLength.Week => day.AddDays(-((day.DayOfWeek - weekday + 7) % 7)),
                PeriodLength.Month => new DateOnly(day.Year, day.Month, 1),
                _ => new DateOnly(day.Year, day.Month - ((day.Month - 1) % 3), 1),
            },
            length
        );
}

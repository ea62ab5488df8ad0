using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting.Reading;

/// <summary>The period that a row falls in, and the share of it that spills into the next.</summary>
internal readonly record struct PeriodShare(int Period, double Spill);

/// <summary>Ties a history's own dates to the periods that are to be forecast.</summary>
internal sealed class HistoryPeriods
{
    /// <summary>A period that lacks less than this share of its usual sales counts as whole.</summary>
    private const double Negligible = 0.03;

    private readonly PeriodCalendar own;
    private readonly DateOnly firstDay;
    private readonly DateOnly lastDay;
    private readonly double[] byWeekday = new double[7];

    /// <summary>The rows are counted by date, for the dates with a quantity.</summary>
    public HistoryPeriods(Dictionary<Days, int> rowsByDate, HistoryOptions options)
    {
        Days[] dates = [.. rowsByDate.Keys.OrderBy(date => date.First)];
        own = DateSpacing.Of(dates);

        // A few scattered sales can look like months.
        bool isScattered = own.IsByMonth && dates.All(date => date.First == date.Last && date.First.Day is > 3 and < 26);
        own = isScattered && options.Length < own.Length ? DateSpacing.Starting(dates[0].First, PeriodLength.Day) : own;
        PeriodLength length = options.Length ?? own.Length;
        PeriodCalendar wanted =
            options.Start is DateOnly start ? new PeriodCalendar(start, length)
            : length == own.Length ? own
            : DateSpacing.Starting(own.Start, length);
        Calendar = wanted.From(wanted.PeriodOf(length == own.Length ? dates[0].First : own.Start));
        firstDay = own.Start;
        lastDay = own.StartOf(own.PeriodOf(dates[^1].First) + 1).AddDays(-1);
        Count = Calendar.PeriodOf(IsSummed ? lastDay : dates[^1].First) + 1;
        foreach ((Days date, int rows) in rowsByDate)
        {
            byWeekday[(int)date.First.DayOfWeek] += rows;
        }

        int[] steps = [.. dates.Select(date => own.PeriodOf(date.First))];
        LeastStep = steps.Length < 8 ? 1 : steps.Zip(steps.Skip(1), (step, next) => next - step).Min();
    }

    public PeriodCalendar Calendar { get; }

    /// <summary>Through the last sale.</summary>
    public int Count { get; }

    /// <summary>What one of the history's dates stands for.</summary>
    public string OwnNoun => own.Noun;

    public bool IsSummed => own.Length < Calendar.Length;

    public bool IsTooCoarse => own.Length > Calendar.Length;

    /// <summary>Between two dates, in the history's own periods.</summary>
    public int LeastStep { get; }

    /// <summary>Whether periods of the same length start on other days than the history's.</summary>
    public bool IsShifted => own.Length == Calendar.Length && own.Start != Calendar.Start;

    public PeriodShare Place(Days date)
    {
        if (!IsSummed)
        {
            return new PeriodShare(Calendar.PeriodOf(date.First), 0);
        }

        int index = own.PeriodOf(date.First);
        DateOnly first = own.StartOf(index);
        int end = own.StartOf(index + 1).DayNumber;
        int period = Calendar.PeriodOf(first);
        return new PeriodShare(
            period,
            Math.Max(0, end - Calendar.StartOf(period + 1).DayNumber) / (double)(end - first.DayNumber)
        );
    }

    /// <summary>Whether the history starts or ends inside a period. Weekdays that never sell are not missed.</summary>
    public bool IsPartial(int period)
    {
        double all = 0;
        double missing = 0;
        for (DateOnly day = Calendar.StartOf(period); IsSummed && day < Calendar.StartOf(period + 1); day = day.AddDays(1))
        {
            double weight = own.Length == PeriodLength.Day ? byWeekday[(int)day.DayOfWeek] : 1;
            all += weight;
            missing += day < firstDay || day > lastDay ? weight : 0;
        }

        return missing > Negligible * all;
    }
}

using Stockroute.Tables.Spellings;

namespace Stockroute.Forecasting;

/// <summary>A pattern that repeats: the year, or the days of the week.</summary>
/// <param name="Length">In periods.</param>
/// <param name="Phases">The parts that it is divided into.</param>
/// <param name="PhaseOf">By period.</param>
internal sealed record Cycle(int Length, int Phases, int[] PhaseOf)
{
    private const int Weeks = 52;

    /// <summary>The shortest first.</summary>
    public static Cycle[] Of(PeriodCalendar calendar, int periods)
    {
        Cycle Regular(int length) => new(length, length, [.. Enumerable.Range(0, periods).Select(period => period % length)]);

        // By the day of the year, so that a year of 53 weeks does not shift the seasons.
        Cycle ByWeek(int length, int toMiddle)
        {
            int WeekOf(int period) =>
                Math.Min(Weeks - 1, (calendar.StartOf(period).AddDays(toMiddle).DayOfYear - 1) * Weeks / 365);
            return new Cycle(length, Weeks, [.. Enumerable.Range(0, periods).Select(WeekOf)]);
        }

        return calendar.Length switch
        {
            PeriodLength.Day => [Regular(7), ByWeek(364, toMiddle: 0)],
            PeriodLength.Week => [ByWeek(Weeks, toMiddle: 3)],
            PeriodLength.Month => [Regular(12)],
            _ => [Regular(4)],
        };
    }
}

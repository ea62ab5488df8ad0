using Stockroute.Cases.Format;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>Which periods are planned, and how the case's own numbers and dates map onto them.</summary>
/// <param name="Settings">As the case has them.</param>
/// <param name="Own">The calendar by which the case's rows count; null if periods are only numbered.</param>
/// <param name="Start">A day in the first period to plan, if that is not the case's own first.</param>
internal sealed record CaseHorizon(Settings Settings, PeriodCalendar? Own, DateOnly? Start)
{
    /// <summary>The settings with the calendar of the plan.</summary>
    public Settings Planned => Settings with { Calendar = Own?.From(Shift ?? 0) };

    private int? Shift => Start is DateOnly day ? Own?.PeriodOf(day) : null;

    /// <summary>How long a case continues is not known before it is read.</summary>
    public PeriodColumn ColumnOf(Need need)
    {
        int periods = Settings.Periods > 0 && Settings.Ending == Ending.Stop ? Settings.Periods : Limits.Periods;
        return new PeriodColumn(periods, need, Own) { IsKey = true, Shift = Shift };
    }

    /// <summary>Tells of what a new start did to the rows.</summary>
    public void Report(CaseTables tables, string settingsFile, Findings findings)
    {
        if (Shift is not int shift || Planned.Calendar is not PeriodCalendar calendar)
        {
            return;
        }

        string day = PeriodCalendar.Text(calendar.Start);
        if (calendar.Start != Start)
        {
            findings.Notice(
                settingsFile,
                $"{PeriodCalendar.Text(Start!.Value)} lies inside a {calendar.Noun}, so the plan starts on {day}"
            );
        }

        Table[] cut = [.. tables.All.Where(table => table.LeftOut > 0)];
        if (cut.Length > 0)
        {
            string counts = string.Join(", ", cut.Select(table => $"{table.LeftOut} of {table.Name}"));
            findings.Notice(settingsFile, $"the plan starts on {day}, and rows outside its horizon are left out: {counts}");
        }

        foreach (Table table in tables.All.Where(table => table.Name != CaseFormat.Arrivals.Name))
        {
            int last = (table.Time as PeriodColumn)?.LastNamed(table.Count) ?? -1;
            if (last >= 0 && last < Settings.Periods - 1 && last + shift >= Settings.Periods - 1)
            {
                string end = PeriodCalendar.Text(calendar.StartOf(last + 1));
                findings.Warn(
                    table.File,
                    $"its periods run out on {end}, inside the new horizon; from then on only rows without a period apply"
                );
            }
        }
    }
}

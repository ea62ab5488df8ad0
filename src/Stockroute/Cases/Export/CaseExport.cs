using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Export;

/// <summary>A case's rows as they were understood, in their order, so that the copy has the same fingerprint.</summary>
internal static class CaseExport
{
    public static IReadOnlyList<CaseSheet> Of(CaseSource source) =>
        [SettingsOf(source), .. source.Tables.All.Where(table => table.Count > 0).Select(table => Of(table, source.File.Case.Settings.Calendar))];

    /// <summary>Periods count from 0.</summary>
    public static CaseCell PeriodCell(int first, int last, Calendar? calendar) => calendar is null
        ? first == last ? new CaseCell(Number: first + 1) : new CaseCell($"{first + 1}..{last + 1}")
        : first == last ? new CaseCell(Date: calendar.StartOf(first)) : new CaseCell($"{Calendar.Text(calendar.StartOf(first))}..{Calendar.Text(calendar.StartOf(last))}");

    private static CaseSheet Of(Table table, Calendar? calendar)
    {
        Column[] columns = [.. table.Columns.Where(column => column.IsPresent && (column.Need != Need.Optional || Enumerable.Range(0, table.Count).Any(row => !CellOf(column, row, calendar).IsEmpty)))];
        return new CaseSheet(
            table.Name,
            Array.ConvertAll(columns, column => column.Name),
            Enumerable.Range(0, table.Count).Select(row => Array.ConvertAll(columns, column => CellOf(column, row, calendar))));
    }

    private static CaseCell CellOf(Column column, int row, Calendar? calendar) => column switch
    {
        NameColumn names when names[row] != Names.None => new CaseCell(names.TextAt(row)),
        PeriodColumn periods when periods.IsFilled(row) => PeriodCell(periods.First(row), periods.Last(row), calendar),
        NumberColumn numbers when numbers.DistributionAt(row) is Distribution distribution => new CaseCell(DistributionText.Format(distribution)),
        NumberColumn numbers when numbers.IsFilled(row) => new CaseCell(Number: numbers[row]),
        _ => default,
    };

    /// <summary>Those that say how the original is spelt are left out, since the copy is spelt plainly.</summary>
    private static CaseSheet SettingsOf(CaseSource source)
    {
        Settings settings = source.File.Case.Settings;
        OrderedDictionary<string, CaseCell> values = new()
        {
            ["periods"] = new(Number: settings.Periods),
            ["start"] = new(Date: settings.Calendar?.Start),
            ["period_length"] = new(settings.Calendar is null ? null : SettingsTable.Lengths[(int)settings.Calendar.Length]),
            ["discount"] = new(Number: settings.Discount),
            ["risk_weight"] = new(Number: settings.RiskWeight),
            ["risk_tail"] = new(Number: settings.RiskTail),
            ["samples"] = new(Number: settings.Samples),
            ["sampling"] = new(SettingsTable.Samplings[(int)settings.Sampling]),

            // A spreadsheet would round a number of more than 15 digits.
            ["seed"] = settings.Seed is > -1_000_000_000 and < 1_000_000_000 ? new(Number: settings.Seed) : new(FormattableString.Invariant($"{settings.Seed}")),
            ["demand_correlation"] = new(Number: settings.DemandCorrelation),
        };
        return new CaseSheet(
            "settings",
            ["setting", "value"],
            [.. values.Where(value => source.Settings.RowNumberOf(value.Key) is not null).Select(value => new[] { new CaseCell(value.Key), value.Value })]);
    }
}

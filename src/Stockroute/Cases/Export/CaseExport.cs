using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Distributions;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Export;

/// <summary>A case's rows as they were understood, in their order, so that the copy has the same fingerprint.</summary>
internal static class CaseExport
{
    public static IReadOnlyList<CaseSheet> Of(CaseSource source) =>
        [
            SettingsOf(source),
            .. source.Tables.All.Where(table => table.Count > 0).Select(table => Of(table, CalendarOf(table, source))),
            .. source.SalesRows is { } sales ? [HistoryOf(sales.Table)] : Array.Empty<CaseSheet>(),
        ];

    /// <summary>Periods count from 0.</summary>
    public static CaseCell PeriodCell(int first, int last, PeriodCalendar? calendar)
    {
        if (calendar is null)
        {
            return first == last ? new CaseCell(Number: first + 1) : new CaseCell($"{first + 1}..{last + 1}");
        }

        DateOnly start = calendar.StartOf(first);
        return first == last
            ? new CaseCell(Date: start)
            : new CaseCell($"{PeriodCalendar.Text(start)}..{PeriodCalendar.Text(calendar.StartOf(last))}");
    }

    /// <summary>The empty cells of a wide table are unknown, so in a long one they get rows without a quantity.</summary>
    public static CaseSheet HistoryOf(Table table)
    {
        CaseSheet sheet = Of(table, calendar: null);
        int date = Array.IndexOf(sheet.Columns, table.Time!.Name);
        if (!table.IsWide)
        {
            return sheet;
        }

        CaseCell[] dates = [.. sheet.Rows.Select(row => row[date]).Where(cell => !cell.IsEmpty).Distinct()];
        IEnumerable<CaseCell[]> Completed(IEnumerable<CaseCell[]> rows) =>
            rows.Where(row => !row[date].IsEmpty)
                .Concat(
                    dates
                        .Except(rows.Select(row => row[date]))
                        .Select(day =>
                            (CaseCell[])[.. rows.First()[..date], day, .. new CaseCell[sheet.Columns.Length - date - 1]]
                        )
                );
        return sheet with
        {
            Rows = sheet.Rows.GroupBy(row => string.Join('\n', row[..date].Select(cell => cell.Text))).SelectMany(Completed),
        };
    }

    /// <summary>Where the history gives the start, a date stays where it is as that moves on, and a number does not.</summary>
    private static PeriodCalendar? CalendarOf(Table table, CaseSource source) =>
        source.Settings.Settings.Calendar is not null || table.Time is PeriodColumn { HasDates: true }
            ? source.File.Case.Settings.Calendar
            : null;

    private static CaseSheet Of(Table table, PeriodCalendar? calendar)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.Count);
        bool IsUsed(Column column) => rows.Any(row => !CellOf(column, row, calendar).IsEmpty);
        Column[] columns =
        [
            .. table.Columns.Where(column => column.IsPresent && (column.Need != Need.Optional || IsUsed(column))),
        ];
        CaseCell[] CellsOf(int row) => Array.ConvertAll(columns, column => CellOf(column, row, calendar));
        return new CaseSheet(table.Name, Array.ConvertAll(columns, column => column.Name), rows.Select(CellsOf));
    }

    private static CaseCell CellOf(Column column, int row, PeriodCalendar? calendar) =>
        column switch
        {
            NameColumn names when names[row] != Names.None => new CaseCell(names.TextAt(row)),
            PeriodColumn periods when periods.IsFilled(row) => PeriodCell(periods.First(row), periods.Last(row), calendar),
            DateColumn dates when dates[row] is Days days => days.First == days.Last
                ? new CaseCell(Date: days.First)
                : new CaseCell(days.ToString()),
            NumberColumn numbers when numbers.DistributionAt(row) is Distribution distribution => new CaseCell(
                DistributionText.Format(distribution)
            ),
            NumberColumn numbers when numbers.IsFilled(row) => new CaseCell(Number: numbers[row]),
            _ => default,
        };

    /// <summary>Those that say how the original is spelt are left out, since the copy is spelt plainly.</summary>
    private static CaseSheet SettingsOf(CaseSource source)
    {
        var rows = new List<CaseCell[]>();
        foreach (SettingDefinition setting in SettingFormat.All)
        {
            bool isGiven = source.Settings.RowNumberOf(setting.Name) is not null;
            if (isGiven && ValueOf(setting, source.Settings) is { IsEmpty: false } value)
            {
                rows.Add([new CaseCell(setting.Name), value]);
            }
        }

        return new CaseSheet(SettingFormat.Table, ["setting", "value"], rows);
    }

    private static CaseCell ValueOf(SettingDefinition setting, SettingsTable table)
    {
        Settings settings = table.Settings;
        if (setting == SettingFormat.Start)
        {
            return new CaseCell(Date: settings.Calendar?.Start);
        }

        if (setting == SettingFormat.Currency)
        {
            return new CaseCell(settings.Currency);
        }

        if (setting == SettingFormat.Seed)
        {
            // A spreadsheet would round a number of more than 15 digits.
            bool isShort = settings.Seed is > -1_000_000_000 and < 1_000_000_000;
            return isShort ? new CaseCell(Number: settings.Seed) : new CaseCell(FormattableString.Invariant($"{settings.Seed}"));
        }

        double? value = setting == SettingFormat.PeriodLength ? (int?)table.Length : setting.Get?.Invoke(settings);
        return value is double position && setting.Choices is { } choices
            ? new CaseCell(choices[(int)position])
            : new CaseCell(Number: value);
    }
}

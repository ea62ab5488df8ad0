using Stockroute.Cases.Reading;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Export;

/// <summary>Adds a file of sales to a history.</summary>
internal static class LaterSales
{
    /// <summary>
    /// The file replaces all sales from its first day to its last, so it may hold one week or the whole history again. Planned
    /// prices and promotions stay.
    /// </summary>
    /// <exception cref="InvalidCaseException">The file has faults, or does not go with the history.</exception>
    public static CaseSheet AddedTo(CaseHistory history, TableFile file, out IReadOnlyList<string> notices)
    {
        SalesTable later = CaseHistory.RowsOf(file);
        int[] sold = [.. later.UsableRows().Where(row => later.Quantity.IsFilled(row))];
        Check(history, later, sold);
        notices = [.. later.Table.Findings.Warnings, .. later.Table.Findings.Notices];

        DateOnly first = sold.Min(row => later.Date[row]!.Value.First);
        DateOnly last = sold.Max(row => later.Date[row]!.Value.Last);
        CaseSheet before = CaseExport.HistoryOf(history.Rows.Table);
        CaseSheet after = CaseExport.HistoryOf(later.Table);
        string[] columns = [.. before.Columns.Union(after.Columns)];
        int date = Array.IndexOf(columns, later.Date.Name);
        int quantity = Array.IndexOf(columns, later.Quantity.Name);
        bool IsReplaced(CaseCell[] row) =>
            !row[quantity].IsEmpty
            && (row[date].Date ?? DateSpelling.Read(row[date].Text ?? "", byMonth: true)?.DayFirst?.First) is DateOnly day
            && day >= first
            && day <= last;

        return new CaseSheet(
            before.Name,
            columns,
            Widened(before, columns).Where(row => !IsReplaced(row)).Concat(Widened(after, columns))
        );
    }

    private static IEnumerable<CaseCell[]> Widened(CaseSheet sheet, string[] columns)
    {
        int[] places = Array.ConvertAll(columns, column => Array.IndexOf(sheet.Columns, column));
        return sheet.Rows.Select(row => Array.ConvertAll(places, place => place < 0 ? default : row[place]));
    }

    private static void Check(CaseHistory history, SalesTable later, int[] sold)
    {
        Table table = later.Table;
        if (sold.Length == 0)
        {
            table.Findings.Fault(table.File, null, null, "the file has no sales");
        }

        foreach (
            (NameColumn own, NameColumn known) in new[] { later.Site, later.Product }.Zip([
                history.Rows.Site,
                history.Rows.Product,
            ])
        )
        {
            if (sold.Length > 0 && own.Names.Count > 0 != known.Names.Count > 0)
            {
                string problem =
                    own.Names.Count > 0
                        ? "the history has no such column, so leave it out"
                        : "the history has this column, so the file needs it too";
                table.Findings.Fault(table.File, null, own.Name, problem);
            }

            // A misspelt name would leave the real series without sales.
            if (own.Names.All.Except(known.Names.All).ToArray() is [string name, .. string[] others])
            {
                string more = others.Length > 0 ? $" and {others.Length} more" : "";
                string advice = Spelling.SlipOf(name, [.. known.Names.All]) is string meant ? Spelling.DidYouMean(meant) : "";
                table.Findings.Warn(table.File, $"the history has no {own.Name} {Spelling.Quote(name)}{more}{advice}");
            }
        }

        // Periods without a row would be read as ones in which nothing was sold.
        PeriodCalendar calendar = history.Sales.Calendar;
        int firstRow = sold.Length > 0 ? sold.MinBy(row => later.Date[row]!.Value.First) : -1;
        if (
            firstRow >= 0
            && calendar.Length != PeriodLength.Day
            && calendar.PeriodOf(later.Date[firstRow]!.Value.First) > history.Sales.Periods
        )
        {
            string missing = PeriodCalendar.Text(calendar.StartOf(history.Sales.Periods));
            table.Findings.Warn(
                table.File,
                $"it starts after the {calendar.Noun} of {missing}, of which the history has no sales either"
            );
        }

        table.Findings.ThrowIfFaulty();
    }
}

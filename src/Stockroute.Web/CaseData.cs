using System.Globalization;
using Stockroute.Cases.Export;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

/// <summary>Some rows of a table as they were understood, with the number of all its rows.</summary>
internal sealed record TablePage(string Table, IReadOnlyList<string> Columns, int Count, int First, IReadOnlyList<string[]> Rows);

/// <summary>Shows what was read of a case. It keeps the last one, since reading takes seconds and a page turns often.</summary>
internal sealed class CaseData(CaseRepository cases)
{
    public const int PageRows = 50;

    private readonly Lock gate = new();
    private string? keptId;
    private IReadOnlyList<CaseSheet> kept = [];

    /// <summary>The first page of each table.</summary>
    public List<TablePage> Tables(CaseInfo info) => [.. SheetsOf(info).Select(sheet => PageOf(sheet, 0))];

    /// <summary>Rows count from 0.</summary>
    public TablePage Table(CaseInfo info, string table, int first) =>
        PageOf(
            SheetsOf(info).FirstOrDefault(sheet => sheet.Name == table)
                ?? throw new RefusalException(404, "The case has no such table."),
            first
        );

    private static string TextOf(CaseCell cell) =>
        cell.Date is DateOnly date
            ? PeriodCalendar.Text(date)
            : cell.Text ?? cell.Number?.ToString(CultureInfo.InvariantCulture) ?? "";

    private static TablePage PageOf(CaseSheet sheet, int first) =>
        new(
            sheet.Name,
            sheet.Columns,
            sheet.Rows.Count(),
            first,
            [.. sheet.Rows.Skip(first).Take(PageRows).Select(row => Array.ConvertAll(row, TextOf))]
        );

    private IReadOnlyList<CaseSheet> SheetsOf(CaseInfo info)
    {
        lock (gate)
        {
            if (keptId != info.Id)
            {
                kept = info.History is null
                    ? CaseExport.Of(cases.Read(info))
                    : [CaseExport.HistoryOf(cases.ReadHistory(info).History.Rows.Table)];
                keptId = info.Id;
            }

            return kept;
        }
    }
}

using Stockroute.Cases.Export;

namespace Stockroute.Reports;

/// <summary>A case's tables in the form that the writers of results take.</summary>
internal static class CaseSheets
{
    public static ResultTable TableOf(CaseSheet sheet) => ResultTable.Of(sheet.Name, sheet.Rows, sheet.Columns, WriteRow);

    private static void WriteRow(ITableWriter table, CaseCell[] cells)
    {
        foreach (CaseCell cell in cells)
        {
            if (cell.Date is not null)
            {
                table.Date(cell.Date);
            }
            else if (cell.Text is not null)
            {
                table.Text(cell.Text);
            }
            else
            {
                table.Number(cell.Number);
            }
        }
    }
}

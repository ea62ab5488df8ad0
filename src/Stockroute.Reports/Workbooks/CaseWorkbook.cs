using SpreadCheetah.Validations;
using Stockroute.Cases;
using Stockroute.Cases.Export;
using Stockroute.Cases.Files;

namespace Stockroute.Reports.Workbooks;

/// <summary>A case as a workbook to edit, with notes on its columns and drop-down lists of its names.</summary>
internal static class CaseWorkbook
{
    /// <summary>Lists reach this far down, since a whole column of them makes some programs slow.</summary>
    private const int ListRows = 20_000;

    public static void Write(Stream stream, IReadOnlyList<CaseSheet> sheets, int rowsPerSheet = Limits.SheetRows)
    {
        using var writer = new WorkbookWriter(stream, rowsPerSheet);
        foreach (CaseSheet sheet in sheets)
        {
            writer.Add(CaseWriter.TableOf(sheet), column => ColumnGuide.ListOf(column) is null ? new ColumnLook(18, null) : new ColumnLook(18, WorkbookWriter.TextFormat));
            foreach ((int position, string column) in sheet.Columns.Index())
            {
                string letters = Address.Letters(position + 1);
                Explain(writer, $"{letters}1", $"{letters}2:{letters}{ListRows}", ColumnGuide.NoteOf(sheet.Name, column), ListFor(column, sheet, sheets));
            }

            foreach ((int row, CaseCell[] cells) in sheet.Name == "settings" ? sheet.Rows.Index() : [])
            {
                Explain(writer, $"A{row + 2}", $"B{row + 2}", ColumnGuide.NoteOf(sheet.Name, cells[0].Text!), Choices(cells[0].Text!));
            }
        }

        writer.Finish();
    }

    private static void Explain(WorkbookWriter writer, string title, string cells, string? note, DataValidation? list)
    {
        if (note is not null)
        {
            writer.Book.AddNote(title, note);
        }

        if (list is not null)
        {
            writer.Book.AddDataValidation(cells, list);
        }
    }

    private static DataValidation? Choices(string name) => ColumnGuide.ChoicesOf(name) is { } choices ? DataValidation.ListValues(choices) : null;

    private static DataValidation? ListFor(string column, CaseSheet own, IReadOnlyList<CaseSheet> sheets)
    {
        if (sheets.FirstOrDefault(sheet => sheet.Name == ColumnGuide.ListOf(column)) is not CaseSheet list || (list == own && column != "after"))
        {
            return Choices(column);
        }

        string letters = Address.Letters(Array.IndexOf(list.Columns, list.Name[..^1]) + 1);
        return DataValidation.ListValuesFromCells(list.Name, $"${letters}$2:${letters}${ListRows}");
    }
}

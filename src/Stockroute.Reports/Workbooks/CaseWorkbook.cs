using SpreadCheetah.Validations;
using Stockroute.Cases.Export;
using Stockroute.Cases.Format;
using Stockroute.Tables;
using Stockroute.Tables.Files;

namespace Stockroute.Reports.Workbooks;

/// <summary>A case as a workbook to edit, with notes on its columns and drop-down lists of its names.</summary>
internal static class CaseWorkbook
{
    /// <summary>Lists reach this far down, since a whole column of them makes some programs slow.</summary>
    private const int ListRows = 20_000;

    public static void Write(Stream stream, IReadOnlyList<CaseSheet> sheets, int rowsPerSheet = FileLimits.SheetRows)
    {
        using var writer = new WorkbookWriter(stream, rowsPerSheet);
        foreach (CaseSheet sheet in sheets)
        {
            bool HoldsNames(string column) => ColumnGuide.OfColumn(sheet.Name, column).ListedIn is not null;
            ColumnLook LookOf(string column) => new(18, HoldsNames(column) ? WorkbookWriter.TextFormat : null);
            writer.Add(CaseSheets.TableOf(sheet), LookOf);
            foreach ((int position, string column) in sheet.Columns.Index())
            {
                string letters = CellReference.Letters(position + 1);
                var guide = ColumnGuide.OfColumn(sheet.Name, column);
                DataValidation? list = NamesFor(column, guide.ListedIn, sheet, sheets) ?? ChoicesOf(guide);
                Explain(writer, $"{letters}1", $"{letters}2:{letters}{ListRows}", guide.Note, list);
            }

            foreach ((int row, CaseCell[] cells) in sheet.Name == SettingFormat.Table ? sheet.Rows.Index() : [])
            {
                var guide = ColumnGuide.OfSetting(cells[0].Text!);
                Explain(writer, $"A{row + 2}", $"B{row + 2}", guide.Note, ChoicesOf(guide));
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

    private static DataValidation? ChoicesOf(ColumnGuide guide) =>
        guide.Choices is { } choices ? DataValidation.ListValues(choices) : null;

    /// <summary>Null for the column that itself lists the names.</summary>
    private static DataValidation? NamesFor(
        string column,
        TableDefinition? listedIn,
        CaseSheet own,
        IReadOnlyList<CaseSheet> sheets
    )
    {
        CaseSheet? list = sheets.FirstOrDefault(sheet => sheet.Name == listedIn?.Name);
        if (list is null || (list == own && column == listedIn!.Lists))
        {
            return null;
        }

        string letters = CellReference.Letters(Array.IndexOf(list.Columns, listedIn!.Lists) + 1);
        return DataValidation.ListValuesFromCells(list.Name, $"${letters}$2:${letters}${ListRows}");
    }
}

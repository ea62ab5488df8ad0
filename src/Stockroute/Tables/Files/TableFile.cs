using System.Text;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>A file that holds one table to go with a set of others, and is read in all the ways that they are.</summary>
/// <param name="Path">A text file, or a workbook.</param>
/// <param name="Conventions">Those of the others.</param>
/// <param name="Encoding">If the user gave one.</param>
internal sealed record TableFile(string Path, Conventions Conventions, Encoding? Encoding = null)
{
    /// <summary>A table that was built in code takes the file's place.</summary>
    public TableContent? Content { get; init; }

    /// <summary>The sheet with the table's name, or else the only one.</summary>
    public static TableContent SheetOf(Workbook book, string table, string file)
    {
        string[] sheets = [.. book.Sheets];
        string? sheet = Array.Find(sheets, name => Titles.Fold(name) == Titles.Fold(table));
        if (sheet is null && sheets.Length != 1)
        {
            throw new UnreadableFileException($"the workbook has {sheets.Length} sheets, and none is named {table}");
        }

        return book.Content(file, sheet ?? sheets[0]);
    }

    public static void NoteGuess(Table table, string? encoding)
    {
        if (encoding is not null)
        {
            table.Findings.Notice(table.File, $"the text is read as {encoding}; if names look wrong, give --encoding");
        }
    }

    /// <summary>Returns the numbers and dates that can be read in two ways. With any, the table is not to be used.</summary>
    public IReadOnlyList<TableFault> Fill(Table table)
    {
        Workbook? book = null;
        string? guess = null;
        var text = new TextFile(Path);
        IReadOnlyList<Layout> Layouts() =>
            Workbook.IsOne(Path)
                ? SheetOf(book ??= Workbook.Open(Path), table.Name, Path).Layouts()
                : text.Layouts(new TextEncodings(Encoding, () => [text.Bytes]), name => guess = name);

        TableContent content = Content ?? new TableContent(Path, Layouts);
        try
        {
            // The first reading only shows how the file is spelt.
            Findings findings = table.Findings;
            var dialects = new Dialects();
            table.Reset(new Findings());
            content.Fill(table, dialects);

            // The files that we write have commas between cells and decimal points, whatever the others have.
            Conventions given =
                dialects.For(Path, Separator.None).Separator == Separator.Comma ? Conventions with { Mark = null } : Conventions;
            dialects.Settle(given, out List<TableFault> doubts);
            if (doubts.Count > 0)
            {
                return doubts;
            }

            table.Reset(findings);
            content.Fill(table, dialects);
            dialects.Report(findings, given);
            NoteGuess(table, guess);
        }
        finally
        {
            book?.Dispose();
        }

        if (table.Reading == "empty")
        {
            table.Findings.Fault(Path, null, null, "the file is empty; it needs at least a row that names the columns");
        }

        return [];
    }
}

using System.Text;
using System.Text.RegularExpressions;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>The tables of a case: the files of a folder, or the sheets of a workbook.</summary>
internal sealed partial class CaseFiles : IDisposable
{
    private readonly string[] tables;
    private readonly Findings findings = new();
    private readonly Findings historyFindings = new();
    private readonly Dictionary<string, TableContent> contents = [];
    private readonly HashSet<string> misnamed = [];
    private readonly List<TextFile> texts = [];
    private readonly TextEncodings encodings;
    private readonly Dictionary<string, string> guesses = [];
    private readonly List<Workbook> books = [];
    private readonly Func<string, string> fileOf;

    /// <exception cref="InvalidCaseException">The path cannot be read, or holds none of the tables.</exception>
    public CaseFiles(string path, string[] tables, Encoding? encoding)
    {
        this.tables = tables;
        encodings = new TextEncodings(encoding, () => texts.Select(text => text.Bytes));
        fileOf = Directory.Exists(path) ? table => table + ".csv" : sheet => $"{Path.GetFileName(path)}, sheet {sheet}";
        try
        {
            Sort(Directory.Exists(path) ? FilesOf(path) : SheetsOf(path));
        }
        catch (Exception failure) when (UnreadableFileException.ReasonOf(failure) is string reason)
        {
            throw new InvalidCaseException([new Fault(path, null, null, reason)]);
        }

        if (contents.Count + misnamed.Count == 0)
        {
            string kind = Directory.Exists(path) ? "folder" : "workbook";
            string message = $"the {kind} holds no case: that takes the tables settings, sites, products and demand";
            throw new InvalidCaseException([new Fault(path, null, null, message)]);
        }
    }

    public CaseFiles(IEnumerable<MemoryTable> built, string[] tables)
    {
        this.tables = tables;
        encodings = new TextEncodings(null, () => []);
        fileOf = table => table;
        Sort(built.Select(table => new FileEntry(table.Name, table.Name, () => MemoryRows.ContentOf(table))));
    }

    /// <summary>The folded name of the table that a file would hold; null if it is of no kind that holds one.</summary>
    public static string? TableOf(string file) =>
        Workbook.IsOne(file) || TextFile.Extensions.Contains(Path.GetExtension(file).ToLowerInvariant())
            ? Titles.Fold(Path.GetFileNameWithoutExtension(file))
            : null;

    /// <summary>A source for one reading. The findings start with what the names of the files gave cause for.</summary>
    public ITableSource Source(Dialects dialects, out Findings own)
    {
        own = findings.Copy();
        return new Reading(this, dialects);
    }

    /// <summary>The same for the history, which is read apart.</summary>
    public ITableSource HistorySource(Dialects dialects, out Findings own)
    {
        own = historyFindings.Copy();
        return new Reading(this, dialects);
    }

    /// <summary>What messages call a table's file; null if there is none.</summary>
    public string? FileOf(string table) => contents.GetValueOrDefault(table)?.File;

    public void Dispose() => books.ForEach(book => book.Dispose());

    [GeneratedRegex(@"^(.*\S)\s+continued\s+([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Continuation();

    private IEnumerable<FileEntry> FilesOf(string folder)
    {
        foreach (string path in Directory.GetFiles(folder).Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(path);
            bool isTable = TableOf(name) is not null;
            if (!name.StartsWith('.') && !name.StartsWith("~$", StringComparison.Ordinal))
            {
                yield return isTable
                    ? new FileEntry(name, Path.GetFileNameWithoutExtension(name), () => ContentOf(path, name))
                    : new FileEntry(name, name, Open: null);
            }
        }
    }

    private TableContent ContentOf(string path, string name)
    {
        if (Workbook.IsOne(path))
        {
            return new TableContent(name, () =>
            {
                books.Add(Workbook.Open(path));
                return TableFile.SheetOf(books[^1], Path.GetFileNameWithoutExtension(name), name).Layouts();
            });
        }

        var text = new TextFile(path);
        texts.Add(text);
        return new TableContent(name, () => text.Layouts(encodings, guess => guesses[name] = guess));
    }

    private IEnumerable<FileEntry> SheetsOf(string path)
    {
        if (!Workbook.IsOne(path) || !File.Exists(path))
        {
            throw new UnreadableFileException(
                File.Exists(path)
                    ? "a case is a folder of CSV files or an .xlsx workbook, and this is a file of another kind"
                    : "there is no such folder or workbook"
            );
        }

        Workbook book = Workbook.Open(path);
        books.Add(book);
        ILookup<string, string> continued = book
            .Sheets.Select(sheet => Continuation().Match(sheet))
            .Where(match => match.Success && book.Sheets.Contains(match.Groups[1].Value))
            .ToLookup(match => match.Groups[1].Value, match => match.Value);
        TableContent Open(string sheet) => book.Content(fileOf(sheet), [sheet, .. continued[sheet]]);
        IEnumerable<string> firstSheets = book.Sheets.Except(continued.SelectMany(sheets => sheets));
        return firstSheets.Select(sheet => new FileEntry(fileOf(sheet), sheet, () => Open(sheet)));
    }

    private void Sort(IEnumerable<FileEntry> entries)
    {
        var others = new List<FileEntry>();
        foreach (FileEntry entry in entries)
        {
            if (entry.Open is null || Titles.Match(entry.Title, tables) is not string table)
            {
                others.Add(entry);
            }
            else if (!contents.TryAdd(table, entry.Open()))
            {
                // A case that does not use its history may have any files of that name.
                string message = $"this and {contents[table].File} are both the table {table}; remove or rename one";
                (table == SalesTable.Name ? historyFindings : findings).Fault(entry.File, null, null, message);
            }
        }

        others.ForEach(PassOver);
    }

    private void PassOver(FileEntry entry)
    {
        // Beside the table itself, a similar name is more likely a copy than a slip.
        string stem = entry.Title.Split('.')[0];
        string? meant = Spelling.SlipOf(stem, tables) ?? Titles.Match(Copy().Replace(stem, ""), tables);
        if (meant is not (null or SalesTable.Name) && !contents.ContainsKey(meant))
        {
            misnamed.Add(meant);
            string advice = Spelling.DidYouMean(books.Count > 0 ? meant : fileOf(meant));
            findings.Fault(entry.File, null, null, $"no table has this name{advice}");
        }
        else
        {
            findings.Notice(entry.File, "this is not a table of the format and is ignored");
        }
    }

    /// <summary>What saving or copying adds to a name.</summary>
    [GeneratedRegex(@"([\s_-]*(\(?[0-9]+\)?|copy|v[0-9]+|new|final))+$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Copy();

    /// <summary>A file or sheet. It cannot be opened if it is of no kind that holds a table.</summary>
    private sealed record FileEntry(string File, string Title, Func<TableContent>? Open);

    private sealed class Reading(CaseFiles files, Dialects dialects) : ITableSource
    {
        public void Fill(Table table, bool required)
        {
            if (files.contents.TryGetValue(table.Name, out TableContent? content))
            {
                content.Fill(table, dialects);
                TableFile.NoteGuess(table, files.guesses.GetValueOrDefault(content.File));
                return;
            }

            table.File = files.fileOf(table.Name);
            table.IsIncomplete = required || files.misnamed.Contains(table.Name);
            if (required && !files.misnamed.Contains(table.Name))
            {
                table.Findings.Fault(table.File, null, null, "this required table is missing");
            }
        }
    }
}

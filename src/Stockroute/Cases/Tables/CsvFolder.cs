namespace Stockroute.Cases.Tables;

/// <summary>A folder with a CSV file for each table.</summary>
internal sealed class CsvFolder : ITableSource
{
    private const string Extension = ".csv";

    private readonly string path;
    private readonly Findings findings;
    private readonly HashSet<string> present = [];
    private readonly HashSet<string> misnamed = [];

    /// <exception cref="InvalidCaseException">The folder cannot be listed, or holds none of the tables.</exception>
    public CsvFolder(string path, string[] tables, Findings findings)
    {
        this.path = path;
        this.findings = findings;
        var others = new List<string>();
        foreach (var file in ListFiles())
        {
            var name = Path.GetFileName(file);
            if (name.EndsWith(Extension, StringComparison.Ordinal) && Array.IndexOf(tables, name[..^Extension.Length]) >= 0)
            {
                present.Add(name[..^Extension.Length]);
            }
            else if (!name.StartsWith('.') && !name.StartsWith("~$", StringComparison.Ordinal))
            {
                others.Add(name);
            }
        }

        others.Sort(StringComparer.Ordinal);
        foreach (var name in others)
        {
            PassOver(name, tables);
        }

        if (present.Count + misnamed.Count == 0)
        {
            throw Refusal("the folder holds no case: that takes settings.csv, sites.csv, products.csv and demand.csv");
        }
    }

    public void Fill(Table table, bool required)
    {
        table.File = table.Name + Extension;
        if (!present.Contains(table.Name))
        {
            table.IsIncomplete = required || misnamed.Contains(table.Name);
            if (required && !misnamed.Contains(table.Name))
            {
                this.findings.Fault(table.File, null, null, "this required table is missing");
            }

            return;
        }

        try
        {
            using var rows = CsvRows.Open(Path.Combine(this.path, table.File));
            new TableReader(rows, table).Read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            this.findings.Fault(table.File, null, null, $"the file cannot be read: {failure.Message}");
            table.IsIncomplete = true;
        }
    }

    private string[] ListFiles()
    {
        if (!Directory.Exists(this.path))
        {
            throw Refusal(File.Exists(this.path) ? "this is a file, but a case is a folder of CSV files" : "there is no such folder");
        }

        try
        {
            return Directory.GetFiles(this.path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"the folder cannot be read: {failure.Message}");
        }
    }

    private void PassOver(string file, string[] tables)
    {
        // Beside the table itself, a similar name is more likely a copy than a slip.
        if (Spelling.SlipOf(file.Split('.')[0], tables) is string meant && !present.Contains(meant))
        {
            misnamed.Add(meant);
            this.findings.Fault(file, null, null, $"no table has this file name{Spelling.DidYouMean(meant + Extension)}");
        }
        else
        {
            this.findings.Notice(file, "this is not a table of the format and is ignored");
        }
    }

    private InvalidCaseException Refusal(string message) => new([new Fault(this.path, null, null, message)]);
}

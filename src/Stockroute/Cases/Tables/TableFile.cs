namespace Stockroute.Cases.Tables;

/// <summary>A file that holds one table.</summary>
internal sealed record TableFile(string Path)
{
    public void Fill(Table table)
    {
        table.File = Path;
        try
        {
            using var rows = CsvRows.Open(Path);
            new TableReader(rows, table).Read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            table.Findings.Fault(Path, null, null, File.Exists(Path) ? $"the file cannot be read: {failure.Message}" : "there is no such file");
            table.IsIncomplete = true;
        }
    }
}

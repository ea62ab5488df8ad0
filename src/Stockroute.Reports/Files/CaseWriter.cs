using Stockroute.Cases.Export;
using Stockroute.Reports.Workbooks;
using Stockroute.Tables.Files;

namespace Stockroute.Reports.Files;

/// <summary>Writes a case, whole or not at all, where nothing is yet.</summary>
internal static class CaseWriter
{
    /// <summary>A path that ends in .xlsx gets a workbook, and any other a folder.</summary>
    /// <exception cref="ResultFolderException">Something is there already, or it cannot be written.</exception>
    public static void Write(string path, IReadOnlyList<CaseSheet> sheets)
    {
        string target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string extension = Path.GetExtension(target);
        bool isWorkbook = extension.Equals(".xlsx", StringComparison.OrdinalIgnoreCase);
        bool isOtherFormat = extension.ToLowerInvariant() is ".xls" or ".ods" or ".csv" or ".json" or ".gz";
        if (!isWorkbook && (Workbook.IsOne(target) || isOtherFormat))
        {
            throw new ResultFolderException(path, "a case is written as a workbook whose name ends in .xlsx, or as a folder.");
        }

        string parent = Path.GetDirectoryName(target) ?? target;
        string draft = Path.Combine(parent, $".{Path.GetFileName(target)}.{Environment.ProcessId}.tmp");
        try
        {
            if (IsTaken(target, isWorkbook))
            {
                throw new ResultFolderException(
                    path,
                    "it exists already, and a case never replaces anything. Choose a new name."
                );
            }

            Directory.CreateDirectory(draft);
            ResultFile[] files = isWorkbook
                ? [new ResultFile("case.xlsx", stream => CaseWorkbook.Write(stream, sheets))]
                : [.. sheets.Select(sheet => ResultFile.ExactCsv(CaseSheets.TableOf(sheet)))];
            ResultFolder.Open(draft, []).Replace(files);
            Promote(draft, target, files, isWorkbook);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultFolderException(path, error.Message, error);
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    private static bool IsTaken(string target, bool isWorkbook) =>
        File.Exists(target) || (Directory.Exists(target) && (isWorkbook || Directory.EnumerateFileSystemEntries(target).Any()));

    private static void Promote(string draft, string target, ResultFile[] files, bool isWorkbook)
    {
        if (!isWorkbook && !Directory.Exists(target))
        {
            Directory.Move(draft, target);
            return;
        }

        // An empty folder may be someone's working directory, so it is filled and not replaced.
        // The settings make it a case, and go last.
        foreach (ResultFile file in files.Reverse())
        {
            File.Move(Path.Combine(draft, file.Name), isWorkbook ? target : Path.Combine(target, file.Name));
        }
    }
}

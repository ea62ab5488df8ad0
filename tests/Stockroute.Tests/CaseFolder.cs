using Stockroute.Cases;
using Stockroute.Cases.Reading;

namespace Stockroute.Tests;

/// <summary>A case in a temporary folder, which disposal deletes.</summary>
internal sealed class CaseFolder : IDisposable
{
    private CaseFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>Tables are named without <c>.csv</c>. Of two with the same name, the later one counts.</summary>
    public static CaseFolder Of(params (string Table, string Text)[] tables)
    {
        var folder = new CaseFolder(Directory.CreateTempSubdirectory("stockroute-").FullName);
        foreach (var (table, text) in tables)
        {
            File.WriteAllText(System.IO.Path.Combine(folder.Path, table + ".csv"), text);
        }

        return folder;
    }

    /// <summary>The full path of something in the repository, such as <c>tests/cases/steel</c>.</summary>
    public static string Repository(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(System.IO.Path.Combine(folder.FullName, "Stockroute.slnx")))
            {
                return System.IO.Path.GetFullPath(relativePath, folder.FullName);
            }
        }

        throw new DirectoryNotFoundException($"{AppContext.BaseDirectory} is not inside the repository.");
    }

    public Case Read() => CaseReader.Read(Path).Case;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}

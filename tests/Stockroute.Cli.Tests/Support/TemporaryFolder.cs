namespace Stockroute.Cli.Tests.Support;

internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("stockroute-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>The names of everything in a folder, hidden files included, in order.</summary>
    public static string[] List(string folder) =>
        [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

namespace Stockroute.Reports.Files;

/// <summary>Tells whether two paths lead to one file, through whatever links and spellings.</summary>
internal static class SameFile
{
    public static bool Is(string first, string second)
    {
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(first) && File.Exists(second) && Resolve(first).Equals(Resolve(second), comparison);
    }

    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not string folder)
        {
            return path;
        }

        path = Path.Combine(Resolve(folder), Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is string target
            ? Resolve(Path.GetFullPath(target, Path.GetDirectoryName(path)!))
            : path;
    }
}

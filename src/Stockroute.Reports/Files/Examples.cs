using Stockroute.Cases.Export;

namespace Stockroute.Reports.Files;

/// <summary>The example cases that are kept in this assembly, and the starting workbooks that are made of them.</summary>
internal static class Examples
{
    private const string Prefix = "examples/";

    /// <summary>By template, its example.</summary>
    private static readonly OrderedDictionary<string, string?> Origins = new()
    {
        ["small"] = null,
        ["distributor"] = "garden-tools",
        ["manufacturer"] = "pumps",
    };

    public static IReadOnlyList<string> Templates => Origins.Keys;

    /// <summary>By example, the names of its resources.</summary>
    public static ILookup<string, string> Files { get; } =
        typeof(Examples)
            .Assembly.GetManifestResourceNames()
            .Order(StringComparer.Ordinal)
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .ToLookup(name => name.Split('/', '\\')[1]);

    public static Stream Open(string file) => typeof(Examples).Assembly.GetManifestResourceStream(file)!;

    /// <summary>With every table, column and setting in place.</summary>
    public static IReadOnlyList<CaseSheet> SheetsOf(string template)
    {
        if (Origins[template] is not string example)
        {
            return Template.Sheets;
        }

        string[] LinesOf(string file)
        {
            // Our own files have no quoted cells.
            using var reader = new StreamReader(Open(file));
            return reader.ReadToEnd().Replace(',', ';').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        }

        return Template.From(
            Files[example].ToDictionary(file => Path.GetFileNameWithoutExtension(file.Split('/', '\\')[^1]), LinesOf)
        );
    }
}

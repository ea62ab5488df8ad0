using Stockroute.Cases.Reading;

namespace Stockroute.Web;

/// <summary>A file that is being handed in. Its name is only what the sender claims.</summary>
internal sealed record Upload(string Name, Stream Content)
{
    /// <summary>Of the form that it came in.</summary>
    public string Field { get; init; } = "";
}

/// <summary>Writes files that are handed in to a folder, under names that are safe.</summary>
internal static class Uploads
{
    private const int MostFiles = 64;
    private const int MostLetters = 80;

    public static Task<List<string>> Store(string folder, IAsyncEnumerable<Upload> uploads) => Store(_ => folder, uploads);

    public static async Task<List<string>> Store(Func<Upload, string> folderOf, IAsyncEnumerable<Upload> uploads)
    {
        var names = new List<string>();
        await foreach (Upload upload in uploads)
        {
            await using Stream source = upload.Content;
            string folder = Directory.CreateDirectory(folderOf(upload)).FullName;
            string name = Shorten(SafeName(upload.Name), names.Count);
            bool isRepeated = names.Contains(name, StringComparer.OrdinalIgnoreCase);
            if (CaseFiles.TableOf(name) is null || isRepeated || names.Count == MostFiles)
            {
                throw new RefusalException(
                    400,
                    $"'{name}' cannot be used. Give one .xlsx workbook, or up to {MostFiles} CSV files with different names."
                );
            }

            await using var file = new FileStream(Path.Combine(folder, name), FileMode.CreateNew, FileAccess.Write);
            await source.CopyToAsync(file);
            names.Add(name);
        }

        return names;
    }

    private static string SafeName(string claimed)
    {
        string name = claimed.Split('/', '\\')[^1];
        return string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || " ._-()".Contains(letter) ? letter : '_'));
    }

    /// <summary>
    /// File systems count bytes, of which a letter may take three. No table has a long name, so nothing depends on the rest.
    /// </summary>
    private static string Shorten(string name, int number) =>
        name.Length <= MostLetters || Path.GetExtension(name).Length > 10
            ? name
            : $"{name[..(MostLetters - 16)]}_{number + 1}{Path.GetExtension(name)}";
}

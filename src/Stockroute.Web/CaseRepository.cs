using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Reports;
using Stockroute.Tables.Files;

namespace Stockroute.Web;

/// <summary>A file that is being handed in. Its name is only what the sender claims.</summary>
internal sealed record Upload(string Name, Stream Content);

/// <summary>Keeps a copy of each case. Folders are named by us, and looked up by id, so no request ever makes a path.</summary>
internal sealed class CaseRepository(string root)
{
    private const string Record = "case.json";
    private const string ExamplePrefix = "examples/";
    private const int MostFiles = 64;
    private const int MostLetters = 80;

    private readonly ConcurrentDictionary<string, CaseInfo> cases = new(
        Json.LoadAll<CaseInfo>(root, Record).Where(known => known.Key == known.Value.Id)
    );

    /// <summary>By example, the names of its resources.</summary>
    private static ILookup<string, string> ExampleFiles { get; } =
        typeof(CaseRepository)
            .Assembly.GetManifestResourceNames()
            .Order(StringComparer.Ordinal)
            .Where(name => name.StartsWith(ExamplePrefix, StringComparison.Ordinal))
            .ToLookup(name => name.Split('/', '\\')[1]);

    public static IEnumerable<string> Examples => ExampleFiles.Select(example => example.Key);

    public static string NewId() => Guid.CreateVersion7().ToString("N");

    public CaseInfo Find(string? id) =>
        cases.GetValueOrDefault(id ?? "") ?? throw new RefusalException(404, "There is no such case.");

    public CaseSource Read(CaseInfo info) => Open(info.Id, info.Workbook, info.Encoding);

    public Task<CaseInfo> AddExample(string name)
    {
        if (!ExampleFiles.Contains(name))
        {
            throw new RefusalException(404, "There is no such example.");
        }

        static Upload UploadOf(string file) => new(file, typeof(CaseRepository).Assembly.GetManifestResourceStream(file)!);
        return Add(name, null, ExampleFiles[name].Select(UploadOf).ToAsyncEnumerable());
    }

    /// <summary>For the case that the command line names.</summary>
    public Task<CaseInfo> AddFrom(string path, string? encoding)
    {
        string[] files = Directory.Exists(path)
            ? [.. Directory.GetFiles(path).Where(file => CaseFiles.TableOf(file) is not null)]
            : [path];
        IEnumerable<Upload> uploads = files.Select(file => new Upload(file, new MemoryStream(TextFile.Load(file))));
        return Add(Labels.CaseName(path), encoding, uploads.ToAsyncEnumerable());
    }

    /// <exception cref="InvalidCaseException">The case has faults; nothing of it is kept.</exception>
    public async Task<CaseInfo> Add(string? name, string? encoding, IAsyncEnumerable<Upload> uploads)
    {
        if (encoding is not null && TextEncodings.Named(encoding) is null)
        {
            throw new RefusalException(400, "The encoding must be one such as utf-8, windows-1252 or gb18030.");
        }

        string id = NewId();
        try
        {
            List<string> files = await Store(Directory.CreateDirectory(FilesOf(id)).FullName, uploads);
            string? workbook = files is [string only] && Workbook.IsOne(only) ? only : null;
            CaseSource source = Open(id, workbook, encoding);
            Case @case = source.File.Case;
            var info = new CaseInfo(id, name ?? Path.GetFileNameWithoutExtension(workbook) ?? "Uploaded case", workbook, encoding)
            {
                Periods = @case.Periods.Count,
                Sites = [.. @case.Sites.Select(site => site.Name)],
                Products = [.. @case.Products.Select(product => product.Name)],
                Lanes = [.. @case.Lanes.Select(lane => new LaneEnds(@case.Sites[lane.From].Name, @case.Sites[lane.To].Name))],
                Warnings = CaseCheck.Of(source).Warnings,
                Notices = source.File.Notices,
            };
            Json.Save(Path.Combine(root, id), Record, info);
            return cases[id] = info;
        }
        catch
        {
            Directory.Delete(Path.Combine(root, id), recursive: true);
            throw;
        }
    }

    /// <summary>Drops all but the newest few of the cases that no run uses.</summary>
    public void Prune(IEnumerable<string> used)
    {
        foreach (string id in cases.Keys.Except(used).OrderDescending(StringComparer.Ordinal).Skip(10))
        {
            if (cases.TryRemove(id, out _))
            {
                Directory.Delete(Path.Combine(root, id), recursive: true);
            }
        }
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

    private static async Task<List<string>> Store(string folder, IAsyncEnumerable<Upload> uploads)
    {
        var names = new List<string>();
        await foreach ((string claimed, Stream content) in uploads)
        {
            await using Stream source = content;
            string name = Shorten(SafeName(claimed), names.Count);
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

        return names.Count > 0 ? names : throw new RefusalException(400, "No file was sent.");
    }

    private string FilesOf(string id) => Path.Combine(root, id, "files");

    private CaseSource Open(string id, string? workbook, string? encoding)
    {
        string path = Path.Combine(FilesOf(id), Path.GetFileName(workbook) ?? "");
        try
        {
            return CaseReader.Open(path, encoding is null ? null : TextEncodings.Named(encoding));
        }
        catch (InvalidCaseException invalid)
        {
            // Where we keep the files is nothing to the user.
            Fault Relabel(Fault fault) => fault.File == path ? fault with { File = workbook ?? "the files" } : fault;
            throw new InvalidCaseException([.. invalid.Faults.Select(Relabel)]);
        }
    }
}

using System.Collections.Concurrent;
using System.Text;
using Stockroute.Cases;
using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Forecasting;
using Stockroute.Forecasting.Reading;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Running;
using Stockroute.Tables.Files;

namespace Stockroute.Web;

/// <summary>Keeps a copy of each case. Folders are named by us, and looked up by id, so no request ever makes a path.</summary>
internal sealed class CaseRepository(string root)
{
    private const string Record = "case.json";

    private readonly ConcurrentDictionary<string, CaseInfo> cases = new(
        Json.LoadAll<CaseInfo>(root, Record).Where(known => known.Key == known.Value.Id)
    );

    public static string NewId() => Guid.CreateVersion7().ToString("N");

    public CaseInfo Find(string? id) =>
        cases.GetValueOrDefault(id ?? "") ?? throw new RefusalException(404, "There is no such case.");

    /// <summary>From its own start and state, unless a basis is given.</summary>
    public CaseSource Read(CaseInfo info, CaseBasis? basis = null, CancellationToken cancellation = default)
    {
        var options = new CaseOptions
        {
            Encoding = EncodingOf(info.Encoding),
            Basis = basis ?? new() { Start = info.Roll?.Start },
            Cancellation = cancellation,
            History = LaterHistoryOf(info),
        };
        TableFile? state =
            basis is null && info.Roll?.State is string name
                ? new TableFile(Path.Combine(StateOf(info.Id), Path.GetFileName(name)), new(), options.Encoding)
                : null;
        return InUsersTerms(info, () => OpeningState.Open(own => CaseReader.Open(PathOf(info), own), options, state));
    }

    public HistoryInput ReadHistory(CaseInfo info)
    {
        var request = new HistoryRequest(info.History?.PeriodLength, info.History?.IsMissingUnknown)
        {
            Encoding = EncodingOf(info.Encoding),
        };
        return InUsersTerms(info, () =>
            LaterHistoryOf(info) is null
                ? HistoryInput.Read(PathOf(info), request)
                : new HistoryInput(Read(info).History!, info.Periods)
        );
    }

    /// <summary>Takes out where we keep a case's files, which is nothing to the user.</summary>
    public string Relabel(CaseInfo info, string text) =>
        new[] { FilesOf(info.Id), StateOf(info.Id), SalesOf(info.Id), HistoryOf(info.Id) }.Aggregate(text, (own, folder) =>
            own.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
        );

    public Task<CaseInfo> AddExample(string name)
    {
        if (!Examples.Files.Contains(name))
        {
            throw new RefusalException(404, "There is no such example.");
        }

        static Upload UploadOf(string file) => new(file, Examples.Open(file));
        return Add(name, null, Examples.Files[name].Select(UploadOf).ToAsyncEnumerable());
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

    /// <exception cref="FaultyUploadException">The case has faults; nothing of it is kept.</exception>
    public Task<CaseInfo> Add(string? name, string? encoding, IAsyncEnumerable<Upload> uploads) => Keep(encoding, async id =>
        {
            List<string> files = await Uploads.Store(FilesOf(id), uploads);
            string? workbook = files is [string only] && Workbook.IsOne(only) ? only : null;
            return files.Count > 0
                ? Describe(Blank(id, name ?? Path.GetFileNameWithoutExtension(workbook) ?? "Uploaded case", workbook, encoding))
                : throw new RefusalException(400, "No file was sent.");
        });

    /// <exception cref="FaultyUploadException">The history has faults; nothing of it is kept.</exception>
    public Task<CaseInfo> AddHistory(HistoryRequest request, string? encoding, IAsyncEnumerable<Upload> uploads) =>
        Keep(encoding, async id =>
        {
            string file = await Uploads.Store(FilesOf(id), uploads) is [string only]
                ? only
                : throw new RefusalException(400, "Send one file of sales.");
            CaseInfo info = Blank(id, Path.GetFileNameWithoutExtension(file), workbook: null, encoding) with
            {
                History = new HistoryUpload(file, request.Length, request.IsMissingUnknown ?? false),
                HasHistory = true,
            };
            HistoryInput input = ReadHistory(info);
            SalesHistory sales = input.History.Sales;
            return info with
            {
                Periods = sales.Periods,
                Start = sales.Calendar.StartOf(sales.Periods),
                Sites = [.. sales.Series.Select(series => series.Site).Distinct()],
                Products = [.. sales.Series.Select(series => series.Product).Distinct()],
                Warnings = input.History.Findings.Warnings,
                Notices = input.Notices,
            };
        });

    /// <summary>A copy of a case, to be planned from a date, from a state, with later sales, or any of these.</summary>
    /// <exception cref="FaultyUploadException">The case or a file has faults; nothing is kept.</exception>
    public Task<CaseInfo> AddRoll(CaseInfo original, DateOnly? start, IAsyncEnumerable<Upload> uploads) =>
        Keep(original.Encoding, async id =>
        {
            await Uploads.Store(upload => upload.Field == "sales" ? SalesOf(id) : StateOf(id), uploads);
            string[] states = NamesIn(StateOf(id));
            string[] sales = NamesIn(SalesOf(id));
            if (
                original.History is not null
                || states.Length > 1
                || sales.Length > 1
                || (start is null && states.Length + sales.Length == 0)
            )
            {
                throw new RefusalException(
                    400,
                    "A case is rolled with a start, one state file, one file of sales, or several of these."
                );
            }

            Copy(FilesOf(original.Id), FilesOf(id));
            CaseInfo info = original with { Id = id, Roll = new CaseRoll(start, states.SingleOrDefault()) };
            if (sales is not [string file])
            {
                Copy(HistoryOf(original.Id), HistoryOf(id));
                return Describe(info);
            }

            IReadOnlyList<string> notices = AddSales(original, info, file, out DateOnly afterSales);
            info = Describe(info with { Roll = info.Roll with { Start = start ?? afterSales } });
            return info with { Warnings = [.. notices, .. info.Warnings] };
        });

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

    private static Encoding? EncodingOf(string? name) => name is null ? null : TextEncodings.Named(name);

    private static string[] NamesIn(string folder) =>
        Directory.Exists(folder) ? [.. new DirectoryInfo(folder).GetFiles().Select(file => file.Name)] : [];

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        Array.ForEach(NamesIn(from), name => File.Copy(Path.Combine(from, name), Path.Combine(to, name)));
    }

    private static CaseInfo Blank(string id, string name, string? workbook, string? encoding) =>
        new(id, name, workbook, encoding)
        {
            Periods = 0,
            Sites = [],
            Products = [],
            Lanes = [],
            Warnings = [],
            Notices = [],
        };

    private async Task<CaseInfo> Keep(string? encoding, Func<string, Task<CaseInfo>> make)
    {
        if (encoding is not null && EncodingOf(encoding) is null)
        {
            throw new RefusalException(400, "The encoding must be one such as utf-8, windows-1252 or gb18030.");
        }

        string id = NewId();
        string folder = Directory.CreateDirectory(Path.Combine(root, id)).FullName;
        try
        {
            CaseInfo info = await make(id);
            string[] Plain(IEnumerable<string> lines) => [.. lines.Select(line => Relabel(info, line))];
            info = info with { Warnings = Plain(info.Warnings), Notices = Plain(info.Notices) };
            Json.Save(folder, Record, info);
            return cases[id] = info;
        }
        catch (InvalidCaseException invalid)
        {
            throw FaultyUploadException.Of(invalid.Faults, folder, EncodingOf(encoding));
        }
        finally
        {
            if (!cases.ContainsKey(id))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private CaseInfo Describe(CaseInfo info)
    {
        CaseSource source = Read(info);
        Case @case = source.File.Case;
        return info with
        {
            Periods = @case.Horizon,
            Start = @case.Settings.Calendar?.Start,
            NextStart = @case.Settings.Calendar?.StartOf(1),
            Currency = @case.Settings.Currency,
            HasHistory = source.History is not null,
            Sites = [.. @case.Sites.Select(site => site.Name)],
            Products = [.. @case.Products.Select(product => product.Name)],
            Lanes = [.. @case.Lanes.Select(lane => new LaneEnds(@case.Sites[lane.From].Name, @case.Sites[lane.To].Name))],
            Warnings = CaseCheck.Of(source).Warnings,
            Notices = source.File.Notices,
        };
    }

    private string FilesOf(string id) => Path.Combine(root, id, "files");

    private string StateOf(string id) => Path.Combine(root, id, "state");

    private string SalesOf(string id) => Path.Combine(root, id, "sales");

    private string HistoryOf(string id) => Path.Combine(root, id, "history");

    /// <summary>The case's history with all sales that were added to it; null if none were.</summary>
    private TableFile? LaterHistoryOf(CaseInfo info) =>
        NamesIn(HistoryOf(info.Id)) is [string name] ? new TableFile(Path.Combine(HistoryOf(info.Id), name), new()) : null;

    /// <summary>Returns what there is to say about the file.</summary>
    private IReadOnlyList<string> AddSales(CaseInfo original, CaseInfo info, string name, out DateOnly afterSales)
    {
        CaseSource source = Read(original);
        CaseHistory history = source.History
            ?? throw new RefusalException(400, "No cell of this case says forecast, so it has no use for sales.");
        var file = new TableFile(Path.Combine(SalesOf(info.Id), name), source.File.Conventions, EncodingOf(info.Encoding));
        IReadOnlyList<string> notices = [];
        CaseSheet whole = InUsersTerms(info, () => LaterSales.AddedTo(history, file, out notices));
        ResultFolder.Open(HistoryOf(info.Id), []).Replace([ResultFile.ExactCsv(CaseSheets.TableOf(whole))]);

        var options = new HistoryOptions(history.Sales.Calendar.Length, history.Sales.Calendar.Start, IsMissingUnknown: false);
        SalesHistory sales = InUsersTerms(info, () => CaseHistory.Read(LaterHistoryOf(info)!, options)).Sales;
        afterSales = sales.Calendar.StartOf(sales.Periods);
        return notices;
    }

    private string PathOf(CaseInfo info) =>
        Path.Combine(FilesOf(info.Id), Path.GetFileName(info.Workbook ?? info.History?.File) ?? "");

    private T InUsersTerms<T>(CaseInfo info, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidCaseException invalid)
        {
            Fault Plain(Fault fault) =>
                fault with
                {
                    File = fault.File == FilesOf(info.Id) ? "the files" : Relabel(info, fault.File),
                };
            throw new InvalidCaseException([.. invalid.Faults.Select(Plain)]);
        }
    }
}

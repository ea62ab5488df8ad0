using System.Text.Json;
using System.Text.Json.Serialization;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

internal enum RunState
{
    Queued,
    Running,
    Finished,
    Failed,
}

/// <summary>A case that was read without faults, and the names that a what-if can use.</summary>
internal sealed record CaseInfo(string Id, string Name, string? Workbook, string? Encoding)
{
    public required int Periods { get; init; }

    public required IReadOnlyList<string> Sites { get; init; }

    public required IReadOnlyList<string> Products { get; init; }

    public required IReadOnlyList<LaneEnds> Lanes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required IReadOnlyList<string> Notices { get; init; }

    /// <summary>Whether it can be forecast.</summary>
    public bool HasHistory { get; init; }

    /// <summary>The first day of its plan, if it has a calendar.</summary>
    public DateOnly? Start { get; init; }

    /// <summary>That of its second period.</summary>
    public DateOnly? NextStart { get; init; }

    public string? Currency { get; init; }

    /// <summary>Set if it is another case, planned from a new date or state.</summary>
    public CaseRoll? Roll { get; init; }

    /// <summary>Set if it is no case, but a sales history alone.</summary>
    public HistoryUpload? History { get; init; }
}

/// <summary>The date that was asked for, and the name of the state file.</summary>
internal sealed record CaseRoll(DateOnly? Start, string? State);

internal sealed record HistoryUpload(string File, PeriodLength? PeriodLength, bool IsMissingUnknown);

internal enum RunTask
{
    Solve,
    Forecast,
    Backtest,
}

internal sealed record LaneEnds(string From, string To);

/// <summary>Asks for a solve, forecast or backtest of a case, or for a what-if on a run that has finished.</summary>
internal sealed record RunRequest(
    string? Case = null,
    string? Base = null,
    IReadOnlyList<Change>? Changes = null,
    double? Gap = null,
    double? TimeLimit = null,
    RunTask Task = RunTask.Solve,
    int? Periods = null,
    string? Previous = null
);

/// <summary>Where a solve stands, or how it ended.</summary>
internal sealed record RunStanding(
    string? Status,
    int Iterations,
    double Seconds,
    double? ProfitBound,
    double? ExpectedProfit,
    double? ExpectedProfitError,
    double? Gap
)
{
    public double? FreshProfit { get; init; }

    public double? FreshProfitError { get; init; }

    public double? FillRate { get; init; }

    public double? StockValue { get; init; }
}

/// <summary>How one of two runs did on their common paths.</summary>
internal sealed record Side(
    double ExpectedProfit,
    double ProfitP05,
    double ProfitP95,
    double Cvar,
    double? FillRate,
    int FailedPaths
);

/// <summary>
/// The difference is the best profit with the changes less the best without. Its error includes both plans' gaps.
/// </summary>
internal sealed record SideBySide(int Paths, double Tail, double Difference, double? DifferenceError, Side Base, Side Changed)
{
    /// <summary>The ends of its range; null where a gap is not known, and in runs that were saved without them.</summary>
    public double? DifferenceLow { get; init; }

    public double? DifferenceHigh { get; init; }
}

/// <summary>A run, as its route gives it and as its folder keeps it.</summary>
internal sealed record Run(
    string Id,
    string Case,
    string Name,
    string? Base,
    IReadOnlyList<Change> Changes,
    double Gap,
    double TimeLimit,
    DateTimeOffset Created
)
{
    public RunState State { get; init; }

    public RunTask Task { get; init; }

    /// <summary>To forecast or replay; null for the usual number.</summary>
    public int? Periods { get; init; }

    public RunStanding? Standing { get; init; }

    public string? Currency { get; init; }

    /// <summary>Whether periods are planned after its horizon. It is set once a solve has ended.</summary>
    public bool Continues { get; init; }

    /// <summary>The run whose orders this one's are compared with.</summary>
    public string? Previous { get; init; }

    public OrderChangeList? OrderChanges { get; init; }

    public SideBySide? Comparison { get; init; }

    public IReadOnlyList<string> Files { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why it failed, in lines.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
}

/// <summary>A request that cannot be met, with the HTTP status that says why.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}

internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectRequiredConstructorParameters = true,
            RespectNullableAnnotations = true,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        };

    public static void Save<T>(string folder, string name, T value) =>
        ResultFolder
            .Open(folder, [], mayHoldCase: true)
            .Replace([new ResultFile(name, stream => JsonSerializer.Serialize(stream, value, Options))]);

    /// <summary>
    /// From each subfolder that has the file. One that is missing or damaged is passed over, and left as it is.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, T>> LoadAll<T>(string root, string name)
    {
        foreach (string folder in Directory.CreateDirectory(root).GetDirectories().Select(each => each.FullName))
        {
            T? value = default;
            try
            {
                value = JsonSerializer.Deserialize<T>(File.ReadAllBytes(Path.Combine(folder, name)), Options);
            }
            catch (Exception failure) when (failure is IOException or JsonException or UnauthorizedAccessException)
            {
                // An upload that a crash cut short, for instance.
            }

            if (value is not null)
            {
                yield return KeyValuePair.Create(Path.GetFileName(folder), value);
            }
        }
    }
}

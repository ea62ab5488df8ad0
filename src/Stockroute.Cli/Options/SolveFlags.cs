using System.CommandLine;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Solving;

namespace Stockroute.Cli.Options;

/// <summary>
/// The flags of every command that trains a policy; one that only simulates has just the threads, the seed and the cluster.
/// </summary>
internal sealed class SolveFlags(string? gapDescription) : IFlags
{
    // Thirty years: as good as no limit, and still within a TimeSpan.
    private const double MostSeconds = 1e9;

    private readonly Option<double?> gap = CheckedOption.Number<double>(
        "--gap",
        "G",
        gapDescription ?? "",
        "a fraction from 0 to below 1 (for 1%, write 0.01)",
        value => value is >= 0 and < 1
    );

    private readonly Option<double?> timeLimit = CheckedOption.Number<double>(
        "--time-limit",
        "S",
        "Stop a solve after this many seconds.",
        "a number of seconds above 0",
        value => value > 0
    );

    private readonly Option<int?> iterations = CheckedOption.Number<int>(
        "--iterations",
        "N",
        "Stop a solve after this many iterations.",
        "a whole number above 0",
        value => value > 0
    );

    private readonly ThreadsFlag threads = new();
    private readonly ClusterFlags cluster = new();

    private readonly Option<long?> seed = CheckedOption.Number<long>(
        "--seed",
        "N",
        "Seed for the paths that are sampled. Default: 1.",
        "a whole number",
        _ => true
    );

    private readonly Option<MethodKind?> method = CheckedOption.Parsed(
        "--method",
        "auto|sddp|exact",
        "auto (the default): the methods that suit the case, in turn. sddp: joint cuts alone. exact: the whole tree at once.",
        "auto, sddp or exact",
        ParseMethod
    );

    public static SolveFlags ForOneSolve() =>
        new("Stop at this gap, a fraction. Without it, aim for 0.0001 and settle when progress stalls or after 10 minutes.");

    public static SolveFlags ForStudy() =>
        new(
            "Stop each solve at this gap, a fraction. "
                + "Without it, aim for 0.000001 to 0.005 by the size of the case, and settle after 2 minutes."
        );

    public static SolveFlags ForSimulation() => new(gapDescription: null);

    public void AddTo(Command command)
    {
        Option[] limits = gapDescription is null ? [] : [gap, timeLimit, iterations];
        Option[] others = gapDescription is null ? [seed] : [seed, method];
        Array.ForEach(limits, command.Add);
        threads.AddTo(command);
        Array.ForEach(others, command.Add);
        cluster.AddTo(command);
    }

    public int Threads(ParseResult parsed) => threads.Read(parsed);

    /// <summary>
    /// Call it once, just before the solve: it gathers the workers, and the time spent so far counts towards the limit.
    /// </summary>
    public SolveRequest Read(ParseResult parsed, ClusterRun run)
    {
        var defaults = new SolveRequest();
        return new SolveRequest
        {
            Cluster = run.Gather(cluster.Read(parsed), Threads(parsed)),
            Gap = parsed.GetValue(gap),
            TimeLimit = parsed.GetValue(timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Min(seconds, MostSeconds)) : null,
            TimeSpent = ProcessClock.Elapsed,
            Iterations = parsed.GetValue(iterations),
            Threads = Threads(parsed),
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
            Method = parsed.GetValue(method) ?? defaults.Method,
        };
    }

    private static MethodKind? ParseMethod(string text) =>
        text switch
        {
            "auto" => MethodKind.Auto,
            "sddp" => MethodKind.Sddp,
            "exact" => MethodKind.Exact,
            _ => null,
        };
}

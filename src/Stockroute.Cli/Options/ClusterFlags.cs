using System.CommandLine;
using Stockroute.Cli.Running;

namespace Stockroute.Cli.Options;

internal sealed class ClusterFlags : IFlags
{
    private readonly Option<string?> listen = CheckedOption.Path(
        "--listen",
        "HOST:PORT",
        "Share the work out to workers that join at this address.",
        "HOST:PORT"
    );

    private readonly Option<int?> workers = CheckedOption.Number<int>(
        "--workers",
        "N",
        "With --listen, wait for this many workers before starting. Default: 0.",
        "a whole number from 0 up",
        count => count >= 0
    );

    public void AddTo(Command command)
    {
        command.Add(listen);
        command.Add(workers);
    }

    /// <summary>Null for a run on this machine alone.</summary>
    public ClusterRequest? Read(ParseResult parsed)
    {
        if (parsed.GetValue(listen) is { } address)
        {
            return new ClusterRequest(address, parsed.GetValue(workers) ?? 0);
        }

        return parsed.GetValue(workers) is null
            ? null
            : throw new UsageException("--workers needs --listen, the address at which they join.");
    }
}

using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.Cluster;

/// <summary>Real coordinators and workers on loopback, all ended with the test.</summary>
internal sealed class Machines(string? secret) : IDisposable
{
    private readonly List<RunningCommand> started = [];

    /// <summary>The first coordinator picks a free port, and later ones keep it.</summary>
    public string Address { get; private set; } = "127.0.0.1:0";

    public async Task<RunningCommand> Coordinator(int workers, params string[] arguments)
    {
        var coordinator = Start(secret, [.. arguments, "--json", "--listen", Address, "--workers", $"{workers}"]);
        Address = (await coordinator.Says(@"Listening on (\S+)\.\s")).Groups[1].Value;
        return coordinator;
    }

    public RunningCommand Worker() => WorkerAt(Address);

    public RunningCommand WorkerAt(string address) => Start(secret, ["worker", "--join", address, "--threads", "1"]);

    public RunningCommand WorkerWith(string itsSecret) => Start(itsSecret, ["worker", "--join", Address]);

    public void Dispose() => started.ForEach(command => command.Dispose());

    private RunningCommand Start(string? itsSecret, string[] arguments)
    {
        started.Add(RunningCommand.WithSecret(itsSecret, arguments));
        return started[^1];
    }
}

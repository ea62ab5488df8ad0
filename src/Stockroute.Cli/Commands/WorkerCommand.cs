using System.CommandLine;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Cluster;

namespace Stockroute.Cli.Commands;

internal sealed class WorkerCommand : Command
{
    private readonly Option<string?> join = CheckedOption.Path(
        "--join",
        "HOST:PORT",
        "The address that the coordinator gave to --listen.",
        "HOST:PORT"
    );
    private readonly ThreadsFlag threads = new();

    public WorkerCommand()
        : base("worker", "Lend this machine to a command that was started with --listen, until its run is over.")
    {
        join.Required = true;
        Add(join);
        threads.AddTo(this);
        SetAction(Work);
    }

    private void Work(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var worker = new Worker(parsed.GetValue(join)!, ClusterRun.Secret, threads.Read(parsed), StandardError.Interject);
        worker.Run(interruption.Token).GetAwaiter().GetResult();
    }
}

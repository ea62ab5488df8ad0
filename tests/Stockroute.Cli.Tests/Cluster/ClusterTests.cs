using System.Text.RegularExpressions;
using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.Cluster;

public sealed partial class ClusterTests
{
    [Fact]
    public async Task Two_workers_give_the_result_of_one_machine_under_TLS_even_through_a_forwarded_port()
    {
        // This one trains on samples, and then simulates.
        string[] command =
        [
            "samples",
            "examples/example2",
            "--sizes",
            "12",
            "--replications",
            "1",
            "--paths",
            "20",
            "--gap",
            "0.01",
        ];
        using var machines = new Machines("a secret");
        var coordinator = await machines.Coordinator(workers: 2, command);
        using var forwarded = new ForwardedPort(machines.Address);
        RunningCommand[] workers = [machines.Worker(), machines.WorkerAt(forwarded.Address)];

        var shared = await coordinator.Finish();
        var alone = await RunningCommand.Run([.. command, "--json"]);

        Assert.Equal(0, shared.ExitCode);
        Assert.Equal(Seconds().Replace(alone.Output, ""), Seconds().Replace(shared.Output, ""));
        Assert.Matches(@"Workers did ([1-9]\d*) of \1 jobs", shared.Error);
        Assert.All(await Task.WhenAll(workers.Select(worker => worker.Finish())), result => Assert.Equal(0, result.ExitCode));
        Assert.DoesNotContain("SeasonJob", forwarded.Overheard, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_late_joiner_and_killed_workers_change_no_iteration()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot send these signals to one process.");
        using var scratch = new TemporaryFolder();
        string[] command = ["solve", CaseFolders.Endless(scratch["case"]), "--gap", "0", "--threads", "1"];
        using var machines = new Machines(secret: null);
        var coordinator = await machines.Coordinator(workers: 1, [.. command, "--out", scratch["shared"]]);
        var first = machines.Worker();
        await first.Says("Working");
        var late = machines.Worker();
        await late.Says("Working");

        await first.Signal("KILL");
        await late.Signal("KILL");
        await coordinator.Says("goes on alone");
        var checkpoint = Path.Combine(scratch["shared"], "policy.stockroute");
        var before = File.GetLastWriteTimeUtc(checkpoint);
        await coordinator.Until(() => File.GetLastWriteTimeUtc(checkpoint) > before);
        await coordinator.Signal("INT");
        var shared = await coordinator.Finish();
        await RunningCommand.Run([.. command, "--out", scratch["alone"], "--iterations", $"{shared.Number("iterations")}"]);

        Assert.Matches(@"Workers did [1-9]", shared.Error);
        Assert.NotEmpty(Iterations(scratch["alone"]));
        Assert.Equal(Iterations(scratch["alone"]), Iterations(scratch["shared"]));
    }

    [Fact]
    public async Task A_killed_coordinator_resumes_from_its_checkpoint_and_its_worker_rejoins()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot send these signals to one process.");
        using var scratch = new TemporaryFolder();
        string[] command = ["solve", CaseFolders.Endless(scratch["case"]), "--gap", "0"];
        var checkpoint = Path.Combine(scratch["plan"], "policy.stockroute");
        using var machines = new Machines("a secret");
        var killed = await machines.Coordinator(workers: 1, [.. command, "--out", scratch["plan"]]);
        var worker = machines.Worker();
        await killed.Until(() => File.Exists(checkpoint));
        await killed.Signal("KILL");
        await killed.Finish();

        string[] resume = [.. command, "--resume", checkpoint, "--iterations", "1"];
        var shared = await (await machines.Coordinator(workers: 1, resume)).Finish();
        var alone = await RunningCommand.Run([.. resume, "--json"]);

        Assert.True(shared.Number("iterations") > 1);
        Assert.Equal(Seconds().Replace(alone.Output, ""), Seconds().Replace(shared.Output, ""));
        Assert.Matches("(?s)Lost the coordinator.*Working.*The run is over", (await worker.Finish()).Error);
    }

    [Fact]
    public async Task One_machine_loads_nothing_of_the_cluster()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists a process's files so.");
        using var scratch = new TemporaryFolder();
        using var solve = new RunningCommand(
            "solve",
            CaseFolders.Endless(scratch["case"]),
            "--gap",
            "0",
            "--out",
            scratch["plan"]
        );
        await solve.Until(() => File.Exists(Path.Combine(scratch["plan"], "policy.stockroute")));

        var loaded = await File.ReadAllTextAsync($"/proc/{solve.Id}/maps", TestContext.Current.CancellationToken);

        Assert.Contains("Stockroute.Sddp.dll", loaded, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"Orleans|Stockroute\.Cluster", loaded);
    }

    /// <summary>Without their times, and without the last, which is the final evaluation's.</summary>
    private static string[] Iterations(string folder) =>
        [
            .. File.ReadLines(Path.Combine(folder, "convergence.csv"))
                .Skip(1)
                .SkipLast(1)
                .Select(line => string.Join(',', line.Split(',').Where((_, column) => column != 1))),
        ];

    [GeneratedRegex("\"seconds\":[^,}]*")]
    private static partial Regex Seconds();
}

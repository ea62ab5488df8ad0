using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class StudyTests : IDisposable
{
    private readonly TemporaryFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("stages", "stages", 3, "theorem_applies", "stages.csv")]
    [InlineData("compare", "strategies", 5, "policy_advantage", "comparison.csv")]
    [InlineData("risk --weights 0,0.5", "weights", 2, "cvar", "risk.csv")]
    [InlineData("samples --sizes 2,3 --replications 2", "sizes", 2, "out_of_sample_profit", "samples.csv")]
    public async Task A_study_gives_the_same_rows_as_JSON_and_as_CSV(
        string command,
        string list,
        int rows,
        string field,
        string file
    )
    {
        var result = await RunningCommand.Run([
            .. command.Split(' '),
            "examples/example3",
            "--gap",
            "0.001",
            "--json",
            "--out",
            scratch.Root,
        ]);

        var table = File.ReadAllLines(scratch[file]);
        Assert.Equal(0, result.ExitCode);
        Assert.Equal("finished", result.Status);
        Assert.Equal(rows, result.Json.GetProperty(list).EnumerateArray().Count(row => row.TryGetProperty(field, out _)));
        Assert.Equal(rows + 1, table.Length);
        Assert.Contains(field, table[0].Split(','));
    }

    [Fact]
    public async Task A_run_that_is_killed_leaves_a_policy_to_resume_from()
    {
        var folder = CaseFolders.Endless(scratch["case"]);
        var policy = scratch["plan/policy.stockroute"];
        using (var first = new RunningCommand("solve", folder, "--gap", "0", "--out", scratch["plan"]))
        {
            while (!File.Exists(policy) && !first.HasExited)
            {
                await Task.Delay(20, TestContext.Current.CancellationToken);
            }
        }

        var resumed = await RunningCommand.Run(
            "solve",
            folder,
            "--resume",
            policy,
            "--gap",
            "0.5",
            "--iterations",
            "1",
            "--json"
        );

        Assert.Equal(0, resumed.ExitCode);
        Assert.True(resumed.Number("iterations") > 1);
    }
}

using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class InterruptionTests
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_keeps_the_policy_and_writes_the_results(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot send these signals to one process.");
        using var scratch = new TemporaryFolder();
        var folder = CaseFolders.Endless(scratch["case"]);

        // Nothing outside shows when the first iteration is done, so a slow machine gets another, longer try.
        for (var wait = 500; wait < 60_000; wait *= 2)
        {
            var plan = scratch[$"plan-{wait}"];
            var result = await Interrupt(folder, plan, signal, TimeSpan.FromMilliseconds(wait));
            Assert.Equal(130, result.ExitCode);
            Assert.Equal("interrupted", result.Status);
            if (result.Number("iterations") > 0)
            {
                Assert.True(result.Number("profit_bound") > 0);
                Assert.Contains(",make,Shop,", File.ReadAllText(Path.Combine(plan, "decisions.csv")));
                return;
            }
        }

        Assert.Fail("No run completed an iteration.");
    }

    private static async Task<CommandResult> Interrupt(string folder, string plan, string signal, TimeSpan wait)
    {
        using var command = new RunningCommand("solve", folder, "--gap", "0", "--json", "--out", plan);

        // The folder appears only after the signal handlers are in place.
        while (!Directory.Exists(plan) && !command.HasExited)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        await Task.Delay(wait, TestContext.Current.CancellationToken);
        await command.Signal(signal);
        return await command.Finish();
    }
}

using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class WorkbookTests
{
    [Fact]
    public async Task A_new_workbook_can_be_checked_and_converted_but_not_overwritten_by_results()
    {
        using var scratch = new TemporaryFolder();
        var workbook = scratch["plan.xlsx"];

        var created = await RunningCommand.Run("new", workbook);
        var converted = await RunningCommand.Run("convert", workbook, scratch["sampled"], "--sampled");
        var check = await RunningCommand.Run("check", scratch["sampled"], "--json");
        var overwriting = await RunningCommand.Run("solve", workbook, "--out", scratch.Root);

        Assert.Equal([0, 0, 0, 2], [created.ExitCode, converted.ExitCode, check.ExitCode, overwriting.ExitCode]);
        Assert.Equal(20, check.Number("outcomes"));
        Assert.Contains("would overwrite the input", overwriting.Error);
    }
}

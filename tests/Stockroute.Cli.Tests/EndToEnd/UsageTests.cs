using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class UsageTests
{
    [Theory]
    [InlineData("--gap -0.1", "--gap must be")]
    [InlineData("--gap NaN", "--gap must be")]
    [InlineData("--gap 0,5", "--gap must be")]
    [InlineData("--gap 1", "fraction")]
    [InlineData("--gap", "--gap")]
    [InlineData("--gap 0.1 --gap 0.2", "--gap")]
    [InlineData("--time-limit 0", "--time-limit must be")]
    [InlineData("--time-limit Infinity", "--time-limit must be")]
    [InlineData("--iterations 1.5", "--iterations must be")]
    [InlineData("--threads 0", "--threads must be")]
    [InlineData("--seed x", "--seed must be")]
    [InlineData("--method 1", "auto, sddp or exact")]
    [InlineData("--out --json", "--out")]
    [InlineData("--fast", "--fast")]
    public async Task A_bad_flag_is_named_on_standard_error(string flags, string expected)
    {
        var result = await RunningCommand.Run(["solve", "examples/example3", .. flags.Split(' ')]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.Empty(result.Output);
    }

    [Theory]
    [InlineData("", "stockroute --help")]
    [InlineData("solve", "stockroute solve --help")]
    [InlineData("solve --jsn examples/example3", "--jsn")]
    [InlineData("solve @nowhere", "@nowhere")]
    public async Task A_bad_command_line_is_explained(string line, string expected)
    {
        var result = await RunningCommand.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.Empty(result.Output);
    }

    [Fact]
    public async Task Help_calls_the_program_by_its_name()
    {
        var result = await RunningCommand.Run("solve", "--help");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("stockroute solve <CASE>", result.Output);
    }
}

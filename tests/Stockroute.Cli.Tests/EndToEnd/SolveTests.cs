using System.Globalization;
using System.Text.Json;
using Stockroute.Cli.Tests.Support;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class SolveTests : IDisposable
{
    private readonly TemporaryFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("example1-calm", "auto", 4276.536)]
    [InlineData("example1-extreme", "sddp", 1946.7867)]
    [InlineData("example3", "exact", 3923.1614)]
    public async Task An_example_reaches_its_optimum_and_prints_only_json(string example, string method, double optimum)
    {
        var result = await RunningCommand.Run("solve", $"examples/{example}", "--method", method, "--gap", "0.000001", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Empty(result.Error);
        Assert.Equal(
            [
                "status",
                "profit_bound",
                "expected_profit",
                "expected_profit_error",
                "gap",
                "iterations",
                "seconds",
                "gap_covers",
                "fresh_profit",
                "fresh_profit_error",
                "warnings",
                "start",
                "distorted_from",
                "fill_rates",
                "currency",
                "decisions",
            ],
            result.Json.EnumerateObject().Select(field => field.Name)
        );
        Assert.Equal("converged", result.Status);
        Assert.Equal(optimum, result.Number("profit_bound"), optimum * 1e-5);
        Assert.InRange(result.Number("gap"), 0, 0.000001);
    }

    [Fact]
    public async Task An_example_prints_a_plain_plan()
    {
        var result = await RunningCommand.Run("solve", "examples/example2");

        Assert.Equal(0, result.ExitCode);
        Assert.Empty(result.Error);
        Assert.Matches(@"Transfer\s+From +To +Product +Quantity +Due +Value\s+W1 +P1 +\d+\.\d\d +period 2", result.Output);
        Assert.Matches(@"Expected profit +5,\d\d\d\.\d\d", result.Output);
        Assert.DoesNotContain(result.Output.ReplaceLineEndings(""), char.IsControl);
    }

    [Fact]
    public async Task The_written_breakdown_adds_up_to_the_expected_profit()
    {
        var result = await RunningCommand.Run("solve", "examples/example3", "--json", "--out", scratch.Root);

        Assert.Equal(
            SolveFiles.Names.Except(["fill_rates.csv"]).Order(StringComparer.Ordinal),
            TemporaryFolder.List(scratch.Root)
        );
        var amounts = File.ReadLines(scratch["profit.csv"]).Skip(1).Select(line => line.Split(',')[2]);
        var total = amounts.Sum(amount => double.Parse(amount, CultureInfo.InvariantCulture));
        Assert.Equal(result.Number("expected_profit"), total, 1e-4);
    }

    [Fact]
    public async Task An_iteration_limit_ends_the_run_with_a_plan()
    {
        var result = await RunningCommand.Run("solve", CaseFolders.Endless(scratch.Root), "--iterations", "2", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("iteration_limit", result.Status);
        Assert.Equal(2, result.Number("iterations"));
    }

    [Fact]
    public async Task A_time_limit_ends_the_run_and_succeeds_only_with_a_plan()
    {
        var folder = CaseFolders.Endless(scratch["case"]);

        var result = await RunningCommand.Run("solve", folder, "--time-limit", "0.5", "--json", "--out", scratch["plan"]);

        Assert.Equal("time_limit", result.Status);
        Assert.Equal(File.Exists(scratch["plan/decisions.csv"]) ? 0 : 1, result.ExitCode);
    }

    [Fact]
    public async Task A_large_risk_averse_case_has_no_gap()
    {
        var folder = CaseFolders.Endless(scratch.Root);
        CaseFolders.Write(folder, "settings", "setting,value", "periods,8", "samples,10", "risk_weight,0.5");

        var result = await RunningCommand.Run("solve", folder, "--iterations", "2", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(JsonValueKind.Null, result.Json.GetProperty("gap").ValueKind);
    }

    [Fact]
    public async Task A_hostile_name_stays_text_on_the_screen_and_in_the_files()
    {
        var folder = CaseFolders.Shop(scratch["case"], product: "\"=茶[b],\e[2J\"");

        var result = await RunningCommand.Run("solve", folder, "--out", scratch["plan"]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains(@"=茶[b],\u001b[2J", result.Output);
        Assert.DoesNotContain('\e', result.Output);
        Assert.Contains(",,1,sell,Shop,,\"'=茶[b],\e[2J\",10,3", File.ReadLines(scratch["plan/decisions.csv"]));
    }
}

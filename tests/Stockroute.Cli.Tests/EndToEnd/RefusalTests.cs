using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class RefusalTests : IDisposable
{
    private readonly TemporaryFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_fault_of_a_case_is_listed_and_nothing_is_written()
    {
        var folder = CaseFolders.Shop(scratch["case"]);
        CaseFolders.Write(folder, "production", "site,cost", "Shop,che\eap");
        CaseFolders.Write(folder, "demand", "site,quantity,price", "Shpo,10,3");

        var result = await RunningCommand.Run("solve", folder, "--json", "--out", scratch["plan"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Empty(result.Output);
        Assert.Matches(@"production\.csv.*2.*cost", result.Error);
        Assert.Matches(@"demand\.csv.*2.*site.*Shop", result.Error);
        Assert.DoesNotContain('\e', result.Error);
        Assert.False(Directory.Exists(scratch["plan"]));
    }

    [Fact]
    public async Task An_infeasible_case_is_explained_and_leaves_no_earlier_plan()
    {
        var folder = CaseFolders.Shop(scratch["case"]);
        await RunningCommand.Run("solve", folder, "--out", scratch["plan"]);
        Assert.True(File.Exists(scratch["plan/decisions.csv"]));
        CaseFolders.Write(folder, "production", "site,capacity", "Shop,5");
        CaseFolders.Write(folder, "demand", "quantity", "10");

        var result = await RunningCommand.Run("solve", folder, "--json", "--out", scratch["plan"]);

        Assert.Equal(3, result.ExitCode);
        Assert.Equal("infeasible", result.Status);
        Assert.Contains("Tea", result.Error);
        Assert.False(File.Exists(scratch["plan/decisions.csv"]));
    }

    [Fact]
    public async Task An_unbounded_case_is_bad_input()
    {
        var folder = CaseFolders.Shop(scratch.Root);
        CaseFolders.Write(folder, "stock", "salvage_value", "2");

        var result = await RunningCommand.Run("solve", folder, "--json");

        Assert.Equal(2, result.ExitCode);
        Assert.Empty(result.Output);
        Assert.Contains("Tea", result.Error);
    }

    [Fact]
    public async Task The_exact_method_refuses_a_large_tree()
    {
        var result = await RunningCommand.Run("solve", CaseFolders.Endless(scratch.Root), "--method", "exact");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("tree", result.Error);
    }

    [Fact]
    public async Task The_cases_own_folder_is_refused_before_solving()
    {
        var folder = CaseFolders.Endless(scratch.Root);
        var before = TemporaryFolder.List(folder);

        var result = await RunningCommand.Run("solve", folder, "--gap", "0", "--out", Path.Combine(folder, "."));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("holds a case", result.Error);
        Assert.Equal(before, TemporaryFolder.List(folder));
    }
}

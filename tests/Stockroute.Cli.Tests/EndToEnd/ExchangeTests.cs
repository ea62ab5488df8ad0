using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class ExchangeTests
{
    [Fact]
    public async Task An_exported_case_solves_to_its_profit()
    {
        using var scratch = new TemporaryFolder();
        var model = scratch["shop.sof.json.gz"];

        var converted = await RunningCommand.Run("convert", CaseFolders.Shop(scratch["shop"]), model);
        var solved = await RunningCommand.Run("solve", model, "--json");

        Assert.Equal([0, 0], [converted.ExitCode, solved.ExitCode]);
        Assert.Equal(20, solved.Number("objective_bound"), 1e-6);
    }
}

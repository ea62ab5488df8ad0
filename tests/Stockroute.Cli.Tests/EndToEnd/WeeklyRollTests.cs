using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed class WeeklyRollTests : IDisposable
{
    private const string Example = "examples/garden-tools";

    private readonly TemporaryFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_history_is_forecast_to_a_table_with_a_row_for_each_series_and_week()
    {
        var result = await RunningCommand.Run(
            "forecast",
            $"{Example}/history.csv",
            "--periods",
            "3",
            "--json",
            "--out",
            scratch.Root
        );

        var table = File.ReadAllLines(scratch["forecast.csv"]);
        Assert.Equal(0, result.ExitCode);
        Assert.True(result.Number("loss") < result.Number("naive_loss"));
        Assert.Equal("site,product,date,mean,sd,p10,p20,p30,p40,p50,p60,p70,p80,p90", table[0]);
        Assert.Equal(31, table.Length);
        Assert.StartsWith("North,Hose,2026-12-28,", table[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plan_from_a_date_and_a_stock_export_is_followed_by_decide()
    {
        File.WriteAllLines(
            scratch["stock.csv"],
            ["Item,Location,Qty", "Hose,Warehouse,5000", "Hose,North,500", "Hose,South,500"]
        );

        var solved = await RunningCommand.Run(
            "solve",
            Example,
            "--start",
            "2026-12-14",
            "--state",
            scratch["stock.csv"],
            "--iterations",
            "2",
            "--time-limit",
            "6",
            "--json",
            "--out",
            scratch["plan"]
        );
        var decided = await RunningCommand.Run(
            "decide",
            Example,
            "--policy",
            scratch["plan/policy.stockroute"],
            "--period",
            "2026-12-14",
            "--json"
        );

        var made = decided
            .Json.GetProperty("decisions")
            .EnumerateArray()
            .Where(decision => decision.GetProperty("decision").GetString() == "make");
        Assert.Equal((0, 0), (solved.ExitCode, decided.ExitCode));
        Assert.Equal(decided.Json.GetProperty("decisions").GetRawText(), solved.Json.GetProperty("decisions").GetRawText());
        Assert.Matches(
            @"^buy,Importer,Warehouse,Pruner,\d+,4,2026-12-14,2027-01-04,\d+,EUR,""position 0, target \d+: 4 weeks of demand",
            File.ReadLines(scratch["plan/releases.csv"]).ElementAt(1)
        );
        Assert.Equal("2026-12-14", solved.Json.GetProperty("start").GetString());
        Assert.Equal(
            ["Battery trimmer", "Pond pump", "Pruner", "Snow shovel"],
            made.Select(decision => decision.GetProperty("product").GetString()).Order()
        );
    }
}

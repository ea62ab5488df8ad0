using ClosedXML.Excel;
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

    [Fact]
    public async Task A_plans_workbook_has_the_grid_and_its_service_curve_has_the_plan_and_the_rule()
    {
        using var scratch = new TemporaryFolder();
        var folder = CaseFolders.Shop(scratch["case"]);
        CaseFolders.Write(folder, "settings", "setting,value", "periods,2", "timing,before_demand");
        CaseFolders.Write(folder, "production", "site,cost,capacity", "Shop,1,6");
        CaseFolders.Write(folder, "stock", "initial,holding_cost", "7,0.1");

        await RunningCommand.Run("solve", folder, "--out", scratch["plan"]);
        var curve = await RunningCommand.Run("service", folder, "--json", "--out", scratch["curve"]);

        using var book = new XLWorkbook(scratch["plan/plan.xlsx"]);
        static string TextOf(IXLCell cell) => cell.Value.IsNumber ? $"{Math.Round(cell.GetDouble())}" : cell.GetString();
        Assert.Equal(
            [
                "line 1 2",
                "demand 10 10",
                "receipts 6 6",
                "releases 6 6",
                "projected stock 3 0",
                "safety stock 0 0",
                "unserved 0 1",
                "chance of running out 0 1",
            ],
            book.Worksheet("grid").RowsUsed().Select(row => string.Join(' ', row.Cells(3, 5).Select(TextOf)))
        );
        var plans = curve.Json.GetProperty("plans").EnumerateArray().ToLookup(plan => plan.GetProperty("plan").GetString());
        Assert.Equal(0.95, plans["policy"].Single().GetProperty("fill_rate").GetDouble(), 1e-6);
        Assert.Single(plans["safety_stock"]);
        Assert.Equal(["service.csv", "service.html"], TemporaryFolder.List(scratch["curve"]));
    }
}

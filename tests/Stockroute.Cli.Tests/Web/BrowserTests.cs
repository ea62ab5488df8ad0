using Microsoft.Playwright;
using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Output;
using Stockroute.Cli.Tests.Support;
using Stockroute.Cli.Views;
using Stockroute.Policies;
using Stockroute.Reports;
using Stockroute.Reports.Files;
using Stockroute.Reports.Html;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Web;

namespace Stockroute.Cli.Tests.Web;

public sealed class BrowserTests : IDisposable
{
    private readonly TemporaryFolder scratch = new();

    /// <summary>A mill sends at most 25 at a cost of 2 to a shop that wants 10 or 30 at 9, in each of two periods.</summary>
    public BrowserTests()
    {
        CaseFolders.Write(Case, "settings", "setting,value", "periods,2");
        CaseFolders.Write(Case, "sites", "site,role", "Mill,plant", $"Shop{Browser.Hostile},market");
        CaseFolders.Write(Case, "products", "product", Browser.Hostile);
        CaseFolders.Write(Case, "production", "cost", "2");
        CaseFolders.Write(Case, "lanes", "from,to,capacity", $"Mill,Shop{Browser.Hostile},25");
        CaseFolders.Write(Case, "scenarios", "scenario", "low", "high");
        CaseFolders.Write(Case, "demand", "scenario,quantity,price", "low,10,9", "high,30,9");
    }

    private string Case => scratch["case"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Reports_work_offline_by_keyboard_and_on_a_phone_and_keep_names_as_text()
    {
        await using var browser = await Browser.Open();
        var file = CaseReader.Read(Case);
        var request = new SolveRequest { WithOutlook = true };
        var solution = new PlanReview(file, request, default).Of(Planner.Solve(file.Case, request, null, CancellationToken.None));
        var rows = Comparison.Run(
            new Study(file, new SolveRequest(), null, CancellationToken.None),
            solution.Policy,
            new PathOptions()
        );
        var comparison = new ResultFile("comparison.html", stream =>
            PagePrinter.Write(stream, Browser.Hostile, new ComparisonView(rows, new Money(null)), StudyCharts.Of(rows)!)
        );
        ResultFolder
            .Open(scratch["plan"], [])
            .Replace([.. SolveFiles.Of(solution, Browser.Hostile, file.Case, file), comparison]);
        var page = browser.Page;
        await page.SetViewportSizeAsync(375, 700);

        await page.GotoAsync(new Uri(scratch["plan/report.html"]).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-ready]");
        await page.Locator("#fans").GetByLabel("Product").SelectOptionAsync(new SelectOptionValue { Label = Browser.Hostile });
        await page.Locator("#fans svg").First.FocusAsync();
        await page.Keyboard.PressAsync("ArrowRight");

        Assert.Equal(["87.5%", "0.00", "245.00", "0.00", "It is the best"], await page.Locator(".big").AllTextContentsAsync());
        Assert.Equal(["Stock", "Sales"], await page.Locator("#fans figure:visible figcaption").AllTextContentsAsync());
        Assert.Equal(
            ["Chance of running out", "50%", "50%"],
            await page.Locator("#grid tr:last-child td").AllTextContentsAsync()
        );
        Assert.Contains(Browser.Hostile, await page.Locator("#releases .reason").First.TextContentAsync());
        Assert.Equal("Period 2: mean 17.5 (10 to 25)", await page.Locator("#fans .readout").First.TextContentAsync());
        Assert.Equal(
            [$"Lane Mill → Shop{Browser.Hostile}", "3.50", "3.50"],
            await page.Locator("#limits td").AllTextContentsAsync()
        );
        Assert.Contains(Browser.Hostile, await page.Locator("#map path title").TextContentAsync());
        Assert.Equal(375, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal(0, await page.Locator("img").CountAsync());

        await page.GotoAsync(new Uri(scratch["plan/comparison.html"]).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-ready] svg");
        Assert.Empty(browser.Errors);
        Assert.Equal(2, browser.Requests.Count(url => !url.StartsWith("blob:", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_planner_forecasts_a_history_and_then_rolls_and_backtests_its_case()
    {
        await using var browser = await Browser.Open();
        await using var site = await LocalSite.Start(new SiteOptions(scratch["runs"], Port: 0));
        CaseFolders.Write(Case, "settings", "setting,value", "periods,2");
        CaseFolders.Write(Case, "demand", "quantity,price", "forecast,9");
        CaseFolders.Write(Case, "stock", "holding_cost", "1");
        CaseFolders.Write(
            Case,
            "history",
            ["product,date,quantity", .. Enumerable.Range(1, 12).Select(month => $"{Browser.Hostile},2026-{month:00},20")]
        );
        File.Delete(Path.Combine(Case, "scenarios.csv"));
        File.WriteAllLines(scratch["count.csv"], ["item,location,qty", $"{Browser.Hostile},Shop{Browser.Hostile},lots"]);
        var page = browser.Page;
        var report = page.FrameLocator("#report");
        Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
        await page.GotoAsync(site.Address.ToString());

        await page.SetInputFilesAsync("#sales", Path.Combine(Case, "history.csv"));
        await Press("Forecast");
        Assert.Equal(Browser.Hostile, await report.Locator("body[data-ready] #sales figcaption").TextContentAsync());

        await page.SetInputFilesAsync("#files", Directory.GetFiles(Case));
        await page.Locator("#history input").FillAsync("2");
        await Press("Backtest");
        Assert.Contains("Over 2 periods from 2026-11-01", await report.Locator("body[data-ready] #totals h2").TextContentAsync());

        await page.GetByText("Start and limits").ClickAsync();
        await page.GetByLabel("Start on another day").FillAsync("2026-12-01");
        await Press("Solve");
        Assert.Contains("2026-12-01", await report.Locator("body[data-ready] #now h2").TextContentAsync());
        Assert.Empty(browser.Errors);

        await page.GetByLabel("Start from a stock file").SetInputFilesAsync(scratch["count.csv"]);
        await Press("Solve");
        await page.Locator("#faults td").First.WaitForAsync();
        Assert.Equal(["count.csv", "2", "quantity"], (await page.Locator("#faults td").AllTextContentsAsync()).Take(3));
    }

    [Fact]
    public async Task A_planner_rolls_to_the_next_month_across_a_restart_and_sees_what_changed()
    {
        await using var browser = await Browser.Open();
        var options = new SiteOptions(scratch["runs"], Port: 0);
        var page = browser.Page;
        CaseFolders.Write(Case, "settings", "setting,value", "periods,2", "timing,before_demand", "currency,EUR");
        CaseFolders.Write(Case, "sites", "site,role", "Mill,supplier", "Shop,market");
        CaseFolders.Write(Case, "products", "product", "Tea");
        CaseFolders.Write(Case, "lanes", "from,to,capacity", "Mill,Shop,5");
        CaseFolders.Write(Case, "demand", "quantity,price", "forecast,9");
        CaseFolders.Write(Case, "stock", "holding_cost", "1");
        CaseFolders.Write(
            Case,
            "history",
            ["product,date,quantity", .. Enumerable.Range(1, 12).Select(month => $"Tea,2026-{month:00},20")]
        );
        CaseFolders.Write(scratch["later"], "stock", "item,location,qty", "Tea,Shop,500");
        CaseFolders.Write(scratch["later"], "sales", "item;date;qty", "Tea;2026-12;19", "Tea;2027-01;23");
        File.Delete(Path.Combine(Case, "scenarios.csv"));
        await using (var first = await LocalSite.Start(options))
        {
            options = options with { Port = first.Address.Port };
            await page.GotoAsync(first.Address.ToString());
            var template = await page.RunAndWaitForDownloadAsync(() => page.GetByText("manufacturer").ClickAsync());
            await template.SaveAsAsync(scratch["template.xlsx"]);
            await page.SetInputFilesAsync("#files", Directory.GetFiles(Case));
            await page.GetByRole(AriaRole.Button, new() { Name = "Solve", Exact = true }).ClickAsync();
            await page.Locator("#runs a").WaitForAsync();
        }

        await page.Locator("#offline").WaitForAsync();
        await using var second = await LocalSite.Start(options);
        await page.GetByText("Download the releases").WaitForAsync();
        await page.GetByLabel("Stock and open orders").SetInputFilesAsync(scratch["later/stock.csv"]);
        await page.GetByLabel("Latest sales").SetInputFilesAsync(scratch["later/sales.csv"]);
        await page.GetByText("Solve the next period").ClickAsync();
        await page.Locator("#differences").WaitForAsync();
        await page.GetByText("See the data that was read").ClickAsync();
        await page.Locator("#data select").SelectOptionAsync(new SelectOptionValue { Label = "history (13)" });

        Assert.Equal(
            ["Buy", "Mill → Shop", "Tea", "5", "5", "0", "-10.00", "none is needed now"],
            await page.Locator("#differences td").AllTextContentsAsync()
        );
        Assert.Equal("Uploaded case, from 2027-02-01", await page.Locator("#run h2").TextContentAsync());
        Assert.Equal(["20", "19", "23"], (await page.Locator("#data td:last-child").AllTextContentsAsync()).TakeLast(3));
        Assert.True(await page.Locator("#offline").IsHiddenAsync());
        Assert.Equal(7, CaseReader.Read(scratch["template.xlsx"]).Case.Products.Count);
    }

    [Fact]
    public async Task A_planner_uploads_solves_asks_what_if_and_downloads()
    {
        await using var browser = await Browser.Open();
        await using var site = await LocalSite.Start(new SiteOptions(scratch["runs"], Port: 0));
        CaseWriter.Write(scratch["mine.xlsx"], CaseExport.Of(CaseReader.Open(Case)));
        var page = browser.Page;
        await page.GotoAsync(site.Address.ToString());

        await page.SetInputFilesAsync("#files", scratch["mine.xlsx"]);
        await page.GetByRole(AriaRole.Button, new() { Name = "Solve", Exact = true }).ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download the policy").ClickAsync());
        await download.SaveAsAsync(scratch["downloaded"]);
        Assert.Equal("245.00", await page.FrameLocator("#report").Locator("body[data-ready] .big").Nth(2).TextContentAsync());
        Assert.Equal(-245, PolicyFile.Read(scratch["downloaded"], CaseReader.Read(Case), threads: 1).CostBound, 1e-6);

        await page.Locator("#changes select").First.SelectOptionAsync("close_lane");
        await page.GetByLabel("From period").FillAsync("2");
        await page.GetByText("Solve the what-if").ClickAsync();
        await page.GetByText("The change costs 122.5 on average.").WaitForAsync();
        await page.ReloadAsync();
        await page.GetByText("The change costs 122.5 on average.").WaitForAsync();
        download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download the workbook").ClickAsync());
        Assert.Equal("plan.xlsx", download.SuggestedFilename);
        Assert.Contains(Browser.Hostile, await page.Locator("#run h2").TextContentAsync());
        Assert.Empty(browser.Errors);

        CaseFolders.Write(Case, "production", "cost", Browser.Hostile);
        await page.SetInputFilesAsync("#files", Directory.GetFiles(Case));
        await page.Locator("#faults td").First.WaitForAsync();
        Assert.Equal(["production.csv", "2", "cost"], (await page.Locator("#faults td").AllTextContentsAsync()).Take(3));
        await page.GetByText("Show the row").ClickAsync();
        Assert.Equal(Browser.Hostile, await page.Locator("#excerpt .wrong").TextContentAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.Contains("status of 422", Assert.Single(browser.Errors));
    }
}

using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Stockroute.Cli.Tests.Support;
using Stockroute.Reports.Files;
using Stockroute.Web;

namespace Stockroute.Cli.Tests.Web;

public sealed class RouteTests : IAsyncLifetime
{
    private readonly TemporaryFolder scratch = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });
    private LocalSite site = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => site = await LocalSite.Start(new SiteOptions(scratch["kept"], Port: 0));

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        client.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("Host", "planner.example")]
    [InlineData("Origin", "http://planner.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Another_site_can_neither_read_nor_drive_it(string header, string value)
    {
        foreach (var (method, route) in new[] { (HttpMethod.Get, "runs"), (HttpMethod.Post, "examples/example3") })
        {
            using var request = new HttpRequestMessage(method, At(route));
            request.Headers.Add(header, value);

            Assert.Equal(HttpStatusCode.Forbidden, (await client.SendAsync(request, Token)).StatusCode);
        }

        Assert.Equal("127.0.0.1", site.Address.Host);
    }

    [Fact]
    public async Task No_name_reaches_outside_its_folder()
    {
        var run = await Finished(await Solve(await Upload(CaseFolders.Shop(scratch["case"]), prefix: "../../../")));

        Assert.Equal(["case", "kept"], TemporaryFolder.List(scratch.Root));
        Assert.Equal([".lock", "cases", "runs"], TemporaryFolder.List(scratch["kept"]));
        foreach (
            var route in new[] { $"runs/{Id(run)}/files/run.json", $"runs/{Id(run)}/files/..%2F..%2F.lock", "cases/..%2Fruns" }
        )
        {
            Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync(At(route), Token)).StatusCode);
        }
    }

    [Fact]
    public async Task An_upload_past_the_limit_is_refused_before_it_is_sent()
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(new byte[Routes.MostUpload + 1]), "files", "demand.csv" },
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, At("cases"))
        {
            Content = form,
            Headers = { ExpectContinue = true },
        };

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await client.SendAsync(request, Token)).StatusCode);
        Assert.Empty(TemporaryFolder.List(scratch["kept/cases"]));
    }

    [Fact]
    public async Task Runs_queue_stop_with_their_best_and_survive_a_restart()
    {
        var endless = await Solve(await Upload(CaseFolders.Endless(scratch["endless"])), gap: 0);
        var small = await Upload(CaseFolders.Shop(scratch["shop"]));
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 25).Select(_ => client.PostAsJsonAsync(At("runs"), new { @case = Id(small) }, Token))
        );
        await Until(endless, run => run.GetProperty("standing").ValueKind == JsonValueKind.Object);
        await Assert.ThrowsAsync<ResultFolderException>(() => LocalSite.Start(new SiteOptions(scratch["kept"], Port: 0)));

        await site.DisposeAsync();
        await InitializeAsync();
        await Until(endless, run => run.GetProperty("standing").ValueKind == JsonValueKind.Object);
        await client.PostAsync(At($"runs/{Id(endless)}/stop"), null, Token);
        var stopped = await Finished(endless);
        var last = await Finished((await client.GetFromJsonAsync<JsonElement>(At("runs"), Token))[0]);

        Assert.Equal(RunQueue.MostWaiting, answers.Count(answer => answer.StatusCode == HttpStatusCode.Accepted));
        Assert.Equal(25 - RunQueue.MostWaiting, answers.Count(answer => answer.StatusCode == HttpStatusCode.TooManyRequests));
        Assert.Equal("interrupted", stopped.GetProperty("standing").GetProperty("status").GetString());
        Assert.Contains("policy.stockroute", stopped.GetProperty("files").EnumerateArray().Select(file => file.GetString()));
        Assert.Equal(20, last.GetProperty("standing").GetProperty("expected_profit").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData("demand", 1.5, 10.0)]
    [InlineData("production_cost", 2, -10.0)]
    [InlineData("lane_capacity", 2, null)]
    public async Task A_what_if_gives_the_difference_worked_out_by_hand_or_says_that_it_changes_nothing(
        string kind,
        double factor,
        double? difference
    )
    {
        var original = await Finished(await Solve(await Upload(CaseFolders.Shop(scratch["case"]))));

        var changed = await Finished(
            await Post("runs", JsonContent.Create(new { @base = Id(original), changes = new[] { new { kind, factor } } }))
        );

        if (difference is double expected)
        {
            Assert.Equal(expected, changed.GetProperty("comparison").GetProperty("difference").GetDouble(), 1e-6);
        }
        else
        {
            Assert.Contains("change nothing", changed.GetProperty("problems")[0].GetString());
        }
    }

    [Fact]
    public async Task More_capacity_never_shows_a_loss_and_its_range_allows_for_both_gaps()
    {
        var upload = await Upload(CaseFolders.Endless(scratch["case"]));
        var original = await Finished(
            await Post(
                "runs",
                JsonContent.Create(
                    new
                    {
                        @case = Id(upload),
                        gap = 0.5,
                        time_limit = 4,
                    }
                )
            )
        );
        var changes = new[] { new { kind = "production_capacity", factor = 1.0001 } };

        var changed = await Finished(await Post("runs", JsonContent.Create(new { @base = Id(original), changes })));

        var comparison = changed.GetProperty("comparison");
        var standing = changed.GetProperty("standing");
        var shortfall = standing.GetProperty("gap").GetDouble() * Math.Abs(standing.GetProperty("profit_bound").GetDouble());
        Assert.InRange(
            comparison.GetProperty("difference").GetDouble(),
            0,
            comparison.GetProperty("difference_high").GetDouble()
        );
        Assert.Equal(0, comparison.GetProperty("difference_low").GetDouble());
        Assert.InRange(comparison.GetProperty("difference_error").GetDouble(), 0.5 * shortfall, double.MaxValue);
    }

    [Fact]
    public async Task A_workbook_with_a_long_name_is_solved()
    {
        var book = File.ReadAllBytes(CaseFolders.Repository("tests/faults/totals-in-demand.xlsx"));
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(book), "files", new string('需', 200) + ".xlsx" },
        };

        var run = await Finished(await Solve(await Post("cases", form)));

        Assert.Equal(580, run.GetProperty("standing").GetProperty("expected_profit").GetDouble(), 1e-6);
    }

    [Fact]
    public async Task The_tutorials_second_Monday_fits_its_template()
    {
        using var book = new ByteArrayContent(await client.GetByteArrayAsync(At("templates/manufacturer"), Token));
        using var first = new MultipartFormDataContent { { book, "files", "manufacturer.xlsx" } };
        static ByteArrayContent Read(string name) => new(File.ReadAllBytes(CaseFolders.Repository($"docs/tutorial/{name}")));
        using var second = new MultipartFormDataContent
        {
            { Read("stock.csv"), "files", "stock.csv" },
            { Read("sales.csv"), "sales", "sales.csv" },
        };

        var rolled = await Post($"cases/{Id(await Post("cases", first))}/roll", second);

        Assert.Equal("2027-01-04", rolled.GetProperty("start").GetString());
        Assert.Empty(rolled.GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public async Task Later_sales_with_a_gap_or_a_misspelt_name_get_warnings()
    {
        using var sales = new StringContent("site,product,date,quantity\nNorth,Wel pump,2027-01-11,9\n");
        using var form = new MultipartFormDataContent { { sales, "sales", "week.csv" } };
        using var nothing = new StringContent("");

        var rolled = await Post($"cases/{Id(await Post("examples/pumps", nothing))}/roll", form);

        Assert.Equal(
            [
                "week.csv: the history has no product 'Wel pump'; did you mean 'Well pump'?",
                "week.csv: it starts after the week of 2026-12-28, of which the history has no sales either",
            ],
            rolled.GetProperty("warnings").EnumerateArray().Take(2).Select(warning => warning.GetString())
        );
    }

    [Fact]
    public async Task The_runs_of_a_released_page_open_and_take_a_what_if()
    {
        var released = CaseFolders.Repository("tests/saved-runs/v1");
        foreach (var file in Directory.GetFiles(released, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(scratch[Path.Combine("released", Path.GetRelativePath(released, file))]);
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }

        await site.DisposeAsync();
        site = await LocalSite.Start(new SiteOptions(scratch["released"], Port: 0));
        var runs = await client.GetFromJsonAsync<JsonElement[]>(At("runs"), Token);
        var request = new { @base = Id(runs![1]), changes = runs[0].GetProperty("changes") };

        var again = await Finished(await Post("runs", JsonContent.Create(request)));

        static double Difference(JsonElement run) => run.GetProperty("comparison").GetProperty("difference").GetDouble();
        Assert.Equal(Difference(runs[0]), Difference(again), 0.05);
        Assert.Contains("order,W1", await client.GetStringAsync(At($"runs/{Id(runs[1])}/files/decisions.csv"), Token));
    }

    private static string? Id(JsonElement thing) => thing.GetProperty("id").GetString();

    private Uri At(string route) => new(site.Address, "/api/" + route);

    private async Task<JsonElement> Post(string route, HttpContent content)
    {
        var response = await client.PostAsync(At(route), content, Token);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync(Token));
        return await response.Content.ReadFromJsonAsync<JsonElement>(Token);
    }

    private Task<JsonElement> Upload(string folder, string prefix = "")
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(Directory.GetFiles(folder), file =>
            form.Add(new ByteArrayContent(File.ReadAllBytes(file)), "files", prefix + Path.GetFileName(file))
        );
        return Post("cases", form);
    }

    private Task<JsonElement> Solve(JsonElement @case, double gap = 1e-6) =>
        Post("runs", JsonContent.Create(new { @case = Id(@case), gap }));

    private Task<JsonElement> Finished(JsonElement run) =>
        Until(run, now => now.GetProperty("state").GetString() is "finished" or "failed");

    private async Task<JsonElement> Until(JsonElement run, Func<JsonElement, bool> holds)
    {
        for (var tries = 0; !holds(run = await client.GetFromJsonAsync<JsonElement>(At($"runs/{Id(run)}"), Token)); tries++)
        {
            Assert.True(tries < 2400, $"The run hangs: {run}");
            await Task.Delay(50, Token);
        }

        return run;
    }
}

using Microsoft.Playwright;

namespace Stockroute.Cli.Tests.Web;

/// <summary>
/// The machine's own Chromium with one page, which remembers every error and every request that the page makes.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    /// <summary>A name that runs a script wherever it is taken for markup.</summary>
    public const string Hostile = "</script><img src=x onerror=alert(1)>";

    public IPage Page => page;

    public List<string> Errors { get; } = [];

    public List<string> Requests { get; } = [];

    /// <summary>Skips the test where there is no browser, unless STOCKROUTE_BROWSER names one.</summary>
    public static async Task<Browser> Open()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable("STOCKROUTE_BROWSER")
            ?? folders
                .SelectMany(_ => new[] { "chromium", "chromium-browser", "google-chrome" }, Path.Combine)
                .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "No Chromium is on the PATH, and STOCKROUTE_BROWSER is not set.");

        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
        var browser = new Browser(playwright, chromium, await chromium.NewPageAsync());

        // Only so that a hang fails the test.
        browser.Page.SetDefaultTimeout(120_000);
        browser.Page.Console += (_, message) => browser.Errors.AddRange(message.Type == "error" ? [message.Text] : []);
        browser.Page.PageError += (_, error) => browser.Errors.Add(error);
        browser.Page.Request += (_, request) => browser.Requests.Add(request.Url);
        browser.Page.Dialog += async (_, dialog) =>
        {
            browser.Errors.Add($"A dialog opened: {dialog.Message}");
            await dialog.DismissAsync();
        };
        return browser;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}

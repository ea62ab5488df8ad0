using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Stockroute.Cli.Options;
using Stockroute.Cli.Output;
using Stockroute.Cli.Running;
using Stockroute.Web;

namespace Stockroute.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const int UsualPort = 5187;
    private const string UsualFolder = "stockroute-runs";

    private readonly CaseArgument caseArgument = new(isOptional: true);
    private readonly Option<int?> port = CheckedOption.Number<int>(
        "--port",
        "N",
        $"Default: {UsualPort}. 0 takes any that is free.",
        "a whole number from 0 to 65535",
        number => number is >= 0 and <= 65535
    );

    private readonly Option<string?> folder = CheckedOption.Path(
        "--runs",
        "DIR",
        $"Where cases and runs are kept. Default: {UsualFolder}.",
        "the name of a folder"
    );

    private readonly Option<bool> open = new("--open")
    {
        Description = "Open the page in your browser.",
        Arity = ArgumentArity.Zero,
    };

    public ServeCommand()
        : base("serve", "Open a page, for this machine only, in which to solve cases and try what-ifs.")
    {
        caseArgument.AddTo(this);
        Add(port);
        Add(folder);
        Add(open);
        SetAction(parsed => Serve(parsed).GetAwaiter().GetResult());
    }

    private static void OpenBrowser(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.ToString()) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            StandardError.Write(["No browser could be started, so open that address yourself."]);
        }
    }

    private async Task Serve(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var path = caseArgument.PathIfGiven(parsed);
        if (path is not null)
        {
            // So that its faults name the user's files, and not our copies.
            caseArgument.Open(parsed, new());
        }

        var options = new SiteOptions(
            parsed.GetValue(folder) ?? UsualFolder,
            parsed.GetValue(port) ?? UsualPort,
            path,
            caseArgument.Encoding(parsed)?.WebName
        );
        await using var site = await LocalSite.Start(options);
        new PlainPrinter(Console.Out).Line($"Open {site.Address} in a browser. Runs are kept in {options.Folder}. Ctrl-C stops.");
        if (parsed.GetValue(open))
        {
            OpenBrowser(site.Address);
        }

        await Task.Delay(Timeout.Infinite, interruption.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}

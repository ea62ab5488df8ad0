using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Stockroute.Cli.Tests.Support;

internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    /// <summary>Throws unless standard output is exactly one JSON value.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public string? Status => Json.GetProperty("status").GetString();

    public double Number(string field) => Json.GetProperty(field).GetDouble();
}

/// <summary>The real program in a process of its own, with its output piped, in a German locale.</summary>
internal sealed class RunningCommand : IDisposable
{
    // Only so that a hang fails the test.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task errorRead;
    private volatile string error = "";

    public RunningCommand(params string[] arguments)
        : this(new DirectoryInfo(AppContext.BaseDirectory), arguments) { }

    public RunningCommand(DirectoryInfo folder, params string[] arguments)
        : this(folder, secret: null, arguments) { }

    private RunningCommand(DirectoryInfo folder, string? secret, string[] arguments)
    {
        // A test run started in the background ignores SIGINT, and its children would inherit that.
        string[] launcher = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : [];
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] line = [.. launcher, host, Path.Combine(AppContext.BaseDirectory, "Stockroute.Cli.dll"), .. arguments];
        var start = new ProcessStartInfo(line[0], line[1..])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        start.Environment.Remove("STOCKROUTE_DEBUG");
        start.Environment["STOCKROUTE_CLUSTER_SECRET"] = secret;
        process = Process.Start(start)!;
        output = process.StandardOutput.ReadToEndAsync();
        errorRead = ReadErrors();
    }

    public bool HasExited => process.HasExited;

    public int Id => process.Id;

    public static RunningCommand WithSecret(string? secret, params string[] arguments) =>
        new(new DirectoryInfo(AppContext.BaseDirectory), secret, arguments);

    public static async Task<CommandResult> Run(params string[] arguments)
    {
        using var command = new RunningCommand(arguments);
        return await command.Finish();
    }

    /// <summary>Waits until standard error matches.</summary>
    public async Task<Match> Says(string pattern)
    {
        await Until(() => Regex.IsMatch(error, pattern));
        return Regex.Match(error, pattern);
    }

    public async Task Until(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(20, TestContext.Current.CancellationToken))
        {
            var isOver = errorRead.IsCompleted || clock.Elapsed > LongestWait;
            if (holds())
            {
                return;
            }

            Assert.False(isOver, $"The command did not get as far as expected. It said: {error}");
        }
    }

    public async Task Signal(string name)
    {
        var id = process.Id.ToString(CultureInfo.InvariantCulture);
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {id}"]);
        await kill.WaitForExitAsync(TestContext.Current.CancellationToken);
    }

    public async Task<CommandResult> Finish()
    {
        await process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(LongestWait);
        await errorRead;
        return new CommandResult(process.ExitCode, await output, error);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private async Task ReadErrors()
    {
        // Not by lines, which would hide a stray carriage return.
        var buffer = new char[4096];
        for (int count; (count = await process.StandardError.ReadAsync(buffer)) > 0; )
        {
            error += new string(buffer, 0, count);
        }
    }
}

using Stockroute.Reports;

namespace Stockroute.Cli.Output;

/// <summary>
/// A line on standard error that shows the time and the latest report, and is wiped at the end. Reporting only stores
/// a reference, so the work never waits for the terminal. The cursor is left alone: a killed run has nothing to restore.
/// </summary>
internal sealed class LiveLine<T> : IProgress<T>, IDisposable
    where T : class
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(150);

    private readonly Func<T, string> describe;
    private readonly CancellationToken cancellation;
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;
    private volatile T? latest;

    private LiveLine(Func<T, string> describe, CancellationToken cancellation)
    {
        this.describe = describe;
        this.cancellation = cancellation;

        // A timer would queue behind the work on the thread pool.
        painter = new Thread(Paint) { IsBackground = true };
        painter.Start();
    }

    /// <summary>Null unless standard error is a terminal.</summary>
    public static LiveLine<T>? OnTerminal(Func<T, string> describe, CancellationToken cancellation) =>
        Terminal.IsOnError ? new LiveLine<T>(describe, cancellation) : null;

    public void Report(T value) => latest = value;

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    private void Paint()
    {
        try
        {
            while (!finished.Wait(Refresh))
            {
                Draw($"{Figures.Duration(ProcessClock.Elapsed)}  {Status()}");
            }

            Draw("");
        }
        catch (IOException)
        {
            // The terminal has gone, but the work can still finish and write its results.
        }
    }

    private string Status()
    {
        if (cancellation.IsCancellationRequested)
        {
            return "stopping; Ctrl-C again quits without results";
        }

        return latest is { } report ? describe(report) : "starting";
    }

    private static void Draw(string text)
    {
        // A line that wrapped could not be drawn over. Two columns stay free for the terminal's own ^C.
        var width = Math.Max(Terminal.Width - 3, 0);
        var fitted = text.Length > width ? text[..width] : text;
        Console.Error.Write($"\r{fitted.PadRight(width + 2)}\r{fitted}");
    }
}

using System.Diagnostics;

namespace Stockroute.Cli.Output;

/// <summary>Time since the process started, which is the time that the user has waited.</summary>
internal static class ProcessClock
{
    private static readonly Stopwatch SinceMain = new();
    private static TimeSpan beforeMain;

    public static TimeSpan Elapsed => beforeMain + SinceMain.Elapsed;

    /// <summary>Gathering workers counts neither towards a time limit nor in the time that is reported.</summary>
    public static T Excluding<T>(Func<T> wait)
    {
        SinceMain.Stop();
        var result = wait();
        SinceMain.Start();
        return result;
    }

    public static void Start()
    {
        // The runtime starts on one busy thread, so processor time measures it. Process.StartTime is slow to load,
        // and includes the whole life of a shell that ends by exec'ing this program.
        beforeMain = Environment.CpuUsage.TotalTime;
        SinceMain.Start();
    }
}

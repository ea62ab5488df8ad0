using System.Diagnostics;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Sddp.Training;

/// <summary>When training must stop so that one last evaluation still fits, and when that evaluation must.</summary>
internal sealed class Deadlines : IDisposable
{
    private static readonly TimeSpan GraceAfterInterrupt = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan? limit;
    private readonly CancellationTokenSource training;
    private readonly CancellationTokenSource everything = new();
    private readonly CancellationToken interrupt;
    private readonly CancellationTokenRegistration onInterrupt;

    public Deadlines(TimeSpan? limit, CancellationToken interrupt)
    {
        this.limit = limit < LongestTimer ? limit : null;
        this.interrupt = interrupt;
        training = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        if (this.limit is TimeSpan time)
        {
            CancelAt(everything, 0.97 * time);
            Reserve(timePerPath: null);
        }

        onInterrupt = interrupt.Register(() => everything.CancelAfter(Left));
    }

    public CancellationToken Training => training.Token;

    public CancellationToken Everything => everything.Token;

    /// <summary>For the last evaluation.</summary>
    public TimeSpan Left
    {
        get
        {
            TimeSpan left = limit is TimeSpan time ? Until(0.97 * time) : TimeSpan.MaxValue;
            return interrupt.IsCancellationRequested && left > GraceAfterInterrupt ? GraceAfterInterrupt : left;
        }
    }

    /// <summary>
    /// Sets aside a tenth of the time, or what 400 paths take if that is less, or what the fewest paths take if that is more.
    /// </summary>
    public void Reserve(TimeSpan? timePerPath)
    {
        if (limit is not TimeSpan time)
        {
            return;
        }

        double share =
            timePerPath is TimeSpan path && time > TimeSpan.Zero
                ? Math.Clamp(Math.Min(0.1, 400 * path / time), Math.Min(0.7, 2 * Estimate.FewestPaths * path / time), 0.7)
                : 0.3;
        CancelAt(training, (0.95 - share) * time);
    }

    public void Dispose()
    {
        onInterrupt.Dispose();
        training.Dispose();
        everything.Dispose();
    }

    private TimeSpan Until(TimeSpan moment) => TimeSpan.FromTicks(Math.Max(0, (moment - Stopwatch.GetElapsedTime(start)).Ticks));

    private void CancelAt(CancellationTokenSource source, TimeSpan moment)
    {
        if (Until(moment) == TimeSpan.Zero)
        {
            source.Cancel();
        }
        else
        {
            source.CancelAfter(Until(moment));
        }
    }
}

using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

/// <summary>
/// Leases jobs to workers and takes in their results. The coordinator runs jobs itself only when no worker can. This is
/// the side that the engine calls; the workers' side is in Dispatcher.Calls.cs.
/// </summary>
internal sealed partial class Dispatcher(WorkerTimeouts timeouts, Action<string> notice) : ICluster
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    private readonly object gate = new();
    private readonly Lock oneAtATime = new();
    private readonly WorkerRegistry registry = new(timeouts, notice);
    private readonly AttachmentCatalog catalog = new();
    private readonly OrderedDictionary<string, JobStatistics> statistics = [];
    private readonly TaskCompletionSource over = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource workArrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Batch? current;
    private WorkerState[] dividedAmong = [];
    private int division;
    private long attachmentBytes;

    public int Threads => registry.Working.Sum(worker => worker.Threads);

    /// <summary>When the first job was given out, as a timestamp. What comes before is start-up.</summary>
    public long? FirstJob { get; private set; }

    public IEnumerable<JobStatistics> Statistics => statistics.Values;

    /// <summary>Sent on request: the model's parts, policies and cuts.</summary>
    public long AttachmentBytes => Interlocked.Read(ref attachmentBytes);

    /// <summary>Returns early if it is cancelled.</summary>
    public void WaitFor(int workers, CancellationToken cancellation)
    {
        lock (gate)
        {
            for (registry.Review(); registry.Working.Length < workers && !cancellation.IsCancellationRequested; registry.Review())
            {
                Monitor.Wait(gate, CheckInterval);
            }
        }
    }

    /// <summary>Tells the workers that the run is over, and gives them a moment to hear it.</summary>
    public void Dismiss()
    {
        over.TrySetResult();
        long start = Stopwatch.GetTimestamp();
        lock (gate)
        {
            while (registry.Working.Length > 0 && Stopwatch.GetElapsedTime(start) < TimeSpan.FromSeconds(2))
            {
                Monitor.Wait(gate, CheckInterval);
            }
        }
    }

    public void Run(IReadOnlyList<IJob> jobs, Action<int>? done, Workers local)
    {
        using Lock.Scope alone = oneAtATime.EnterScope();
        long start = Stopwatch.GetTimestamp();
        Batch batch = Open(jobs, done);
        try
        {
            while (AwaitOwnJob(batch, local.Cancellation) is int first)
            {
                local.For(local.Threads, thread =>
                {
                    for (int? job = thread == 0 ? first : TakeOwnJob(batch); job is not null; job = TakeOwnJob(batch))
                    {
                        RunOwnJob(batch, job.Value, local.Cancellation);
                    }
                });
            }
        }
        finally
        {
            Close(batch, Stopwatch.GetElapsedTime(start));
        }
    }

    private Batch Open(IReadOnlyList<IJob> jobs, Action<int>? done)
    {
        string kind = jobs[0].GetType().Name;
        lock (gate)
        {
            registry.Review();
            FirstJob ??= Stopwatch.GetTimestamp();
            division += registry.Working.SequenceEqual(dividedAmong) ? 0 : 1;
            dividedAmong = registry.Working;
            statistics.TryAdd(kind, new JobStatistics(kind));
            current = new Batch(jobs, done, dividedAmong, statistics[kind]);
            Wake();
            return current;
        }
    }

    private void Close(Batch batch, TimeSpan waited)
    {
        lock (gate)
        {
            batch.IsOver = true;
            batch.Statistics.Batches++;
            batch.Statistics.Waited += waited;
            current = null;
            while (batch.Users > 0)
            {
                Monitor.Wait(gate);
            }
        }
    }

    /// <summary>Null once the batch is finished.</summary>
    private int? AwaitOwnJob(Batch batch, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (true)
            {
                batch.Failure?.Throw();
                if (batch.Unfinished == 0)
                {
                    return null;
                }

                cancellation.ThrowIfCancellationRequested();
                if (registry.Review())
                {
                    Wake();
                }

                if (TakeOwnJob(batch) is int job)
                {
                    return job;
                }

                Monitor.Wait(gate, CheckInterval);
            }
        }
    }

    private int? TakeOwnJob(Batch batch)
    {
        int[] Next()
        {
            if (batch.TakeFailed() is [int failed])
            {
                return [failed];
            }

            return registry.Working.Length == 0 ? batch.Take(null, 1) : [];
        }

        lock (gate)
        {
            while (Next() is [int job])
            {
                if (batch.Claim(job))
                {
                    return job;
                }
            }

            return null;
        }
    }

    private void RunOwnJob(Batch batch, int job, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        cancellation.ThrowIfCancellationRequested();
        batch.Jobs[job].Run(cancellation);
        batch.Done?.Invoke(job);
        lock (gate)
        {
            batch.Unfinished--;
            batch.Statistics.ByCoordinator++;
            batch.Statistics.NoteDuration(Stopwatch.GetElapsedTime(start));
        }
    }

    /// <summary>Touches the batch's jobs outside the lock. The caller has counted itself among its users.</summary>
    private void Use(Batch batch, Action use)
    {
        ExceptionDispatchInfo? failure = null;
        try
        {
            use();
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            batch.Failure ??= failure;
            batch.Users--;
            if (batch.Unfinished == 0 || batch.IsOver || failure is not null)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Wake()
    {
        workArrived.SetResult();
        workArrived = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Monitor.PulseAll(gate);
    }
}

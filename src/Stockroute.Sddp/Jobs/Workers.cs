using System.Runtime.ExceptionServices;

namespace Stockroute.Sddp.Jobs;

/// <summary>
/// Runs independent pieces of work on some threads, and jobs on a cluster if there is one. Results come back in the order
/// of the pieces, and no piece may read what another writes, so the number of threads or machines never changes an answer.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellation, ICluster? cluster = null)
{
    public int Threads => threads;

    /// <summary>How many jobs can run at once.</summary>
    public int Width => Math.Max(threads, cluster?.Threads ?? 0);

    public bool HasHelp => cluster?.Threads > 0;

    public CancellationToken Cancellation => cancellation;

    public Workers Until(CancellationToken other) => new(threads, other, cluster);

    /// <summary><paramref name="done"/> gets the position of each job once its result is in, on any thread.</summary>
    public void Run(IReadOnlyList<IJob> jobs, Action<int>? done = null)
    {
        if (cluster is not null && jobs.Count > 1)
        {
            cluster.Run(jobs, done, this);
            return;
        }

        For(jobs.Count, i =>
        {
            jobs[i].Run(cancellation);
            done?.Invoke(i);
        });
    }

    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        For(items.Count, i => results[i] = work(items[i]));
        return results;
    }

    public void For(int count, Action<int> work)
    {
        int next = -1;
        int firstFailed = int.MaxValue;
        Exception? failure = null;
        var gate = new Lock();

        void Drain()
        {
            for (int i = Interlocked.Increment(ref next); i < count && failure is null; i = Interlocked.Increment(ref next))
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(i);
                }
                catch (Exception exception)
                {
                    lock (gate)
                    {
                        failure = i < firstFailed ? exception : failure;
                        firstFailed = Math.Min(i, firstFailed);
                    }
                }
            }
        }

        var others = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = Task.Run(Drain, CancellationToken.None);
        }

        Drain();
        Task.WaitAll(others, CancellationToken.None);
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}

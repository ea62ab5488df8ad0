using System.Runtime.ExceptionServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

/// <summary>
/// Which jobs of one list are still to be given out, and which are claimed. Each worker has a stretch of the list, the
/// same every time, so it meets the same stores again. One that runs out takes from the far end of the longest stretch.
/// </summary>
internal sealed class Batch
{
    private readonly Dictionary<WorkerState, Stretch> stretches = [];
    private readonly Stretch unassigned;
    private readonly Queue<int> recalled = new();
    private readonly Queue<int> failed = new();
    private readonly bool[] isClaimed;

    public Batch(IReadOnlyList<IJob> jobs, Action<int>? done, IReadOnlyList<WorkerState> workers, JobStatistics statistics)
    {
        Jobs = jobs;
        Done = done;
        Statistics = statistics;
        Unfinished = jobs.Count;
        isClaimed = new bool[jobs.Count];
        unassigned = new Stretch { End = workers.Count == 0 ? jobs.Count : 0 };
        long threads = workers.Sum(worker => worker.Threads);
        long before = 0;
        foreach (WorkerState worker in workers)
        {
            stretches[worker] = new Stretch
            {
                Next = (int)(jobs.Count * before / threads),
                End = (int)(jobs.Count * (before + worker.Threads) / threads),
            };
            before += worker.Threads;
        }
    }

    public IReadOnlyList<IJob> Jobs { get; }

    public Action<int>? Done { get; }

    public JobStatistics Statistics { get; }

    public int Unfinished { get; set; }

    /// <summary>Threads that are writing its jobs or reading their results. It cannot end before they do.</summary>
    public int Users { get; set; }

    public bool IsOver { get; set; }

    public ExceptionDispatchInfo? Failure { get; set; }

    public int Waiting => recalled.Count + unassigned.Length + stretches.Values.Sum(stretch => stretch.Length);

    /// <summary>Up to so many jobs, for a worker or, if that is null, for the coordinator.</summary>
    public int[] Take(WorkerState? worker, int most)
    {
        var taken = new List<int>();
        while (taken.Count < most && recalled.TryDequeue(out int job))
        {
            if (!isClaimed[job])
            {
                taken.Add(job);
            }
        }

        if (taken.Count > 0)
        {
            return [.. taken];
        }

        if ((worker is null ? unassigned : stretches.GetValueOrDefault(worker)) is { Length: > 0 } own)
        {
            int count = Math.Min(most, own.Length);
            own.Next += count;
            return [.. Enumerable.Range(own.Next - count, count)];
        }

        Stretch longest = stretches.Values.Append(unassigned).MaxBy(stretch => stretch.Length)!;
        int share = Math.Min(most, (longest.Length + 1) / 2);
        longest.End -= share;
        return [.. Enumerable.Range(longest.End, share)];
    }

    /// <summary>
    /// A job that a worker failed at is tried by the coordinator, which then fails as it would have alone, or does not.
    /// </summary>
    public int[] TakeFailed() => failed.TryDequeue(out int job) ? [job] : [];

    public void Recall(int[] jobs) => Array.ForEach(jobs, recalled.Enqueue);

    public void NoteFailed(int[] jobs) => Array.ForEach(jobs, failed.Enqueue);

    /// <summary>Only the first to claim a job may complete it, which is why it counts once.</summary>
    public bool Claim(int job) => !IsOver && !isClaimed[job] && (isClaimed[job] = true);

    private sealed class Stretch
    {
        public int Next { get; set; }

        public int End { get; set; }

        public int Length => End - Next;
    }
}

using System.Diagnostics;
using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

/// <summary>When to stop counting on a worker. Doing so too soon wastes work, but changes no result.</summary>
internal sealed record WorkerTimeouts
{
    /// <summary>A worker that is alive calls every second.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>A lease is overdue after this, or after ten times the longest of its kind if that is more.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>After so much silence a worker has to join anew.</summary>
    public TimeSpan Absence { get; init; } = TimeSpan.FromMinutes(10);
}

/// <summary>A worker, as the coordinator knows it.</summary>
internal sealed class WorkerState(Guid ticket, int number, WorkerInfo info)
{
    public Guid Ticket => ticket;

    public string Name => $"Worker {number} ({info.Machine})";

    public int Threads => info.Threads;

    public long LastHeard { get; set; } = Stopwatch.GetTimestamp();

    public bool HasFailed { get; set; }

    public Dictionary<long, Lease> Leases { get; } = [];

    /// <summary>Attachments that it has not yet been told to forget.</summary>
    public List<long> Released { get; } = [];
}

/// <summary>Jobs that a worker has been given.</summary>
internal sealed class Lease(long number, Batch batch, int[] jobs)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public long Number => number;

    public Batch Batch => batch;

    public int[] Jobs => jobs;

    public TimeSpan Age => Stopwatch.GetElapsedTime(start);

    /// <summary>Others may now do its jobs. Its results still count if they come first.</summary>
    public bool IsRecalled { get; set; }

    /// <summary>Kept alive for the worker to fetch.</summary>
    public List<Attachment> Attachments { get; set; } = [];
}

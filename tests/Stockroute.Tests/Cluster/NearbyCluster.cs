using System.Collections.Concurrent;
using Stockroute.Cluster.Coordinating;
using Stockroute.Cluster.Protocol;
using Stockroute.Cluster.Working;

namespace Stockroute.Tests.Cluster;

/// <summary>The real dispatcher and workers in one process. Every job is written and read, but no network is involved.</summary>
internal sealed class NearbyCluster : IDisposable
{
    private readonly CancellationTokenSource stop = new();

    /// <summary>A busy test machine must not look like a dead worker, unless a test asks for that.</summary>
    public NearbyCluster(int workers, WorkerTimeouts? timeouts = null)
    {
        Dispatcher = new Dispatcher(
            timeouts ?? new WorkerTimeouts { Silence = TimeSpan.FromMinutes(5), Lease = TimeSpan.FromMinutes(5) },
            Notices.Enqueue
        );
        for (var worker = 0; worker < workers; worker++)
        {
            Add(result => result);
        }
    }

    public Dispatcher Dispatcher { get; }

    public ConcurrentQueue<string> Notices { get; } = new();

    public ConcurrentQueue<long> Fetched { get; } = new();

    public long ByWorkers => Dispatcher.Statistics.Sum(jobs => jobs.ByWorkers);

    public long ByCoordinator => Dispatcher.Statistics.Sum(jobs => jobs.ByCoordinator);

    /// <summary>The function may hold back or spoil what the worker hands in.</summary>
    public void Add(Func<AssignmentResult, AssignmentResult> handIn)
    {
        var ticket = Dispatcher.Join(new WorkerInfo(Build.Version, "test", Threads: 1, Build.Arithmetic));
        _ = new WorkerSession(new Line(this, handIn), ticket, _ => { }).Work(threads: 1, stop.Token);
    }

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
    }

    private sealed class Line(NearbyCluster cluster, Func<AssignmentResult, AssignmentResult> handIn) : ICoordinatorGrain
    {
        public Task<string> Greet(string version) => throw new NotSupportedException();

        public Task<Guid> Join(WorkerInfo worker) => throw new NotSupportedException();

        public Task<Assignment?> Exchange(Guid ticket, AssignmentResult? result) =>
            cluster.Dispatcher.Exchange(ticket, result is null ? null : handIn(result));

        public Task<Payload[]> Fetch(Guid ticket, long[] attachments)
        {
            var payloads = cluster.Dispatcher.Fetch(ticket, attachments);
            Array.ForEach(attachments[..payloads.Length], cluster.Fetched.Enqueue);
            return Task.FromResult(payloads);
        }

        public Task<HeartbeatReply> Heartbeat(Guid ticket) => cluster.Dispatcher.Heartbeat(ticket);

        public Task Leave(Guid ticket) => Task.CompletedTask;
    }
}

/// <summary>Other tests block the thread pool, on which workers are woken.</summary>
[CollectionDefinition(nameof(NearbyCluster), DisableParallelization = true)]
public sealed class ClusterTestsRunAlone;

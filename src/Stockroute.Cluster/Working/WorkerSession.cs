using System.Collections.Concurrent;
using System.Diagnostics;
using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Working;

/// <summary>A worker's time with one coordinator, from joining until the run is over or any call fails.</summary>
internal sealed class WorkerSession(ICoordinatorGrain coordinator, Guid ticket, Action<string> notice)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<long, CancellationTokenSource> running = new();
    private int fulfilled;

    /// <summary>Returns when the run is over. Any exception means that contact was lost, or that it was cancelled.</summary>
    public async Task Work(int threads, CancellationToken cancellation)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken ended = ending.Token;
        var attachments = new AttachmentCache(numbers =>
            coordinator.Fetch(ticket, numbers).WaitAsync(ended).GetAwaiter().GetResult()
        );

        // Threads of their own, so that the heartbeat never waits for a job.
        Task[] loops = [.. Enumerable.Range(0, threads).Select(_ => OnOwnThread(() => TakeAssignments(attachments, ended)))];
        try
        {
            await await Task.WhenAny([Listen(attachments, ended), .. loops]);
        }
        finally
        {
            await ending.CancelAsync();
            await Task.Run(() => coordinator.Leave(ticket), CancellationToken.None)
                .WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Execute(Assignment assignment, JobReader reader, JobWriter writer, CancellationToken cancellation)
    {
        Stream stream = writer.BaseStream;
        for (int i = 0; i < assignment.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            IJob job = JobKinds.Read(assignment.Kind, reader);
            job.Run(cancellation);

            // Each result follows its length.
            writer.Write(0);
            long start = stream.Position;
            job.WriteResult(writer);
            stream.Position = start - sizeof(int);
            writer.Write((int)(stream.Length - start));
            stream.Position = stream.Length;
        }
    }

    private async Task Listen(AttachmentCache attachments, CancellationToken ended)
    {
        while (await coordinator.Heartbeat(ticket).WaitAsync(Silence, ended) is { IsOver: false } reply)
        {
            attachments.Forget(reply.Released);
            Array.ForEach(reply.Unwanted, lease => running.GetValueOrDefault(lease)?.Cancel());
        }
    }

    private void TakeAssignments(AttachmentCache attachments, CancellationToken ended)
    {
        for (AssignmentResult? result = null; ; )
        {
            ended.ThrowIfCancellationRequested();
            Assignment? assignment = coordinator.Exchange(ticket, result).WaitAsync(ended).GetAwaiter().GetResult();
            result = assignment is null ? null : Fulfil(assignment, attachments, ended);
        }
    }

    private AssignmentResult Fulfil(Assignment assignment, AttachmentCache attachments, CancellationToken ended)
    {
        // Not disposed: it holds nothing, and the heartbeat may be about to cancel it.
        CancellationTokenSource abandon = running[assignment.Lease] = new CancellationTokenSource();
        using CancellationTokenRegistration link = ended.Register(abandon.Cancel);
        try
        {
            using JobReader reader = attachments.Open(assignment);
            long start = Stopwatch.GetTimestamp();
            byte[] results = JobWriter.BytesOf(writer => Execute(assignment, reader, writer, abandon.Token), out _);
            if (Interlocked.Exchange(ref fulfilled, 1) == 0)
            {
                notice("Working.");
            }

            return new AssignmentResult(assignment.Lease, results, Failure: null, Stopwatch.GetElapsedTime(start));
        }
        catch (Exception error)
        {
            return new AssignmentResult(assignment.Lease, Results: null, error.Message, TimeSpan.Zero);
        }
        finally
        {
            running.TryRemove(assignment.Lease, out _);
        }
    }
}

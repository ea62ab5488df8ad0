using System.Collections.Concurrent;
using System.Diagnostics;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Working;

/// <summary>A worker's time with one coordinator, from joining until the run is over or any call fails.</summary>
internal sealed class Shift(IDesk desk, Guid ticket, Action<string> notice)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<long, CancellationTokenSource> running = new();
    private int fulfilled;

    /// <summary>Returns when the run is over. Any exception means that contact was lost, or that it was cancelled.</summary>
    public async Task Work(int threads, CancellationToken cancellation)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken ended = ending.Token;
        var holdings = new Holdings(numbers => desk.Fetch(ticket, numbers).WaitAsync(ended).GetAwaiter().GetResult());

        // Threads of their own, so that the pulse never waits for a job.
        Task[] lanes =
        [
            .. Enumerable.Range(0, threads).Select(_ =>
                Task.Factory.StartNew(() => TakeOrders(holdings, ended), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
        ];
        try
        {
            await await Task.WhenAny([Listen(holdings, ended), .. lanes]);
        }
        finally
        {
            await ending.CancelAsync();
            await Task.Run(() => desk.Leave(ticket), CancellationToken.None).WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static void Execute(Order order, JobReader reader, JobWriter writer, CancellationToken cancellation)
    {
        Stream stream = writer.BaseStream;
        for (int i = 0; i < order.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            IJob job = JobKinds.Read(order.Kind, reader);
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

    private async Task Listen(Holdings holdings, CancellationToken ended)
    {
        while (await desk.Pulse(ticket).WaitAsync(Silence, ended) is { IsOver: false } news)
        {
            holdings.Forget(news.Released);
            Array.ForEach(news.Unwanted, lease => running.GetValueOrDefault(lease)?.Cancel());
        }
    }

    private void TakeOrders(Holdings holdings, CancellationToken ended)
    {
        for (Receipt? receipt = null; ;)
        {
            ended.ThrowIfCancellationRequested();
            Order? order = desk.Exchange(ticket, receipt).WaitAsync(ended).GetAwaiter().GetResult();
            receipt = order is null ? null : Fulfil(order, holdings, ended);
        }
    }

    private Receipt Fulfil(Order order, Holdings holdings, CancellationToken ended)
    {
        // Not disposed: it holds nothing, and the pulse may be about to cancel it.
        CancellationTokenSource abandon = running[order.Lease] = new CancellationTokenSource();
        using CancellationTokenRegistration link = ended.Register(abandon.Cancel);
        try
        {
            using JobReader reader = holdings.Open(order);
            long start = Stopwatch.GetTimestamp();
            byte[] results = JobWriter.BytesOf(writer => Execute(order, reader, writer, abandon.Token), out _);
            if (Interlocked.Exchange(ref fulfilled, 1) == 0)
            {
                notice("Working.");
            }

            return new Receipt(order.Lease, results, Failure: null, Stopwatch.GetElapsedTime(start));
        }
        catch (Exception error)
        {
            return new Receipt(order.Lease, Results: null, error.Message, TimeSpan.Zero);
        }
        finally
        {
            running.TryRemove(order.Lease, out _);
        }
    }
}

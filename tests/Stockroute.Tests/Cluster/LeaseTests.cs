using System.Runtime.CompilerServices;
using Stockroute.Cluster.Coordinating;
using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Cluster;

[Collection(nameof(NearbyCluster))]
public sealed class LeaseTests
{
    private static readonly SolveRequest Brief = Solves.Cuts with { Iterations = 12 };

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_work_of_a_worker_that_hangs_is_done_by_another_or_by_the_coordinator(int others)
    {
        using var cluster = new NearbyCluster(others, new WorkerTimeouts { Lease = TimeSpan.FromMilliseconds(200) });
        var never = new TaskCompletionSource<AssignmentResult>();
        cluster.Add(_ => never.Task.Result);

        SameResultTests.AssertSame(Warehouse.Of(10), Brief, cluster);

        never.SetCanceled(TestContext.Current.CancellationToken);
        Assert.Contains(cluster.Notices, notice =>
            notice.StartsWith($"Worker {others + 1} (test) does not answer", StringComparison.Ordinal)
        );
        Assert.Equal(others > 0, cluster.ByWorkers > 0);
    }

    [Fact]
    public void A_result_that_comes_late_is_not_counted_again()
    {
        using var calm = new NearbyCluster(workers: 1);
        Warehouse.Of(10).Solve(Brief with { Cluster = calm.Dispatcher });
        using var cluster = new NearbyCluster(workers: 0, new WorkerTimeouts { Lease = TimeSpan.Zero });
        cluster.Add(result => result);
        cluster.Add(result =>
        {
            SpinWait.SpinUntil(
                () => cluster.Notices.Any(notice => notice.StartsWith("Worker 2 (test) does not", StringComparison.Ordinal)),
                30_000
            );
            return result;
        });

        SameResultTests.AssertSame(Warehouse.Of(10), Brief, cluster);

        Assert.Contains(cluster.Notices, notice => notice.StartsWith("Worker 2 (test) does not", StringComparison.Ordinal));
        Assert.Equal(calm.ByWorkers, cluster.ByWorkers + cluster.ByCoordinator);
    }

    [Fact]
    public void A_job_that_fails_on_a_worker_is_done_by_the_coordinator()
    {
        using var cluster = new NearbyCluster(workers: 0);
        cluster.Add(result => result with { Results = null, Failure = "Out of memory." });

        SameResultTests.AssertSame(Warehouse.Of(10), Brief, cluster);

        Assert.Single(cluster.Notices, notice => notice.EndsWith("Out of memory.", StringComparison.Ordinal));
        Assert.Equal(0, cluster.ByWorkers);
    }

    [Fact]
    public void Each_worker_takes_its_own_stretch_first_and_a_job_is_claimed_once()
    {
        WorkerState[] workers =
        [
            .. new[] { 1, 3 }.Select(threads => new WorkerState(Guid.NewGuid(), 1, new WorkerInfo("", "", threads, ""))),
        ];
        var batch = new Batch(new IJob[8], done: null, workers, new JobStatistics(""));

        Assert.Equal([2, 3], batch.Take(workers[1], 2));
        Assert.Equal([0, 1], batch.Take(workers[0], 5));
        Assert.Equal([6, 7], batch.Take(workers[0], 5));
        Assert.True(batch.Claim(2));
        batch.Recall([2, 3]);
        Assert.Equal([3], batch.Take(workers[0], 5));
        Assert.False(batch.Claim(2));
    }

    [Fact]
    public void An_attachment_is_released_once_the_coordinator_lets_go_of_it()
    {
        var catalog = new AttachmentCatalog();
        object kept = new();

        [MethodImpl(MethodImplOptions.NoInlining)]
        long[] Attach() =>
            catalog
                .Pack(writer => Array.ForEach([kept, new object()], item => writer.Attach(item, (_, _) => { })), out _)
                .Attachments;

        var numbers = Attach();
        GC.Collect();

        Assert.Equal([numbers[1]], catalog.Sweep());
        Assert.Single(catalog.Fetch(numbers));
        GC.KeepAlive(kept);
    }
}

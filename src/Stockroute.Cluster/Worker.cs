using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Stockroute.Cluster.Hosting;
using Stockroute.Cluster.Protocol;
using Stockroute.Cluster.Working;

namespace Stockroute.Cluster;

/// <summary>
/// Helps the coordinator at an address until its run is over, waiting for it to start or to come back if need be.
/// </summary>
internal sealed class Worker(string address, string? secret, int threads, Action<string> notice)
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(500);

    /// <summary>After this a worker starts afresh, in case the coordinator died halfway through letting it in.</summary>
    private static readonly TimeSpan Attempt = TimeSpan.FromSeconds(30);

    private readonly ClusterKey key = new(secret);
    private volatile bool isRefused;

    public string Version { get; init; } = Build.Version;

    /// <exception cref="ClusterException">The address is wrong, or the coordinator has another secret or version.</exception>
    public async Task Run(CancellationToken cancellation)
    {
        IPEndPoint endpoint = NetworkAddress.Resolve(address, leastPort: 1);
        key.CheckFor(endpoint, notice);
        Hosts.StopSpinning();
        notice($"Waiting for the coordinator at {address}. Ctrl-C stops.");
        while (!await Serve(endpoint, cancellation))
        {
            await Task.Delay(Retry, cancellation);
        }

        notice("The run is over.");
    }

    /// <summary>False if contact was lost.</summary>
    private async Task<bool> Serve(IPEndPoint endpoint, CancellationToken cancellation)
    {
        // Orleans would let the calls that are under way wait for their timeout.
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        bool hasJoined = false;
        using var session = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IHost host = Hosts.Client(endpoint, key, () => isRefused = true, () => _ = hasJoined && lost.TrySetResult(), MayRetry);
        try
        {
            await host.StartAsync(session.Token).WaitAsync(Attempt, cancellation);
            ICoordinatorGrain coordinator = host.Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(0);
            Guid ticket = await Join(coordinator).WaitAsync(Attempt, cancellation);
            hasJoined = true;
            notice("Joined.");
            Task work = new WorkerSession(coordinator, ticket, notice).Work(threads, session.Token);
            await Task.WhenAny(work, lost.Task);
            await session.CancelAsync();
            await work;
            return true;
        }
        catch (Exception error) when (error is not ClusterException)
        {
            cancellation.ThrowIfCancellationRequested();
            if (isRefused)
            {
                throw new ClusterException(
                    $"The coordinator at {address} has another secret. "
                        + $"Set {ClusterKey.Variable} to the same text on both machines.",
                    error
                );
            }

            if (hasJoined)
            {
                notice("Lost the coordinator. Waiting for it to come back.");
            }

            return false;
        }
        finally
        {
            await session.CancelAsync();
            await Hosts.Stop(host);
        }
    }

    private async Task<Guid> Join(ICoordinatorGrain coordinator)
    {
        string theirs = await coordinator.Greet(Version);
        return theirs == Version
            ? await coordinator.Join(new WorkerInfo(Version, Environment.MachineName, threads, Build.Arithmetic))
            : throw new ClusterException(
                $"The coordinator runs Stockroute {theirs}, and this worker {Version}. Install the same version on both machines."
            );
    }

    private async Task<bool> MayRetry(CancellationToken cancellation)
    {
        await Task.Delay(Retry, cancellation);
        return !isRefused;
    }
}

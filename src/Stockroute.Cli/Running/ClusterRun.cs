using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Stockroute.Cli.Output;
using Stockroute.Cli.Views;
using Stockroute.Cluster;
using Stockroute.Cluster.Hosting;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cli.Running;

/// <summary>A command's cluster, if it asks for one. If it does not, no assembly of the cluster is loaded.</summary>
internal sealed class ClusterRun(CancellationToken cancellation) : IDisposable
{
    private Action? finish;

    public static string? Secret => Environment.GetEnvironmentVariable(ClusterKey.Variable);

    /// <summary>Listens, and waits for the workers.</summary>
    public ICluster? Gather(ClusterRequest? request, int threads) =>
        request is null ? null : ProcessClock.Excluding(() => Start(request, threads));

    public void Dispose() => finish?.Invoke();

    [SuppressMessage(
        "Performance",
        "CA1859",
        Justification = "The concrete type would load the cluster's assembly for every command."
    )]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ICluster Start(ClusterRequest request, int threads)
    {
        var coordinator = Coordinator.Start(request.Address, Secret, threads, StandardError.Interject);
        var dispatcher = coordinator.Dispatcher;
        StandardError.Interject(ClusterView.Listening(coordinator.Endpoint, request.Workers));
        dispatcher.WaitFor(request.Workers, cancellation);
        finish = () =>
        {
            StandardError.Write(ClusterView.Summary(dispatcher, inDetail: CommandRunner.IsDebugging));

            // An interrupted run may be resumed, so its workers wait for that.
            if (!cancellation.IsCancellationRequested)
            {
                dispatcher.Dismiss();
            }

            coordinator.Dispose();
        };
        return dispatcher;
    }
}

using System.Net;
using Microsoft.Extensions.Hosting;
using Stockroute.Cluster.Coordinating;
using Stockroute.Cluster.Hosting;

namespace Stockroute.Cluster;

/// <summary>A dispatcher that workers can reach.</summary>
internal sealed class Coordinator : IDisposable
{
    private readonly IHost host;

    private Coordinator(IHost host, Dispatcher dispatcher, IPEndPoint endpoint)
    {
        this.host = host;
        Dispatcher = dispatcher;
        Endpoint = endpoint;
    }

    public Dispatcher Dispatcher { get; }

    public IPEndPoint Endpoint { get; }

    /// <exception cref="ClusterException">The address cannot be listened on, or needs a secret.</exception>
    public static Coordinator Start(string address, string? secret, int threads, Action<string> notice)
    {
        var key = new ClusterKey(secret);
        IPEndPoint endpoint = NetworkAddress.Resolve(address, leastPort: 0);
        key.CheckFor(endpoint, notice);
        endpoint = NetworkAddress.Claim(endpoint);
        Hosts.StopSpinning();

        // The coordinator's own work blocks threads of the pool, and Orleans must still find some.
        ThreadPool.GetMinThreads(out int least, out int forIo);
        ThreadPool.SetMinThreads(Math.Max(least, threads + Environment.ProcessorCount + 2), forIo);

        // Once is enough: whoever can reach the port could otherwise fill the log.
        var complaint = new Lazy<bool>(() =>
        {
            notice($"A peer without the right {ClusterKey.Variable} was turned away.");
            return true;
        });
        var dispatcher = new Dispatcher(new WorkerTimeouts(), notice);
        IHost host = Hosts.Silo(endpoint, key, dispatcher, () => _ = complaint.Value);
        host.Start();
        return new Coordinator(host, dispatcher, endpoint);
    }

    public void Dispose() => Hosts.Stop(host).GetAwaiter().GetResult();
}

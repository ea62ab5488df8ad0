using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using Stockroute.Cluster.Protocol;

namespace Stockroute.Cluster.Hosting;

/// <summary>
/// Orleans as we use it: the coordinator is the one silo and the workers are its clients, so nothing needs a database.
/// </summary>
internal static class Hosts
{
    private const string ClusterName = "stockroute";

    public static IHost Silo(IPEndPoint address, ClusterKey key, Coordinating.Dispatcher dispatcher, Action refused)
    {
        return Bare().ConfigureServices(services => services.AddSingleton(dispatcher)).UseOrleans(Configure).Build();

        void Configure(ISiloBuilder silo)
        {
            // No other silo ever joins, so the port for silos is any free one on loopback, and is under the same TLS.
            IPEndPoint own = NetworkAddress.Claim(new IPEndPoint(IPAddress.Loopback, 0));
            silo.UseDevelopmentClustering(own)
                .Configure<EndpointOptions>(endpoints =>
                {
                    endpoints.AdvertisedIPAddress = own.Address;
                    endpoints.SiloPort = own.Port;
                    endpoints.GatewayPort = AddressRedirect.Nominal.Port;
                    endpoints.GatewayListeningEndpoint = address;
                })
                .Configure<SiloMessagingOptions>(AllowLargeCalls)
                .UseTls(tls => key.Configure(tls, refused));
        }
    }

    /// <summary>Its start keeps trying for as long as <paramref name="mayRetry"/> says.</summary>
    public static IHost Client(
        IPEndPoint address,
        ClusterKey key,
        Action refused,
        Action lost,
        Func<CancellationToken, Task<bool>> mayRetry
    )
    {
        return Bare().UseOrleansClient(Configure).Build();

        void Configure(IClientBuilder client) =>
            client
                .UseStaticClustering(AddressRedirect.Nominal)
                .ConfigureServices(services => AddressRedirect.AddTo(services, address))
                .UseConnectionRetryFilter((_, cancellation) => mayRetry(cancellation))
                .AddClusterConnectionLostHandler((_, _) => lost())
                .Configure<ClientMessagingOptions>(AllowLargeCalls)
                .UseTls(tls => key.Configure(tls, refused));
    }

    /// <summary>
    /// The cores are full of jobs, so a thread that waits for a message must not spin. This must come before the pool starts.
    /// </summary>
    public static void StopSpinning() => AppContext.SetData("System.Threading.ThreadPool.UnfairSemaphoreSpinLimit", 0);

    /// <summary>Nothing is stored, so there is nothing to wait for.</summary>
    public static async Task Stop(IHost host)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        Task stopping = Task.Run(StopAndDispose, CancellationToken.None);
        await stopping.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task StopAndDispose()
        {
            await host.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        }
    }

    /// <summary>It reads no settings, writes no log, and leaves signals to the command.</summary>
    private static IHostBuilder Bare() =>
        new HostBuilder().ConfigureServices(services =>
            services
                .AddSingleton<IHostLifetime, NoLifetime>()
                .AddSerializer(serializer => serializer.AddAssembly(typeof(ICoordinatorGrain).Assembly))
                .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterName)
        );

    private static void AllowLargeCalls(MessagingOptions messaging)
    {
        messaging.MaxMessageBodySize = 2_000_000_000;
        messaging.ResponseTimeout = TimeSpan.FromMinutes(5);
    }

    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

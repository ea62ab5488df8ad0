using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Stockroute.Cluster.Hosting;

/// <summary>
/// Orleans answers a client only if it dialled the address that the silo advertises, which a coordinator on 0.0.0.0 or
/// behind a forwarded port cannot know. So both ends use one nominal address, and the real one goes to the socket alone.
/// </summary>
internal sealed class AddressRedirect(IConnectionFactory sockets, IPEndPoint real) : IConnectionFactory
{
    /// <summary>Nothing listens on it, and nothing dials it.</summary>
    public static IPEndPoint Nominal { get; } = new(IPAddress.Loopback, 1);

    /// <summary>Wraps the client's own factory, whose key is internal to Orleans.</summary>
    public static void AddTo(IServiceCollection services, IPEndPoint real)
    {
        ServiceDescriptor sockets = services.Single(service => service.ServiceType == typeof(IConnectionFactory));
        services.AddKeyedSingleton<IConnectionFactory>(sockets.ServiceKey, (provider, key) =>
            new AddressRedirect((IConnectionFactory)sockets.KeyedImplementationFactory!(provider, key), real)
        );
    }

    public ValueTask<ConnectionContext> ConnectAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        sockets.ConnectAsync(real, cancellationToken);
}

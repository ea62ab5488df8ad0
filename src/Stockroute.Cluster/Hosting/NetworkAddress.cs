using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Stockroute.Cluster.Hosting;

internal static class NetworkAddress
{
    /// <summary>Of a name with several addresses, both ends take an IPv4 one first.</summary>
    /// <exception cref="ClusterException">It is not HOST:PORT, or the host is unknown.</exception>
    public static IPEndPoint Resolve(string text, int leastPort)
    {
        int colon = text.LastIndexOf(':');
        string host = text[..Math.Max(colon, 0)];
        bool isBare = host.Contains(':') && !(host.StartsWith('[') && host.EndsWith(']'));
        bool hasPort = ushort.TryParse(text.AsSpan(colon + 1), CultureInfo.InvariantCulture, out ushort port);
        if (host == "" || isBare || !hasPort || port < leastPort)
        {
            throw new ClusterException(
                $"'{text}' is not an address. Write HOST:PORT, such as 127.0.0.1:7400 or [::1]:7400, "
                    + $"with a port from {leastPort} to 65535."
            );
        }

        try
        {
            IPAddress[] addresses = IPAddress.TryParse(host, out IPAddress? literal) ? [literal] : Dns.GetHostAddresses(host);
            IPAddress preferred = addresses.OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).First();
            return new IPEndPoint(preferred, port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new ClusterException($"There is no machine named '{host}'.", error);
        }
    }

    /// <summary>The address with a port that is free, if it has port 0. Orleans must be told one.</summary>
    /// <exception cref="ClusterException">It cannot be listened on.</exception>
    public static IPEndPoint Claim(IPEndPoint address)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(address);
            return (IPEndPoint)probe.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            throw new ClusterException(
                $"Cannot listen on {address}: the port may be in use, or the address may not be this machine's.",
                error
            );
        }
    }
}

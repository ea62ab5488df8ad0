using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Stockroute.Cli.Tests.Cluster;

/// <summary>
/// Another address for the coordinator, as a router or a container would give it. It overhears all that passes.
/// </summary>
internal sealed class ForwardedPort : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<string> heard = new();

    public ForwardedPort(string target)
    {
        listener.Start();
        _ = Forward(IPEndPoint.Parse(target));
    }

    public string Address => $"{listener.LocalEndpoint}";

    public string Overheard => string.Concat(heard);

    public void Dispose() => listener.Dispose();

    private async Task Forward(IPEndPoint target)
    {
        while (true)
        {
            using var near = await listener.AcceptTcpClientAsync();
            using var far = new TcpClient { NoDelay = true };
            near.NoDelay = true;
            await far.ConnectAsync(target);
            await Task.WhenAny(Copy(near.GetStream(), far.GetStream()), Copy(far.GetStream(), near.GetStream()));
        }
    }

    private async Task Copy(Stream from, Stream to)
    {
        var buffer = new byte[65_536];
        for (int count; (count = await from.ReadAsync(buffer)) > 0; )
        {
            heard.Enqueue(Encoding.Latin1.GetString(buffer, 0, count));
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}

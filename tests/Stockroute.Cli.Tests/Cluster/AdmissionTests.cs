using System.Globalization;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Stockroute.Cli.Tests.Support;
using Stockroute.Cluster;
using Stockroute.Cluster.Hosting;

namespace Stockroute.Cli.Tests.Cluster;

public sealed class AdmissionTests
{
    private const string Secret = "the right secret";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Only_the_same_secret_and_version_get_in_on_any_port()
    {
        using var machines = new Machines(Secret);
        var coordinator = await machines.Coordinator(workers: 1, "solve", "examples/example2");

        var stranger = await machines.WorkerWith("another secret").Finish();
        var older = await Assert.ThrowsAsync<ClusterException>(() =>
            new Worker(machines.Address, Secret, 1, _ => { }) { Version = "0.0.1" }.Run(Cancellation)
        );

        Assert.Equal(2, stranger.ExitCode);
        Assert.Contains("has another secret", stranger.Error, StringComparison.Ordinal);
        Assert.Contains("this worker 0.0.1", older.Message, StringComparison.Ordinal);
        await coordinator.Says("version 0.0.1 was turned away");

        // These peers take the coordinator on trust, so it is the coordinator that must refuse them.
        int[] ports = OperatingSystem.IsLinux() ? PortsOf(coordinator.Id) : [IPEndPoint.Parse(machines.Address).Port];
        Assert.Contains(IPEndPoint.Parse(machines.Address).Port, ports);
        ClusterKey right = new(Secret),
            wrong = new(null);
        foreach (var port in ports)
        {
            Assert.True(await IsKept(port, right, TimeSpan.FromMilliseconds(500)));
            Assert.False(await IsKept(port, wrong, TimeSpan.FromSeconds(30)));
            Assert.False(await IsKept(port, key: null, TimeSpan.FromSeconds(30)));
        }

        Assert.False(coordinator.HasExited);
    }

    [Theory]
    [InlineData("needs a secret", "solve", "examples/example2", "--listen", "0.0.0.0:0")]
    [InlineData("--workers needs --listen", "solve", "examples/example2", "--workers", "2")]
    [InlineData("Write HOST:PORT", "worker", "--join", "7400")]
    public async Task A_wrong_set_up_says_what_to_do(string advice, params string[] arguments)
    {
        var result = await RunningCommand.Run(arguments);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
    }

    /// <summary>Whether the other end sends anything over TLS, or is still listening after a while.</summary>
    private static async Task<bool> IsKept(int port, ClusterKey? key, TimeSpan timeout)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port, Cancellation);
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "stockroute",
                    ClientCertificates = key is null ? null : [key.Certificate],
                    RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is not null,
                },
                Cancellation
            );
            return await tls.ReadAsync(new byte[1], Cancellation).AsTask().WaitAsync(timeout, Cancellation) > 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException or TimeoutException)
        {
            return error is TimeoutException;
        }
    }

    /// <summary>The TCP ports that a process listens on.</summary>
    private static int[] PortsOf(int process)
    {
        HashSet<string?> own = [.. new DirectoryInfo($"/proc/{process}/fd").GetFileSystemInfos().Select(file => file.LinkTarget)];
        return
        [
            .. Directory
                .GetFiles($"/proc/{process}/net", "tcp*")
                .SelectMany(File.ReadLines)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(cells => cells[3] == "0A" && own.Contains($"socket:[{cells[9]}]"))
                .Select(cells => int.Parse(cells[1][^4..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)),
        ];
    }
}

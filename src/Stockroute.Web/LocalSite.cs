using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Stockroute.Reports.Files;

namespace Stockroute.Web;

/// <summary>Where the page keeps its runs, where it listens (0 for any free port), and the case that it opens with.</summary>
internal sealed record SiteOptions(string Folder, int Port, string? Case = null, string? Encoding = null);

/// <summary>The port cannot be listened on.</summary>
internal sealed class PortException(int port, Exception cause)
    : Exception($"Cannot listen on port {port}, which may be in use. Choose another with --port.", cause);

/// <summary>The page, on Kestrel, on the loopback address alone.</summary>
internal sealed class LocalSite(WebApplication app, IDisposable[] owned) : IAsyncDisposable
{
    public Uri Address => new(app.Urls.Single());

    /// <exception cref="ResultFolderException">The folder cannot be used, or another page is using it.</exception>
    /// <exception cref="PortException">The port is taken.</exception>
    public static async Task<LocalSite> Start(SiteOptions options)
    {
        var owned = new Stack<IDisposable>([Claim(options.Folder)]);
        try
        {
            var cases = new CaseRepository(Path.Combine(options.Folder, "cases"));
            string? first = options.Case is null ? null : (await cases.AddFrom(options.Case, options.Encoding)).Id;
            var queue = new RunQueue(Path.Combine(options.Folder, "runs"), cases);
            owned.Push(queue);
            var routes = new Routes(cases, queue, first);
            owned.Push(routes);
            return new LocalSite(await Listen(options.Port, routes), [.. owned]);
        }
        catch
        {
            Array.ForEach([.. owned], part => part.Dispose());
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await app.StopAsync(timeout.Token);
        await app.DisposeAsync();
        Array.ForEach(owned, part => part.Dispose());
    }

    private static FileStream Claim(string folder)
    {
        ResultFolder.Open(folder, []);
        try
        {
            return new FileStream(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ResultFolderException(
                folder,
                "another 'stockroute serve' may be using it. Choose another with --runs.",
                failure
            );
        }
    }

    private static async Task<WebApplication> Listen(int port, Routes routes)
    {
        // The empty builder reads no settings file or environment variable, so nothing can move it off loopback.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddRoutingCore();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(server =>
            {
                server.AddServerHeader = false;
                server.Limits.MaxRequestBodySize = 64 << 10;
                server.Limits.MaxConcurrentConnections = 256;
                server.Listen(IPAddress.Loopback, port);
            });
        WebApplication app = builder.Build();
        app.Use(RequestGuard.Handle);
        routes.AddTo(app);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new PortException(port, failure);
        }
    }
}

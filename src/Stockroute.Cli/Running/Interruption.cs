using System.Runtime.InteropServices;
using Stockroute.Cli.Output;

namespace Stockroute.Cli.Running;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop, and lets the second end the process.</summary>
internal sealed class Interruption : IDisposable
{
    // Wrappers such as timeout(1) signal both the process and its group, so one request can arrive twice.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource source = new();
    private readonly Lock gate = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private TimeSpan? firstSignal;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
    }

    public CancellationToken Token => source.Token;

    /// <summary>Leaves the token's source alone: it holds nothing, and a handler may still be about to cancel it.</summary>
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        lock (gate)
        {
            var now = ProcessClock.Elapsed;
            firstSignal ??= now;
            context.Cancel = now - firstSignal < Echo;
        }

        source.Cancel();
    }
}

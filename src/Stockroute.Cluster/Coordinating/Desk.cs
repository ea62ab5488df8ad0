using Orleans.Concurrency;

namespace Stockroute.Cluster.Coordinating;

/// <summary>The one grain. Its calls leave its scheduler at once, so that one worker's large call does not hold up the others.</summary>
[Reentrant]
internal sealed class Desk(Dispatcher dispatcher) : IDesk
{
    public Task<string> Greet(string version) => Task.FromResult(dispatcher.Greet(version));

    public Task<Guid> Join(Introduction worker) => Task.FromResult(dispatcher.Join(worker));

    public Task<Order?> Exchange(Guid ticket, Receipt? receipt) => Task.Run(() => dispatcher.Exchange(ticket, receipt));

    public Task<Parcel[]> Fetch(Guid ticket, long[] attachments) => Task.Run(() => dispatcher.Fetch(ticket, attachments));

    public Task<News> Pulse(Guid ticket) => Task.Run(() => dispatcher.Pulse(ticket));

    public Task Leave(Guid ticket) => Task.Run(() => dispatcher.Leave(ticket));
}

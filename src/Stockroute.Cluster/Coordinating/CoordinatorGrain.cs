using Orleans.Concurrency;
using Stockroute.Cluster.Protocol;

namespace Stockroute.Cluster.Coordinating;

/// <summary>
/// The one grain. Its calls leave its scheduler at once, so that one worker's large call does not hold up the others.
/// </summary>
[Reentrant]
internal sealed class CoordinatorGrain(Dispatcher dispatcher) : ICoordinatorGrain
{
    public Task<string> Greet(string version) => Task.FromResult(dispatcher.Greet(version));

    public Task<Guid> Join(WorkerInfo worker) => Task.FromResult(dispatcher.Join(worker));

    public Task<Assignment?> Exchange(Guid ticket, AssignmentResult? result) =>
        Task.Run(() => dispatcher.Exchange(ticket, result));

    public Task<Payload[]> Fetch(Guid ticket, long[] attachments) => Task.Run(() => dispatcher.Fetch(ticket, attachments));

    public Task<HeartbeatReply> Heartbeat(Guid ticket) => Task.Run(() => dispatcher.Heartbeat(ticket));

    public Task Leave(Guid ticket) => Task.Run(() => dispatcher.Leave(ticket));
}

namespace Stockroute.Cluster.Protocol;

/// <summary>All that a worker can ask of the coordinator. A ticket that is not known, as after a restart, throws.</summary>
[Alias("desk")] // Released workers greet it by this name.
internal interface ICoordinatorGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Answers with the coordinator's version. This call must never change, since it is how versions tell each other apart.
    /// </summary>
    [Alias("greet")]
    Task<string> Greet(string version);

    [Alias("join")]
    Task<Guid> Join(WorkerInfo worker);

    /// <summary>Hands in one assignment's result, if any, and waits a little for the next assignment.</summary>
    [Alias("exchange")]
    Task<Assignment?> Exchange(Guid ticket, AssignmentResult? result);

    /// <summary>The first few of some attachments; none if the first no longer exists.</summary>
    [Alias("fetch")]
    Task<Payload[]> Fetch(Guid ticket, long[] attachments);

    /// <summary>Shows that the worker is alive, and waits a little in case the run ends.</summary>
    [Alias("heartbeat")]
    Task<HeartbeatReply> Heartbeat(Guid ticket);

    [Alias("leave")]
    Task Leave(Guid ticket);
}

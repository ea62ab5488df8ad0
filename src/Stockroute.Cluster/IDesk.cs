namespace Stockroute.Cluster;

/// <summary>All that a worker can ask of the coordinator. A ticket that is not known, as after a restart, throws.</summary>
[Alias("desk")]
internal interface IDesk : IGrainWithIntegerKey
{
    /// <summary>Answers with the coordinator's version. This call must never change, since it is how versions tell each other apart.</summary>
    [Alias("greet")]
    Task<string> Greet(string version);

    [Alias("join")]
    Task<Guid> Join(Introduction worker);

    /// <summary>Hands in one order, if any, and waits a little for the next.</summary>
    [Alias("exchange")]
    Task<Order?> Exchange(Guid ticket, Receipt? receipt);

    /// <summary>The first few of some attachments; none if the first no longer exists.</summary>
    [Alias("fetch")]
    Task<Parcel[]> Fetch(Guid ticket, long[] attachments);

    /// <summary>Shows that the worker is alive, and waits a little for news.</summary>
    [Alias("pulse")]
    Task<News> Pulse(Guid ticket);

    [Alias("leave")]
    Task Leave(Guid ticket);
}

/// <summary>Machines with different arithmetic may round differently.</summary>
[GenerateSerializer, Immutable, Alias("introduction")]
internal sealed record Introduction(string Version, string Machine, int Threads, string Arithmetic);

/// <summary>What a <see cref="Sddp.Jobs.JobWriter"/> wrote, and the numbers of its attachments.</summary>
[GenerateSerializer, Immutable, Alias("parcel")]
internal sealed record Parcel(byte[] Bytes, long[] Attachments);

/// <summary>Some jobs of one kind. The division changes whenever work is shared out among other workers than before.</summary>
[GenerateSerializer, Immutable, Alias("order")]
internal sealed record Order(long Lease, string Kind, int Count, Parcel Jobs, int Division);

/// <summary>The results are null if the worker failed at any of the jobs.</summary>
[GenerateSerializer, Immutable, Alias("receipt")]
internal sealed record Receipt(long Lease, byte[]? Results, string? Failure, TimeSpan Spent);

/// <summary>The attachments to forget, the leases to abandon, and whether the run is over.</summary>
[GenerateSerializer, Immutable, Alias("news")]
internal sealed record News(long[] Released, long[] Unwanted, bool IsOver);

using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Protocol;

/// <summary>Machines with different arithmetic may round differently.</summary>
[GenerateSerializer, Immutable, Alias("worker")]
internal sealed record WorkerInfo(string Version, string Machine, int Threads, string Arithmetic);

/// <summary>What a <see cref="JobWriter"/> wrote, and the numbers of its attachments.</summary>
[GenerateSerializer, Immutable, Alias("payload")]
internal sealed record Payload(byte[] Bytes, long[] Attachments);

/// <summary>Some jobs of one kind. The division changes whenever work is shared out among other workers than before.</summary>
[GenerateSerializer, Immutable, Alias("assignment")]
internal sealed record Assignment(long Lease, string Kind, int Count, Payload Jobs, int Division);

/// <summary>The results are null if the worker failed at any of the jobs.</summary>
[GenerateSerializer, Immutable, Alias("result")]
internal sealed record AssignmentResult(long Lease, byte[]? Results, string? Failure, TimeSpan Spent);

/// <summary>The attachments to forget, the leases to abandon, and whether the run is over.</summary>
[GenerateSerializer, Immutable, Alias("heartbeat-reply")]
internal sealed record HeartbeatReply(long[] Released, long[] Unwanted, bool IsOver);

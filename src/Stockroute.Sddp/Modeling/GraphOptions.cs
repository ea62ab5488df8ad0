using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Modeling;

/// <summary>A solve ends at whichever of the gap and the limits it reaches first.</summary>
public sealed record GraphOptions
{
    /// <summary>
    /// A fraction. Without one, the solve aims for 0.0001 or less, and settles when it stalls or after 10 minutes.
    /// </summary>
    public double? Gap { get; init; }

    /// <summary>Counted from the start of the solve.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most iterations.</summary>
    public int? Iterations { get; init; }

    /// <summary>The result does not depend on it, unless a time limit cuts the solve short.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Seeds the paths that are sampled.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Solves the whole scenario tree as one problem, instead of by SDDP.</summary>
    public bool WholeTree { get; init; }

    internal ICluster? Cluster { get; init; }
}

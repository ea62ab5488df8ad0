using Stockroute.Policies;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Solving;

internal enum MethodKind
{
    Auto,
    Sddp,
    Exact,

    /// <summary>Alone, even where another method would do better. Users cannot ask for it: it is there to be tested.</summary>
    Lagrangian,

    /// <summary>The same for the echelon method.</summary>
    Echelons,
}

/// <summary>What a solve is asked for: the options that users set, and what a command or a study adds.</summary>
internal sealed record SolveRequest
{
    public double? Gap { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    public int? Iterations { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public long Seed { get; init; } = 1;

    public MethodKind Method { get; init; }

    /// <summary>Time spent before the solve, reading the case for instance, that counts towards its limit and its log.</summary>
    public TimeSpan TimeSpent { get; init; }

    /// <summary>Whether to keep the decisions of the last evaluation, and describe them.</summary>
    public bool WithOutlook { get; init; }

    /// <summary>Whether the policy must decide outside the scenario tree too, which the exact method's alone cannot.</summary>
    public bool WithGeneralPolicy { get; init; }

    /// <summary>A study makes many solves, so without a gap each aims only as low as the size of the case makes quick.</summary>
    public bool IsOneOfMany { get; init; }

    public ICluster? Cluster { get; init; }

    /// <summary>A policy for the same case, to go on from.</summary>
    public Policy? Resume { get; init; }

    /// <summary>Called with the latest policy every few seconds of a long run.</summary>
    public Action<Policy>? Checkpoint { get; init; }
}

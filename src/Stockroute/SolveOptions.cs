using Stockroute.Policies;

namespace Stockroute;

internal enum SolveMethod
{
    /// <summary>SDDP with every speed-up that applies.</summary>
    Auto,

    /// <summary>Joint cuts alone.</summary>
    Sddp,

    /// <summary>The whole scenario tree as one problem.</summary>
    Exact,
}

internal sealed record SolveOptions
{
    /// <summary>A fraction. Without one, the solve aims for 0.0001 and settles when it stalls or after 10 minutes.</summary>
    public double? Gap { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Time spent before the solve, reading the case for instance, that counts towards its limit and its log.</summary>
    public TimeSpan TimeSpent { get; init; }

    public int? Iterations { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Seeds the paths that are sampled. The case's own seed draws its distributions.</summary>
    public long Seed { get; init; } = 1;

    public SolveMethod Method { get; init; } = SolveMethod.Auto;

    /// <summary>Uses price decomposition alone, even where joint cuts would do better. It is there to be tested.</summary>
    public bool PricesOnly { get; init; }

    /// <summary>Whether to keep the decisions of the last evaluation, and describe them.</summary>
    public bool WithOutlook { get; init; }

    /// <summary>Whether the policy must decide outside the scenario tree too, which the exact method's does not by itself.</summary>
    public bool WithGeneralPolicy { get; init; }

    /// <summary>A study makes many solves, so without a gap each aims only as low as the size of the case makes quick.</summary>
    public bool IsOneOfMany { get; init; }

    /// <summary>A policy for the same case, to go on from.</summary>
    public Policy? Resume { get; init; }

    /// <summary>Called with the latest policy every few seconds of a long run.</summary>
    public Action<Policy>? Checkpoint { get; init; }
}

using Stockroute.Policies;
using Stockroute.Sddp.Jobs;

namespace Stockroute;

/// <summary>How a case is solved.</summary>
public enum SolveMethod
{
    /// <summary>The methods that suit the case, in turn.</summary>
    Auto,

    /// <summary>Joint cuts alone.</summary>
    Sddp,

    /// <summary>The whole scenario tree as one problem.</summary>
    Exact,
}

/// <summary>A solve ends at whichever of the gap and the limits it reaches first.</summary>
public sealed record SolveOptions
{
    /// <summary>A fraction. Without one, the solve aims for 0.0001 and settles when it stalls or after 10 minutes.</summary>
    public double? Gap { get; init; }

    /// <summary>Counted from the start of the solve.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Time spent before the solve, reading the case for instance, that counts towards its limit and its log.</summary>
    internal TimeSpan TimeSpent { get; init; }

    /// <summary>The most iterations.</summary>
    public int? Iterations { get; init; }

    /// <summary>The result does not depend on it, unless a time limit cuts the solve short.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Seeds the paths that are sampled. The case's own seed draws its distributions.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The default suits any case.</summary>
    public SolveMethod Method { get; init; } = SolveMethod.Auto;

    /// <summary>Uses price decomposition alone, even where joint cuts would do better. It is there to be tested.</summary>
    internal bool PricesOnly { get; init; }

    /// <summary>The same for the echelon method.</summary>
    internal bool EchelonsOnly { get; init; }

    /// <summary>Whether to keep the decisions of the last evaluation, and describe them.</summary>
    internal bool WithOutlook { get; init; }

    /// <summary>Whether the policy must decide outside the scenario tree too, which the exact method's does not by itself.</summary>
    internal bool WithGeneralPolicy { get; init; }

    /// <summary>A study makes many solves, so without a gap each aims only as low as the size of the case makes quick.</summary>
    internal bool IsOneOfMany { get; init; }

    internal ICluster? Cluster { get; init; }

    /// <summary>A policy for the same case, to go on from.</summary>
    internal Policy? Resume { get; init; }

    /// <summary>Called with the latest policy every few seconds of a long run.</summary>
    internal Action<Policy>? Checkpoint { get; init; }
}

using Stockroute.Solving;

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

    /// <summary>The most iterations.</summary>
    public int? Iterations { get; init; }

    /// <summary>The result does not depend on it, unless a time limit cuts the solve short.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Seeds the paths that are sampled. The case's own seed draws its distributions.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The default suits any case.</summary>
    public SolveMethod Method { get; init; } = SolveMethod.Auto;

    internal SolveRequest ToRequest() =>
        new()
        {
            Gap = Gap,
            TimeLimit = TimeLimit,
            Iterations = Iterations,
            Threads = Threads,
            Seed = Seed,
            Method = Method switch
            {
                SolveMethod.Sddp => MethodKind.Sddp,
                SolveMethod.Exact => MethodKind.Exact,
                _ => MethodKind.Auto,
            },
            WithGeneralPolicy = true,
        };
}

using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Sddp.Training;

internal sealed record TrainingOptions
{
    public required double Gap { get; init; }

    /// <summary>Whether to stop short of the gap once progress is very slow.</summary>
    public bool MaySettle { get; init; }

    /// <summary>Counted from the start of training; the last evaluation is fitted inside it.</summary>
    public TimeSpan? TimeLimit { get; init; }

    public int? Iterations { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ICluster? Cluster { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Whether the last evaluation keeps its decisions, for a report.</summary>
    public bool KeepDecisions { get; init; }

    /// <summary>From an earlier run. It is kept unless a better one is found.</summary>
    public IPolicy? SavedPolicy { get; init; }

    /// <summary>For options that come from a caller's code.</summary>
    public static void Check(double? gap, int? iterations, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(gap ?? 0, 0, nameof(gap));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(gap ?? 0, 1, nameof(gap));
        ArgumentOutOfRangeException.ThrowIfLessThan(iterations ?? 1, 1, nameof(iterations));
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
    }
}

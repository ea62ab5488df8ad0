using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Evaluation;

/// <summary>A policy that can also decide what training never saw, and can be saved.</summary>
internal interface IGeneralPolicy : IPolicy
{
    /// <summary>Whether it tells apart outcomes that lead to the same node of the lattice.</summary>
    bool Remembers { get; }

    /// <summary>
    /// The value of every column, or null if no decision is feasible. In a situation that a rollout meets, it is the rollout's.
    /// </summary>
    double[]? Decide(Situation situation, CancellationToken cancellation);

    void Write(PolicyWriter writer);
}

/// <summary>A stage as it really turned out.</summary>
/// <param name="History">
/// For each stage up to this one, the outcome that was most like it; -1 for an earlier one that is not known.
/// </param>
/// <param name="Data">The stage's own structure, with any numbers.</param>
/// <param name="State">By incoming state.</param>
/// <param name="Offset">By outgoing state: what will be added to it from outside the stage.</param>
internal sealed record Situation(IReadOnlyList<int> History, StageData Data, double[] State, double[]? Offset = null)
{
    /// <summary>Whether to give no decision sooner than one that could leave a later stage without any.</summary>
    public bool MustGuard { get; init; }

    public int Stage => History.Count - 1;

    public int Outcome => History[^1];
}

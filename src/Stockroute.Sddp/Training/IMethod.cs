using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Training;

/// <summary>A way to improve a lower bound on cost, and a policy, step by step.</summary>
internal interface IMethod
{
    Lattice Lattice { get; }

    RiskMeasure Risk { get; }

    /// <summary>Minus infinity until there is one.</summary>
    double Bound { get; }

    /// <summary>Later steps leave it as it is. Null until there is one.</summary>
    IGeneralPolicy? Policy { get; }

    /// <summary>A typical quantity times a typical unit cost.</summary>
    double TypicalCost { get; }

    /// <summary>The work of one decision, in about microseconds. It is a count and not a timing, so that runs repeat.</summary>
    double WorkPerDecision { get; }

    /// <summary>An evaluation of its policy takes at least this many paths.</summary>
    int WantedPaths => 0;

    /// <summary>Counts the methods that have handed over to another.</summary>
    int Phase => 0;

    /// <summary>Takes a step towards a policy whose expected cost is within <paramref name="allowance"/> of the bound.</summary>
    Step Improve(double allowance, Workers workers);

    /// <summary>Hears of an evaluation that missed the target, to learn from its worst paths.</summary>
    void Review(PolicyEvaluation evaluation);

    /// <summary>After a first step that was cut short, makes a policy of what there is, if that can be done quickly.</summary>
    void MakeAnyPolicy(Workers workers) { }
}

/// <summary>What a step of a method found.</summary>
/// <param name="Changed">Whether it learnt anything.</param>
/// <param name="Work">In the units of <see cref="IMethod.WorkPerDecision"/>.</param>
/// <param name="Forward">The paths that it followed, if they are a fair sample or the whole tree.</param>
/// <param name="IsReady">It has no paths to judge by, but has done what it can before an evaluation.</param>
/// <param name="IsLast">It has nothing left to try.</param>
internal sealed record Step(bool Changed, double Work, ForwardPass? Forward, bool IsReady = false, bool IsLast = false);

/// <summary>The policy as it stood before a step, what it did, and the sum of the residuals on the path to each leaf.</summary>
internal sealed record ForwardPass(IPolicy Policy, Rollout Rollout, double[] Residuals, TimeSpan Duration);

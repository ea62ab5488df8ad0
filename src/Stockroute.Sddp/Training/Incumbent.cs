using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Training;

/// <summary>
/// Keeps the best policy so far. Where two intervals leave that in doubt, both policies follow the same paths.
/// Taking whichever of two separate samples happened to cost less would pick the wrong one as often, and flatter it.
/// </summary>
/// <param name="evaluator">Follows the paths.</param>
/// <param name="risk">By which policies are compared.</param>
/// <param name="saved">A policy from an earlier run, which the first one to be evaluated must beat.</param>
internal sealed class Incumbent(Evaluator evaluator, RiskMeasure risk, IPolicy? saved)
{
    public PolicyEvaluation? Best { get; set; }

    /// <summary>The <see cref="IMethod.Phase"/> that made it; -1 for the saved policy.</summary>
    public int Phase { get; private set; } = -1;

    public IPolicy? Policy => Best?.Policy ?? saved;

    public void Consider(PolicyEvaluation challenger, int phase, Workers workers)
    {
        if (challenger.ExpectedCost is null || IsClearlyWorse(challenger, workers))
        {
            return;
        }

        if (Policy is IPolicy holder && holder != challenger.Policy && IsInDoubt(challenger, phase))
        {
            // A method's own policies are much alike, so a few common paths tell them apart.
            // A far larger sample is worth repeating whole.
            PolicyEvaluation common = phase == Phase && challenger.Paths < 2 * Best!.Paths ? FirstPaths(challenger) : challenger;
            PolicyEvaluation? rival = evaluator.Repeat(holder, common, workers);
            if (rival is null ? Best is not null : rival.ExpectedCost is not null && Excess(rival, common) < 0)
            {
                Best = rival is not null && common == challenger ? rival : Best;
                return;
            }
        }

        Best = challenger;
        Phase = phase;
    }

    private PolicyEvaluation FirstPaths(PolicyEvaluation sample) =>
        sample.Rollouts.Count > 1 ? new(sample.Policy, [sample.Rollouts[0]], risk) : sample;

    private static double[] Totals(PolicyEvaluation sample, bool adjusted)
    {
        double[] ByLeaf(Rollout rollout) => adjusted ? rollout.AdjustedCosts() : rollout.Tree.SumAlongPaths(rollout.Costs);
        return [.. sample.Rollouts.SelectMany(rollout => rollout.Tree.ByPath(ByLeaf(rollout)))];
    }

    private bool IsClearlyWorse(PolicyEvaluation challenger, Workers workers)
    {
        bool isCutShort = workers.Cancellation.IsCancellationRequested && !challenger.IsExact && challenger.Paths < Best?.Paths;
        return challenger.Objective?.Lower > Best?.Objective?.Upper
            || (isCutShort && challenger.Objective?.Upper > Best?.Objective?.Upper);
    }

    /// <summary>A method's next policy is taken to be better unless it seems worse.</summary>
    private bool IsInDoubt(PolicyEvaluation challenger, int phase) =>
        !(challenger.Objective?.Upper <= Best?.Objective?.Lower)
        && (phase != Phase || challenger.Objective?.Mean > Best?.Objective?.Mean);

    /// <summary>How much more the first costs than the second, on the same paths.</summary>
    private double Excess(PolicyEvaluation first, PolicyEvaluation second)
    {
        if (first.IsExact)
        {
            return first.Objective!.Value.Mean - second.Objective!.Value.Mean;
        }

        if (!risk.IsNeutral)
        {
            // Paths cannot show a nested measure, and the same measure of their totals is the nearest thing to it.
            double[] even = [.. Enumerable.Repeat(1.0 / first.Paths, first.Paths)];
            return risk.Of(even, Totals(first, adjusted: false)) - risk.Of(even, Totals(second, adjusted: false));
        }

        Estimate Difference(bool adjusted) =>
            Estimate.Of([.. Totals(first, adjusted).Zip(Totals(second, adjusted), (a, b) => a - b)]);
        return new[] { Difference(adjusted: true), Difference(adjusted: false) }.MinBy(difference => difference.HalfWidth).Mean;
    }
}

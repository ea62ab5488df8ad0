using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Simulation;

namespace Stockroute.Solving;

/// <summary>
/// Restates the figures of a case that continues for its horizon alone. The bound is the policy's profit there, plus all that any
/// policy could gain over it, in the horizon and after.
/// </summary>
internal static class HorizonFigures
{
    /// <summary>A risk-adjusted bound cannot be split so, and is left out.</summary>
    public static List<SolveProgress> Of(TrainedCase trained, FreshProfit? fresh)
    {
        SolveProgress whole = trained.Log[^1];
        Estimate? cost = trained.Rollouts is { } rollouts
            ? new PolicyEvaluation(trained.Result.Evaluation!.Policy, rollouts, RiskMeasure.Expectation).ExpectedCost
            : null;
        Figure? own = fresh?.InHorizon ?? (cost is Estimate known ? new Figure(-known.Mean + 0.0, known.HalfWidth) : null);
        double? later = whole.ExpectedProfit - own?.Mean;
        bool isNeutral = trained.Model.Risk.IsNeutral;
        SolveProgress Shift(SolveProgress entry)
        {
            double? bound = isNeutral ? entry.ProfitBound - later : null;
            double? shortfall = entry.Gap * (entry.ProfitBound is double all ? Math.Abs(all) : null);
            double? gap =
                !isNeutral || shortfall == 0 ? entry.Gap
                : bound is double size and not 0 ? shortfall / Math.Abs(size)
                : null;
            return entry with { ProfitBound = bound, ExpectedProfit = entry.ExpectedProfit - later, Gap = gap };
        }

        return
        [
            .. trained.Log.SkipLast(1).Select(Shift),
            Shift(whole) with
            {
                ExpectedProfit = own?.Mean,
                ExpectedProfitError = own?.Error,
            },
        ];
    }
}

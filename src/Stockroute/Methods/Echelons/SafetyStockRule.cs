using Stockroute.Model;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Echelons;

internal sealed record TunedRule(IGeneralPolicy Decider, PolicyParameters Parameters);

/// <summary>
/// What a good planner does without us. Each echelon is ordered up to its level in the plan on means, which is the forecast over
/// its lead time and anything built ahead, plus a factor times the standard deviation of that demand. Each tier has its own
/// factor.
/// </summary>
internal static class SafetyStockRule
{
    /// <summary>In about microseconds.</summary>
    private const double TuningWork = 12e6;

    /// <summary>About 93% service at every tier.</summary>
    public static PolicyParameters Usual { get; } = PolicyParameters.With(1.5);

    /// <summary>It is tuned unless it is given its parameters. Null if there is no plan on means.</summary>
    public static TunedRule? Of(CaseModel model, PolicyParameters? parameters, long seed, Workers workers)
    {
        if (MeanPlan.Of(model, workers) is not MeanPlan means)
        {
            return null;
        }

        EchelonPolicies rules = means.PoliciesOf(means.Plan, workers);
        if (parameters is null)
        {
            PolicyTuning tuning = Tuning(rules, model, seed);
            while (!tuning.IsDone)
            {
                tuning.Advance(workers);
            }

            parameters = tuning.Best;
        }

        return new TunedRule(rules.With(parameters), parameters);
    }

    public static PolicyTuning Tuning(IPolicyFamily rules, CaseModel model, long seed)
    {
        int[][] tiers = rules.Tiers.Length > 1 ? [.. rules.Tiers.Select(tier => new[] { tier })] : [];
        Direction[] directions =
        [
            ParameterSearch.Safety(rules.Tiers, 0.5),
            .. tiers.Select(tier => ParameterSearch.Safety(tier, 0.4)),
            ParameterSearch.Safety(rules.Tiers, 0.2),
            .. tiers.Select(tier => ParameterSearch.Safety(tier, 0.2)),
        ];
        return new PolicyTuning(rules, Usual, directions, model.Lattice, TuningWork, new SplitMix(seed, stream: 4));
    }
}

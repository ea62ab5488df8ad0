using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

internal enum StrategyKind
{
    Policy,
    MeanPlan,
    RollingPlan,
    PerfectForesight,
    SafetyStock,
}

/// <summary>How a strategy did, and how much more the policy earned than it on the same paths.</summary>
internal sealed record ComparisonRow(StrategyKind Strategy, Performance Performance, Figure? Advantage);

/// <summary>Sets a policy beside what a planner would do without one, and beside what nobody can do.</summary>
internal static class Comparison
{
    /// <summary>Trains a policy unless it is given one. Empty if it was cancelled too early.</summary>
    public static IReadOnlyList<ComparisonRow> Run(Study study, Policy? policy, PathOptions asked)
    {
        policy ??= study.Train(study.Case, "training") is TrainedCase trained ? Study.PolicyOf(trained) : null;
        if (policy is null)
        {
            return [];
        }

        // A linear plan would break a planner's rules, so it is no fair baseline where there are any.
        bool hasPlans = !policy.Model.HasRules;

        // The rolling plan solves half a season, on average, in every period.
        double columns = policy.Model.PathColumns * (4 + (hasPlans ? policy.Model.Periods.Length / 2.0 : 0));
        PathSet paths = study.Paths(policy.Model, asked, Simulator.UsualPaths(columns, fewest: 16));
        var strategies = new StrategySet(policy, policy.Model, hasPlans, study.TuneSafetyStock(policy.Model));
        Performance[] all = study.Simulate(strategies, paths, "comparing") ?? [];
        Figure AdvantageOver(Performance other) => Scorecard.AdvantageOf(other.Kind, all[0].Paths, other.Paths);
        StrategyKind KindOf(int index) => hasPlans || index == 0 ? (StrategyKind)index : StrategyKind.SafetyStock;
        return [.. all.Select((own, index) => new ComparisonRow(KindOf(index), own, index == 0 ? null : AdvantageOver(own)))];
    }

    /// <summary>
    /// The best that a planner could do without the policy. Failed paths are not charged for, so fewer of them come first.
    /// </summary>
    public static ComparisonRow? BestBaseline(IReadOnlyList<ComparisonRow> rows) =>
        rows.Where(row => row.Strategy is not (StrategyKind.Policy or StrategyKind.PerfectForesight))
            .OrderBy(row => Math.Max(row.Performance.FailedPaths, rows[0].Performance.FailedPaths))
            .ThenBy(row => row.Advantage!.Value.Mean)
            .FirstOrDefault();
}

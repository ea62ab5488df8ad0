using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Running;

/// <summary>Decides a period in two steps: its commitments from the state alone, and the rest from what it brought.</summary>
internal static class StagedDecision
{
    /// <summary>The situation is the state and the period as they would be posed whole.</summary>
    public static PeriodAction Make(
        Policy policy,
        NetworkState state,
        RealizedPeriod seen,
        Situation whole,
        CancellationToken cancellation
    )
    {
        Staging staging = policy.Model.Staging!;
        var runner = new PolicyRunner(policy.OnStages);
        int period = state.Period;
        int[] history = [0, .. state.History];
        int before = Math.Max(0, history[^1]);
        Holding InStages(Holding holding) => holding with { Due = staging.StageAt(holding.Due, holding.Site) };
        var ahead = new CommitmentStage(staging.Stages, period, before);
        var opening = new NetworkState(period, ahead.Take(state.Holdings.Select(InStages)), history[..^1]);

        var first = new StatePlacement(staging.Stages, period);
        PeriodAction committed = runner.Decide(first.Pose(opening, before, ahead.Data), cancellation);

        NetworkState between = first.After(opening, before, committed.Levels);
        var data = staging.Stages.Periods[period + 1].DataFor(staging.ConditionsAfter(period, seen.Outcome, seen.Conditions));
        PeriodAction responded = runner.Decide(
            new StatePlacement(staging.Stages, period + 1).Pose(between, seen.Outcome, data),
            cancellation
        );
        return Join(staging, period, whole, committed, responded);
    }

    /// <summary>A breach belongs to the stage that has its site.</summary>
    public static PeriodAction Join(Staging staging, int period, Situation whole, PeriodAction committed, PeriodAction responded)
    {
        double[] levels = staging.LevelsOf(period, whole.State, whole.Data, committed.Levels, responded.Levels);
        IEnumerable<Breach> Own(PeriodAction action, int stage) =>
            action.Breaches.Where(breach => staging.StageAt(period, breach.Site) == stage);
        return new PeriodAction(levels, whole.Data.CostOf(levels), [.. Own(committed, period), .. Own(responded, period + 1)]);
    }
}

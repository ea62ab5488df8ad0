using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Running;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Simulation;

/// <summary>Follows a policy, on paths whose outcomes are numbered by <paramref name="source"/>.</summary>
internal sealed class PolicyStrategy(Policy policy, CaseModel source) : IStrategy
{
    private readonly PolicyRunner runner = new(policy);

    private CaseModel Model => policy.Model;

    public static IStrategy Of(Policy policy, CaseModel source) =>
        policy.Model.Staging is null
            ? new PolicyStrategy(policy, source)
            : new StagedStrategy(new PolicyStrategy(policy.OnStages, policy.Model.Stages), policy.Model, source);

    public IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation)
    {
        double[] state = [];
        var history = new List<int>();
        foreach ((int index, RealizedPeriod seen) in path.Periods.Index())
        {
            PeriodModel period = Model.Periods[index];
            history.Add(OutcomeLike(index, seen));
            PeriodAction action = runner.Decide(new Situation(history, period.DataFor(seen.Conditions), state), cancellation);
            state = period.StateAfter(action.Levels);
            yield return action;
        }
    }

    /// <summary>The scenario is known. Which of its draws is nearest matters only to a policy that remembers.</summary>
    private int OutcomeLike(int period, RealizedPeriod seen)
    {
        int draws = Model.Timeline.DrawsOf(period);
        int first = seen.Outcome / source.Timeline.DrawsOf(period) * draws;
        int same = first + (seen.Outcome % source.Timeline.DrawsOf(period) % draws);
        Conditions own = Model.Timeline.ConditionsOf(period, same);
        if (draws == 1 || !policy.Decider.Remembers || ReferenceEquals(own, seen.Conditions))
        {
            return same;
        }

        ObservedValue[] differences = [.. NearestOutcome.Differences(Model.Case, seen.Conditions, own)];
        return NearestOutcome.Among(Model, period, Enumerable.Range(first, draws), differences);
    }
}

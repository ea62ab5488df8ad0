using Stockroute.Running;

namespace Stockroute.Simulation;

/// <summary>Knows the whole path from the start. No policy can do as well, so it shows what uncertainty costs.</summary>
internal sealed class PerfectForesight(DeterministicPlans plans) : IStrategy
{
    public IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation)
    {
        SoftProgram plan = plans.Solve(0, [], path.Periods.Select(seen => seen.Conditions), cancellation);
        return Enumerable.Range(0, path.Periods.Count).Select(plan.ActionIn);
    }
}

/// <summary>
/// In each period, plans the rest of the season on mean values from the real state, and takes that plan's first step.
/// </summary>
internal sealed class RollingPlan(DeterministicPlans plans) : IStrategy
{
    public IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation)
    {
        double[] state = [];
        foreach ((int period, RealizedPeriod seen) in path.Periods.Index())
        {
            PeriodAction action = plans.OnMeans(period, state, seen, cancellation).ActionIn(0);
            state = plans.Model.Periods[period].StateAfter(action.Levels);
            yield return action;
        }
    }
}

using Stockroute.Model;
using Stockroute.Running;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Simulation;

/// <summary>
/// Runs a strategy that was made for a case's stages through its periods, whose outcomes are numbered by <paramref
/// name="source"/>.
/// </summary>
internal sealed class StagedStrategy(IStrategy onStages, CaseModel model, CaseModel source) : IStrategy
{
    public IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation)
    {
        Staging staging = model.Staging!;
        RealizedPeriod InStages(RealizedPeriod seen, int period)
        {
            int draws = model.Timeline.DrawsOf(period);
            (int scenario, int draw) = Math.DivRem(seen.Outcome, source.Timeline.DrawsOf(period));
            int outcome = (scenario * draws) + (draw % draws);
            return new RealizedPeriod(staging.ConditionsAfter(period, outcome, seen.Conditions), outcome);
        }

        var start = new RealizedPeriod(staging.Stages.Timeline.ConditionsOf(0, 0), 0);
        double[] state = [];
        PeriodAction? committed = null;
        foreach (
            (int stage, PeriodAction action) in onStages
                .Run(path with { Periods = [start, .. path.Periods.Select(InStages)] }, cancellation)
                .Index()
        )
        {
            if (committed is not null)
            {
                PeriodModel period = model.Periods[stage - 1];
                var whole = new Situation([], period.DataFor(path.Periods[stage - 1].Conditions), state);
                PeriodAction joined = StagedDecision.Join(staging, stage - 1, whole, committed, action);
                state = period.StateAfter(joined.Levels);
                yield return joined;
            }

            committed = action;
        }
    }
}

using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Analysis;

/// <summary>What a policy did in one period on some of its paths.</summary>
internal sealed record WeightedDecision(Conditions Conditions, double[] Levels, double Weight)
{
    public static List<WeightedDecision> AllIn(CaseModel model, int period, IEnumerable<Rollout> rollouts)
    {
        var reader = new PeriodReader(model.Case, model.Periods[period]);
        var decisions = new List<WeightedDecision>();
        foreach (Rollout rollout in rollouts)
        {
            foreach ((int position, Vertex vertex) in rollout.Tree.Levels[period].Index())
            {
                if (rollout.Decisions?[period][position] is double[] levels)
                {
                    Conditions conditions = model.Timeline.ConditionsOf(period, vertex.Outcome);
                    decisions.Add(new WeightedDecision(conditions, reader.Clean(levels), vertex.Weight));
                }
            }
        }

        return decisions;
    }

    public double Level(int column) => column < 0 ? 0 : Levels[column];
}

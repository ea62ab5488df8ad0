using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;

namespace Stockroute.Analysis;

/// <summary>Restates what a policy did, stage by stage, as what happened in a case's first periods.</summary>
internal static class PeriodRollout
{
    /// <summary>The rollout must have its decisions.</summary>
    public static Rollout Of(CaseModel model, Rollout staged, int periods)
    {
        int first = model.Stages.Case.FirstStage;
        if (first == 0 && periods == staged.Tree.Levels.Length)
        {
            return staged;
        }

        var rollout = new Rollout(
            staged.Tree with
            {
                Levels = staged.Tree.Levels[first..(first + periods)],
            },
            keepDecisions: true
        );
        for (int period = 0; period < periods; period++)
        {
            rollout.ControlVariates[period] = staged.ControlVariates[first + period];
            rollout.Costs[period] = [.. staged.Costs[first + period]];
            rollout.Decisions![period] = [.. staged.Decisions![first + period]];
            if (model.Staging is Staging staging)
            {
                Join(model, staging, period, staged, rollout);
            }
        }

        return rollout;
    }

    private static void Join(CaseModel model, Staging staging, int index, Rollout staged, Rollout rollout)
    {
        PeriodModel period = model.Periods[index];
        var data = new StageData(period.Structure);
        foreach ((int position, Vertex vertex) in rollout.Tree.Levels[index].Index())
        {
            if (staged.Decisions![index + 1][position] is double[] responses)
            {
                double[] opening =
                    index == 0 ? [] : model.Periods[index - 1].StateAfter(rollout.Decisions![index - 1][vertex.Parent]!);
                period.Write(model.Timeline.ConditionsOf(index, vertex.Outcome), data);
                double[] levels = staging.LevelsOf(index, opening, data, staged.Decisions[index][vertex.Parent]!, responses);
                rollout.Decisions![index][position] = levels;
                rollout.Costs[index][position] = data.CostOf(levels);
            }
        }
    }
}

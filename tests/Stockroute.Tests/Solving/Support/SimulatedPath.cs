using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Solving;

namespace Stockroute.Tests.Solving.Support;

/// <summary>How a period turned out, by position in the case's own lists, and what was done in it.</summary>
internal sealed record SimulatedPeriod(int Scenario, int Draw, IReadOnlyList<Decision> Decisions);

/// <summary>One path through the horizon, with the profit and the weight that the solver gives it.</summary>
internal sealed record SimulatedPath(IReadOnlyList<SimulatedPeriod> Periods, double Profit, double Weight)
{
    /// <summary>Follows the policy over a tree: the whole one, unless another is given.</summary>
    public static List<SimulatedPath> AllOf(TrainedCase trained, ScenarioTree? tree = null)
    {
        var staged = trained.Result.Policy!.Follow(
            tree ?? ScenarioTree.Whole(trained.Model.Stages.Lattice),
            keepDecisions: true,
            new Workers(1, CancellationToken.None)
        );
        var rollout = PeriodRollout.Of(trained.Model, staged, trained.Model.Periods.Length);
        tree = rollout.Tree;
        Assert.True(rollout.IsFeasible, "The policy reaches a period in which it has no feasible decision.");

        List<SimulatedPath> paths = [new([], 0, 1)];
        foreach (var (period, level) in tree.Levels.Index())
        {
            var reader = new PeriodReader(trained.Model.Case, trained.Model.Periods[period]);
            var parents = paths;
            paths = [];
            foreach (var (position, vertex) in level.Index())
            {
                var step = Read(
                    reader,
                    trained.Model.Case.Periods[period],
                    vertex.Outcome,
                    rollout.Decisions![period][position]!
                );
                var parent = parents[vertex.Parent];
                paths.Add(
                    new SimulatedPath([.. parent.Periods, step], parent.Profit - rollout.Costs[period][position], vertex.Weight)
                );
            }
        }

        return paths;
    }

    private static SimulatedPeriod Read(PeriodReader reader, Period period, int outcome, double[] levels)
    {
        var (scenario, draw) = Math.DivRem(outcome, period.Scenarios[0].Draws.Count);
        return new SimulatedPeriod(scenario, draw, reader.Decisions(period.Scenarios[scenario].Draws[draw], levels));
    }
}

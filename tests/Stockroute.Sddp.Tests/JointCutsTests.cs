using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Tests;

public class JointCutsTests
{
    [Fact]
    public void Certain_water_is_spread_evenly_over_the_stages()
    {
        // 12 + 4 x 2 of water leaves 5 a stage to the thermal plant, at each of 3 reservoirs.
        TrainingResult result = Train(new JointCuts(Reservoir.Problem(3, stages: 4, [2], initial: 12), seed: 1));

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.InRange(result.Progress.Bound!.Value, 300 - 1e-4, 300 + 1e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void Cuts_agree_with_the_whole_tree(double riskWeight)
    {
        MultistageProblem problem = Reservoir.Problem(2, stages: 3, [0, 3, 9], initial: 6, new RiskMeasure(riskWeight, 0.4));
        using var whole = new WholeTree(problem);
        double optimum = Train(whole).Progress.Bound!.Value;

        Assert.Equal(optimum, Train(new JointCuts(problem, seed: 1)).Progress.Bound!.Value, tolerance: 1e-6 * optimum);
    }

    [Fact]
    public void Reservoirs_that_share_nothing_are_solved_apart()
    {
        Part[] parts = Splitting.Split(Reservoir.Problem(4, stages: 2, [1, 2], initial: 5));

        Assert.Equal(4, parts.Length);
        Assert.All(parts, part => Assert.Single(part.Problem.InitialState));
    }

    [Fact]
    public void Risk_aversion_keeps_them_together() =>
        Assert.Single(Splitting.Split(Reservoir.Problem(4, stages: 2, [1, 2], initial: 5, new RiskMeasure(0.5, 0.5))));

    [Fact]
    public void The_LP_stays_small_while_the_pool_grows()
    {
        var node = new Approximation(Reservoir.Problem(1, stages: 2, [1], initial: 5), stage: 0, node: 0);
        for (int i = 0; i < 500; i++)
        {
            var plane = new Plane(i, [-i]);
            node.Add(new OptimalityCut(plane, [plane], plane));
        }

        Assert.Equal(500, node.Model.Pool.Length);
        Assert.InRange(node.Model.Working.Length, 1, 50);
    }

    private static TrainingResult Train(IMethod method) =>
        Trainer.Train(method, new TrainingOptions { Gap = 1e-7, Iterations = 500 }, null, TestContext.Current.CancellationToken);
}

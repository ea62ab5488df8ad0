using Stockroute.Cases;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>An estimate is unbiased only if what is taken off each path has a mean of 0.</summary>
public sealed class ControlVariateTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    /// <summary>Its optimum, by joint cuts, is between 17,914 and 17,917.</summary>
    internal static Case PumpWorks =>
        Shop.With(
            12,
            ("sites", "site,role,production_capacity|Works,plant,100000"),
            ("lanes", "from,to"),
            ("products", "product|Casting|Body|Pump"),
            ("production", "product,cost,lead_time|Casting,10,1|Body,10,1|Pump,10,2"),
            ("recipes", "product,component,quantity|Body,Casting,1|Pump,Body,1"),
            ("stock", "site,product,holding_cost|Works,Casting,2|Works,Body,4|Works,Pump,7"),
            ("arrivals", "site,product,period,quantity|Works,Casting,1,20|Works,Body,1,20|Works,Pump,1..2,20"),
            ("demand", "site,product,quantity,price,backlog_cost|Works,Pump,\"normal(20, 4)\",100,5")
        );

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_control_variate_has_a_mean_of_zero_after_every_history_under_every_method(int seed)
    {
        var @case = RandomChains.Open(seed).Case;
        var options = new[] { Solves.Echelons, Solves.Cuts with { Iterations = 2 }, Solves.Lagrangian with { Iterations = 3 } };
        var trained = options.Select(method => Planner.Train(@case, method)).Where(run => run.Policy is not null).ToList();

        Assert.InRange(trained.Count, 2, 3);
        trained.ForEach(run => AssertUnbiased(run, seed));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(17)]
    public void The_estimate_agrees_with_plain_simulation_where_duals_meet_an_idle_capacity(int iterations)
    {
        var trained = Planner.Train(PumpWorks, Solves.Lagrangian with { Gap = 1e-4, Iterations = iterations });

        var estimate = trained.Result.Progress.ExpectedCost!.Value;
        var paths = ScenarioTree.Of(new PathSampler(trained.Model.Lattice, new SplitMix(5, stream: 9)).Draw(2000));
        var plain = Estimate.Of([
            .. paths.ByPath(paths.SumAlongPaths(trained.Result.Policy!.Follow(paths, false, OneThread).Costs)),
        ]);

        Assert.Equal(plain.Mean, estimate.Mean, 1.5 * (plain.HalfWidth + estimate.HalfWidth));
        Assert.InRange(estimate.HalfWidth, 0, 100);
        Assert.NotEqual(SolveStatus.Converged, trained.Result.Status);
    }

    [Fact]
    public void Auto_finds_that_optimum_within_a_few_iterations()
    {
        var solution = PumpWorks.Solve(Solves.Tight with { Iterations = 4 });

        Close.Equal(17_917, solution.ExpectedProfit, 0.005);
        Close.AtLeast(17_914, solution.ProfitBound);
    }

    [Fact]
    public void A_control_variate_that_the_paths_show_to_be_off_centre_widens_the_interval_to_hold_the_plain_mean()
    {
        var tree = ScenarioTree.Of([.. Enumerable.Range(0, 100).Select(path => new[] { path })]);
        var rollout = new Rollout(tree, keepDecisions: false);
        rollout.Costs[0] = [.. Enumerable.Range(0, 100).Select(path => 500.0 + (path % 10))];
        rollout.ControlVariates[0] = [.. Enumerable.Range(0, 100).Select(path => 60.0 + (path % 10))];

        var estimate = new PolicyEvaluation(null!, [rollout], RiskMeasure.Expectation).ExpectedCost!.Value;

        Assert.InRange(504.5, estimate.Lower, estimate.Upper);
        Assert.InRange(440, estimate.Lower - 1e-9, estimate.Upper);
    }

    /// <summary>Tries every outcome at each stage of one path.</summary>
    private static void AssertUnbiased(TrainedCase trained, int seed)
    {
        var layers = trained.Model.Lattice.Layers;
        var path = new PathSampler(trained.Model.Lattice, new SplitMix(seed, stream: 9)).Draw(1)[0];
        var largest = 0.0;
        foreach (var (stage, layer) in layers.Index())
        {
            var possible = layer
                .Probabilities[stage == 0 ? 0 : layers[stage - 1].NodeOf[path[stage - 1]]]
                .Index()
                .Where(outcome => outcome.Item > 0)
                .ToList();
            var tree = ScenarioTree.Of([.. possible.Select(outcome => (int[])[.. path[..stage], outcome.Index])]);
            var rollout = trained.Result.Policy!.Follow(tree, keepDecisions: false, OneThread);
            var terms = rollout.ControlVariates[stage].Zip(possible, (variate, outcome) => variate * outcome.Item).ToList();

            Assert.Equal(0, rollout.IsFeasible ? terms.Sum() : 0, 1e-6 * (1 + terms.Sum(Math.Abs)));
            largest = Math.Max(largest, terms.Max());
        }

        Assert.True(largest > 0);
    }
}

using Stockroute.Cases;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>Lagrangian decomposition, forced on cases small enough to know their optimum.</summary>
public sealed class DecompositionTests
{
    public static TheoryData<string, double> Optima =>
        [.. KnownOptimumTests.Optima().Select(row => (row.Data.Item1, row.Data.Item2)).Distinct()];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 100)];

    [Theory]
    [MemberData(nameof(Optima))]
    public void The_known_optimum_lies_between_the_policy_and_the_bound(string name, double optimum)
    {
        var trained = Planner.Train(Solves.Sample(name), Solves.Lagrangian);

        Assert.NotNull(trained.Result.Progress.Bound);
        AssertBetween(optimum, trained, rounding: 0.00005);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void So_does_the_whole_tree_optimum_of_a_random_case(int seed)
    {
        var @case = RandomCases.Read(seed);
        var exact = @case.SolveIfBounded(Solves.Exact);
        var trained = Planner.Train(@case, Solves.Lagrangian);

        if ((exact?.RiskAdjustedProfit ?? exact?.ExpectedProfit) is double optimum)
        {
            AssertBetween(optimum, trained, rounding: 1e-6);
        }
        else
        {
            Assert.NotEqual(SolveStatus.Converged, trained.Result.Status);
        }
    }

    [Fact]
    public void A_network_with_shared_capacities_closes_inside_its_known_range()
    {
        var trained = Planner.Train(Solves.Sample("network-3x3"), Solves.Tight with { Gap = 2e-4 });
        var paths = ScenarioTree.Of(new PathSampler(trained.Model.Lattice, new SplitMix(7, stream: 9)).Draw(100));

        // The range is from an independent implementation of the method, and StOpt's bound.
        Assert.Equal(SolveStatus.Converged, trained.Result.Status);
        Assert.InRange(-trained.Result.Progress.Bound!.Value, 24_735, 24_775);
        Assert.InRange(-trained.Result.Progress.ExpectedCost!.Value.Mean, 24_735, 24_775);
        Assert.Empty(SimulatedPath.AllOf(trained, paths).SelectMany(path => Audit.Faults(trained.Model.Case, path)));
    }

    [Fact]
    public void Threads_change_nothing()
    {
        var network = Solves.Sample("network-3x3");
        var options = Solves.Tight with { Gap = 0.002 };

        var alone = network.Solve(options);
        var together = network.Solve(options with { Threads = 3 });

        Assert.Equal(alone.ProfitBound, together.ProfitBound);
        Assert.Equal(alone.ExpectedProfit, together.ExpectedProfit);
        Assert.Equal(alone.FirstPeriod[0].Decisions, together.FirstPeriod[0].Decisions);
    }

    [Fact]
    public void A_time_limit_that_has_already_passed_still_gives_a_plan_and_a_true_bound()
    {
        var solution = Solves.Sample("network-3x3").Solve(Solves.Tight with { TimeLimit = TimeSpan.Zero });

        Assert.Equal(SolveStatus.TimeLimit, solution.Status);
        Assert.NotEmpty(solution.FirstPeriod[0].Decisions);
        Close.AtLeast(24_735, solution.ProfitBound);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_long_lead_time_gets_a_policy_that_reacts_to_what_is_under_way(int lead)
    {
        var @case = Shop.With(
            6,
            ("scenarios", "scenario|low|usual|high"),
            ("lanes", $"from,to,lead_time|Mill,Shop,{lead}"),
            ("stock", "initial,holding_cost,salvage_value|60,0.5,2"),
            ("demand", "scenario,quantity,price,backlog_cost|low,10,9,4|usual,20,9,4|high,35,9,4")
        );
        var optimum = @case.Solve(Solves.Exact).ExpectedProfit!.Value;

        Close.Equal(optimum, @case.Solve(Solves.Lagrangian).ExpectedProfit, 0.01);
    }

    [Fact]
    public void A_large_tree_with_no_plan_is_explained_by_the_cuts_that_take_over()
    {
        var solution = LargeTree("cost,capacity|2,5", "scenario,quantity|low,4|usual,5|high,6", "holding_cost|1").Solve();

        Assert.Equal(SolveStatus.Infeasible, solution.Status);
        Assert.Contains(solution.Conflict, line => line.Contains("Mill", StringComparison.Ordinal));
    }

    [Fact]
    public void A_large_tree_with_no_limit_to_its_profit_is_refused() =>
        Assert.Null(
            LargeTree("cost|2", "scenario,quantity,price|low,4,9|usual,5,9|high,6,9", "holding_cost,salvage_value|0.1,5")
                .SolveIfBounded(Solves.Tight)
        );

    private static Case LargeTree(string production, string demand, string stock) =>
        Shop.With(10, ("scenarios", "scenario|low|usual|high"), ("production", production), ("demand", demand), ("stock", stock));

    private static void AssertBetween(double optimum, TrainedCase trained, double rounding)
    {
        Close.AtLeast(optimum, -trained.Result.Progress.Bound ?? double.MaxValue, 1e-7, rounding);
        if (trained.Result.Evaluation is { IsExact: true, Objective: { } policy })
        {
            Close.AtLeast(-policy.Mean, optimum, 1e-7, rounding);
            Audit.AssertSound(trained);
        }
    }
}

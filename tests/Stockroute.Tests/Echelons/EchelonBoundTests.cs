using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Echelons;

/// <summary>The echelon method, forced on cases small enough to know their optimum.</summary>
public sealed class EchelonBoundTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    [Theory]
    [MemberData(nameof(DecompositionTests.Optima), MemberType = typeof(DecompositionTests))]
    public void A_known_optimum_lies_between_the_policy_and_the_bound(string name, double optimum) =>
        AssertBetween(optimum, Planner.Train(Solves.Sample(name), Solves.Echelons), rounding: 0.00005);

    [Theory]
    [MemberData(nameof(Seeds), 200)]
    public void So_does_the_whole_tree_optimum_of_a_case_with_any_features(int seed)
    {
        var @case = RandomCases.Read(seed);
        var exact = @case.SolveIfBounded(Solves.Exact);
        var trained = Planner.Train(@case, Solves.Echelons);

        if ((exact?.RiskAdjustedProfit ?? exact?.ExpectedProfit) is double optimum)
        {
            AssertBetween(optimum, trained, rounding: 1e-6);
        }
        else
        {
            Assert.NotEqual(SolveStatus.Converged, trained.Result.Status);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds), 40)]
    public void On_a_chain_every_grouping_of_cuts_bounds_the_whole_tree_and_betters_the_plan_on_means(int seed)
    {
        var @case = RandomChains.Open(seed).Case;
        var optimum = @case.Solve(Solves.Exact).ExpectedProfit!.Value;
        var means = MeanPlan.Of(new CaseModel(@case), OneThread)!;
        var cuts = EchelonCut.AllOf(means.Network, means.Windows, OneThread);
        var trained = Planner.Train(@case, Solves.Echelons);

        AssertBetween(optimum, trained, rounding: 1e-6);
        Close.AtLeast(-trained.Result.Progress.Bound!.Value, ProfitBound([]), 1e-5);
        Assert.All([1, 2, 6], span => Close.AtLeast(optimum, ProfitBound(CutGroup.Of(cuts, span))));

        double ProfitBound(List<CutGroup> groups) =>
            -ExpectedFlowProgram.Relax(means.Network, groups, double.MaxValue, OneThread)!.Bound;
    }

    [Fact]
    public void The_bound_of_a_newsvendor_is_its_optimum()
    {
        // It orders 30 at 2, and sells 26 on average at 9.
        var newsvendor = Shop.With(
            2,
            ("scenarios", "period,scenario,probability|2,low,0.2|2,usual,0.6|2,high,0.2"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "holding_cost|0"),
            ("demand", "period,scenario,quantity,price|2,low,10,9|2,usual,30,9|2,high,40,9")
        );

        Close.Equal(174, newsvendor.Solve(Solves.Echelons).ProfitBound, 1e-5);
    }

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

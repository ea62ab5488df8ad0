using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rolling;

public sealed class TimingTests
{
    private static readonly RandomCaseOptions Neutral = new()
    {
        RiskNeutral = true,
        Subsidised = 0,
        Periods = 3,
        Scenarios = 2,
    };

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    [Theory]
    [MemberData(nameof(Seeds), 30)]
    public void Every_method_agrees_with_the_whole_tree_on_a_case_with_any_features(int seed) =>
        AssertAgreement(Early(RandomCases.Read(seed, Neutral)));

    [Theory]
    [MemberData(nameof(Seeds), 12)]
    public void And_on_a_chain(int seed) => AssertAgreement(Early(RandomChains.Open(seed).Case));

    [Fact]
    public void A_newsvendor_orders_once_and_sells_what_is_wanted()
    {
        // It makes 30 at 2, and sells 26 on average at 9.
        var plans = Newsvendor().Case.AssertOptimum(174)[0].FirstPeriod;

        Assert.Equal([30, 30, 30], plans.Select(plan => Amount(plan, DecisionKind.Make)));
        Assert.Equal([10, 30, 30], plans.Select(plan => Amount(plan, DecisionKind.Sell)));
    }

    [Fact]
    public void A_decision_orders_from_the_state_whatever_was_observed()
    {
        using var saved = new Saved(Newsvendor());

        var days = Array.ConvertAll([5, 50], demand =>
            saved.Decide(1, "site,product,quantity|Shop,Flour,12", $"quantity|{demand}").Plan
        );

        Assert.Equal([18, 18], days.Select(plan => Amount(plan, DecisionKind.Make)));
        Assert.Equal([5, 30], days.Select(plan => Amount(plan, DecisionKind.Sell)));
    }

    [Fact]
    public void The_baselines_do_not_see_the_demand_either()
    {
        var rows = Comparison.Run(Saved.StudyOf(Newsvendor()), policy: null, new PathOptions()).ToDictionary(row => row.Strategy);

        // On the mean of 28 it sells 24.4 on average. With foresight it earns 7 on each of 28.
        Close.Equal((9 * 24.4) - 56, rows[StrategyKind.RollingPlan].Performance.Profit.Mean);
        Close.Equal((9 * 24.4) - 56, rows[StrategyKind.MeanPlan].Performance.Profit.Mean);
        Close.Equal(196, rows[StrategyKind.PerfectForesight].Performance.Profit.Mean);
    }

    [Fact]
    public void A_capacity_has_its_worth_in_the_period_that_it_limits()
    {
        var @case = Newsvendor(("production", "cost,capacity|2,20")).Case;

        var row = Assert.Single(@case.Solve(Solves.Tight with { WithOutlook = true }).Capacities!.Rows);

        Assert.Equal(1, row.Period);
        Close.Equal((0.8 * 9) - 2, row.Worth, 1e-5);
    }

    [Fact]
    public void A_conflict_names_the_periods_of_the_case()
    {
        var @case = Newsvendor(("production", "cost,capacity|2,20"), ("demand", "quantity|25")).Case;

        var conflict = @case.Solve().Conflict;

        Assert.Contains("period 1: production of Flour at Mill has a capacity of 20", conflict);
        Assert.Contains(conflict, line => line.StartsWith("period 1, scenario", StringComparison.Ordinal));
    }

    private static CaseFile Newsvendor(params (string Table, string Text)[] tables) =>
        Shop.File(
            1,
            [
                ("settings", "setting,value|periods,1|timing,before_demand"),
                ("scenarios", "scenario,probability|low,0.2|usual,0.6|high,0.2"),
                ("stock", "holding_cost|0"),
                ("demand", "scenario,quantity,price|low,10,9|usual,30,9|high,40,9"),
                .. tables,
            ]
        );

    private static double Amount(PeriodPlan plan, DecisionKind kind) =>
        Math.Round(plan.Decisions.Where(decision => decision.Kind == kind).Sum(decision => decision.Quantity), 4);

    private static Case Early(Case @case) => @case with { Settings = @case.Settings with { Timing = Timing.BeforeDemand } };

    private static void AssertAgreement(Case @case)
    {
        if (NonAnticipativeTree.Optimum(@case) is not double optimum)
        {
            Assert.NotEqual(SolveStatus.Converged, @case.SolveIfBounded(Solves.Cuts)?.Status);
            return;
        }

        foreach (var options in new[] { Solves.Exact, Solves.Cuts })
        {
            var solved = Planner.Train(@case, options);
            Close.Equal(optimum, solved.Log[^1].ProfitBound, 5e-6, 1e-5);
            Close.Equal(optimum, solved.Log[^1].ExpectedProfit, 5e-6, 1e-5);
            AssertSound(solved);
        }

        var canBeDualized = new Methods.Lagrangian.Dualizing.DualizableCase(new CaseModel(@case).Stages).CanBeDualized;
        foreach (var options in canBeDualized ? [Solves.Echelons, Solves.Lagrangian] : new[] { Solves.Echelons })
        {
            var trained = Planner.Train(@case, options);
            Close.AtLeast(optimum, trained.Log[^1].ProfitBound ?? double.MaxValue, 1e-6, 1e-5);
            if (trained.Result.Evaluation is { IsExact: true, Objective: { } cost })
            {
                Close.AtLeast(-cost.Mean, optimum, 1e-6, 1e-5);
                AssertSound(trained);
                AssertDecidesAsItSimulates(trained);
            }
        }
    }

    private static void AssertSound(TrainedCase trained)
    {
        var paths = SimulatedPath.AllOf(trained);
        var study = new Study(null!, Solves.Tight, progress: null, CancellationToken.None);
        var simulated = study.Simulate(
            trained.Policy!,
            trained.Model,
            PathSet.Own(trained.Model, count: null, usual: int.MaxValue, seed: 1)
        )!;

        Assert.Empty(paths.SelectMany(path => Audit.Faults(trained.Model.Case, path)).Distinct());
        Close.Equal(paths.Sum(path => path.Weight * path.Profit), simulated.Profit.Mean, 1e-6, 1e-5);
    }

    private static void AssertDecidesAsItSimulates(TrainedCase trained)
    {
        var path = PathSet.Own(trained.Model, count: 1, usual: 1, seed: 1).At(0);
        var state = NetworkState.Opening(trained.Model.Case);
        foreach (
            var (period, action) in PolicyStrategy.Of(trained.Policy!, trained.Model).Run(path, CancellationToken.None).Index()
        )
        {
            var day = DailyDecision.Make(trained.Policy!, state, path.Periods[period], CancellationToken.None);
            Close.Equal(-action.Cost / trained.Model.Periods[period].Discount, day.Profit, 2e-3, 0.05);
            state = new NetworkState(period + 1, day.NextHoldings, [.. state.History, path.Periods[period].Outcome]);
        }
    }
}

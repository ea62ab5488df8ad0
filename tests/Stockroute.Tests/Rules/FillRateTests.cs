using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rules;

public sealed class FillRateTests
{
    [Theory]
    [InlineData("90%", 0.9)]
    [InlineData("0.99", 0.99)]
    public void One_periods_order_and_the_cost_of_a_point_are_those_of_the_closed_form(string written, double rate)
    {
        var file = Shop.File(
            1,
            ("settings", "setting,value|periods,1|timing,before_demand"),
            ("stock", "holding_cost|0"),
            ("demand", $"quantity,fill_rate|\"uniform(0,200)\",{written}")
        );

        var solution = Solve(file);

        // An order of q leaves (200 - q)^2 / 400 of the mean of 100 unserved.
        Close.Equal(
            200 * (1 - Math.Sqrt(1 - rate)),
            solution.FirstPeriod[0].Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity,
            0.01
        );
        Close.Equal(2 / Math.Sqrt(1 - rate), Assert.Single(solution.FillRates).PointCost, 0.3);
        Close.Equal(rate, solution.FillRates[0].Reached.Mean, 0.002);
    }

    [Fact]
    public void A_small_tree_meets_its_target_exactly_at_the_least_cost()
    {
        var solution = Solve(
            Shop.File(
                1,
                ("settings", "setting,value|periods,1|timing,before_demand"),
                ("scenarios", "scenario|low|high"),
                ("stock", "holding_cost|0"),
                ("demand", "scenario,quantity,fill_rate|low,10,0.9|high,30,")
            )
        );

        // Each unit above 10 serves half a unit, and 18 of the mean of 20 must be served.
        Close.Equal(-2 * 26, solution.ExpectedProfit);
        Close.Equal(-2 * 26, solution.ProfitBound);
        Close.Equal(0.2 * 4, solution.FillRates[0].PointCost);
    }

    [Theory]
    [InlineData("0.05", "")]
    [InlineData("", "120")]
    public void Each_market_of_a_depot_reaches_its_own_target_on_fresh_paths(string backlogCost, string minimum)
    {
        var solution = Solve(
            Shop.File(
                8,
                ("settings", "setting,value|periods,8|timing,before_demand|ending,continue"),
                ("sites", "site,role|Mill,plant|Depot,hub|North,market|South,market"),
                ("lanes", $"from,to,lead_time,moq|Mill,Depot,1,{minimum}|Depot,North,1,|Depot,South,1,"),
                ("stock", "site,initial,holding_cost|Depot,80,0.02|North,75,0.05|South,75,0.05"),
                (
                    "demand",
                    $"site,quantity,sd,fill_rate,backlog_cost|North,20,10,0.98,{backlogCost}|South,20,10,0.9,{backlogCost}"
                )
            )
        );

        Assert.Equal(2, solution.FillRates.Count);
        Assert.All(solution.FillRates, row => Assert.InRange(row.Reached.Mean, row.Target - 0.005, row.Target + 0.012));
        Assert.Empty(solution.Warnings);
    }

    /// <summary>
    /// A sale earns 7 and a unit left over loses 2, so 7/9 of the range is ordered, and (2/9)^2 of the demand is missed.
    /// </summary>
    [Theory]
    [InlineData(0.6, 1400 / 9.0, 1 - (4 / 81.0))]
    [InlineData(0.99, 180, 0.99)]
    public void A_target_is_a_floor_and_never_holds_back_what_pays(double target, double order, double reached)
    {
        var solution = Solve(
            Shop.File(
                1,
                ("settings", "setting,value|periods,1|timing,before_demand"),
                ("stock", "holding_cost|0"),
                ("demand", FormattableString.Invariant($"quantity,price,fill_rate|\"uniform(0,200)\",9,{target}"))
            )
        );

        Close.Equal(
            order,
            solution.FirstPeriod[0].Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity,
            0.02
        );
        Close.Equal(reached, solution.FillRates[0].Reached.Mean, 0.007);
        Assert.Equal(target < reached, solution.FillRates[0].PointCost == 0);
    }

    [Fact]
    public void A_target_out_of_reach_says_what_can_be_reached()
    {
        var solution = Solve(Shop.File(2, ("production", "cost,capacity|2,8"), ("demand", "quantity,fill_rate|10,95%")));

        Close.Equal(-32, solution.ExpectedProfit);
        Assert.Null(solution.FillRates[0].PointCost);
        Assert.Contains(
            "the fill_rate of 95% for Flour at Shop is out of reach: the plan reaches 80%",
            solution.Warnings[0],
            StringComparison.Ordinal
        );
    }

    private static Solution Solve(CaseFile file) =>
        Planner.Solve(file, new SolveRequest { Threads = 1 }, progress: null, TestContext.Current.CancellationToken);
}

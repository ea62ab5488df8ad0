using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class FeasibilityTests
{
    [Fact]
    public void No_more_is_ordered_than_the_worst_scenario_can_carry()
    {
        var flooded = Shop.With(
            2,
            ("scenarios", "period,scenario,probability|2,dry,0.99|2,flood,0.01"),
            ("lanes", "from,to,scenario,capacity|Mill,Shop,,100|Mill,Shop,flood,15"),
            ("orders", "limit|80"),
            ("demand", "period,quantity,price|2,60,5")
        );

        Assert.All(flooded.AssertOptimum(15 * 3), solution => Close.Equal(15, solution.First(DecisionKind.Order).Quantity));
    }

    [Fact]
    public void Stock_is_built_two_periods_ahead_of_a_minimum_fill()
    {
        // A rush needs 25 at 10 a period, so 5 and then 15 are held. Without it, the 15 are sold all the same.
        var rush = RushOf(50);

        foreach (var solution in rush.AssertOptimum((0.1 * 25) + (0.9 * 15) - (2 * (15 + (0.1 * 10))) - 5 - 15))
        {
            Close.Equal(5, solution.First(DecisionKind.Stock).Quantity);
        }
    }

    [Fact]
    public void A_minimum_fill_out_of_reach_names_its_scenario_and_each_period_s_capacity() =>
        AssertConflict(
            RushOf(70),
            "period 3, scenario rush: at least 35 of the demand for 70 of Flour at Shop must be met (min_fill)",
            "period 1: Mill has a production capacity of 10",
            "period 2: Mill has a production capacity of 10",
            "period 3, scenario rush: Mill has a production capacity of 10"
        );

    [Fact]
    public void Demand_behind_a_narrow_lane_names_that_lane_and_no_other_limit()
    {
        var @case = Shop.With(
            3,
            ("production", "cost,capacity|2,500"),
            ("scenarios", "period,scenario|2..3,dry|2..3,flood"),
            ("lanes", "from,to,period,scenario,capacity|Mill,Shop,,,100|Mill,Shop,2,flood,15"),
            ("demand", "quantity|40")
        );

        AssertConflict(
            @case,
            "period 2, scenario flood: the demand for 40 of Flour at Shop must be met in full",
            "period 2, scenario flood: the lane from Mill to Shop has a capacity of 15"
        );
    }

    [Fact]
    public void An_open_order_that_cannot_be_made_names_the_production_limit() =>
        AssertConflict(
            Shop.With(2, ("production", "cost,capacity|2,20"), ("orders", "open|30"), ("demand", "quantity,price|50,5")),
            "period 1: the open order for 30 of Flour at Shop must be sent in full",
            "period 1: production of Flour at Mill has a capacity of 20"
        );

    [Fact]
    public void Arrivals_with_nowhere_to_go_name_the_storage_and_the_market()
    {
        var @case = Shop.With(
            2,
            ("sites", "site,role,storage_capacity|Mill,plant,|Shop,market,5"),
            ("stock", "holding_cost|1"),
            ("arrivals", "site,product,period,quantity|Shop,Flour,2,30"),
            ("demand", "quantity,price|10,5")
        );

        AssertConflict(
            @case,
            "period 2: the opening stock and arrivals, 30 of Flour at Shop, must be sold, sent on, stored or thrown away",
            "period 2: at most 10 of Flour at Shop can be sold",
            "period 2: Shop has a storage capacity of 5"
        );
    }

    [Fact]
    public void A_salvage_value_above_cost_is_traced_from_production_to_the_last_period()
    {
        var @case = Shop.With(
            2,
            ("production", "period,cost|1,2"),
            ("stock", "site,holding_cost,salvage_value|Mill,1,9"),
            ("demand", "quantity,price|10,5")
        );

        AssertUnbounded(
            @case,
            "period 1: make Flour at Mill, at 2 a unit",
            "period 1: keep Flour at Mill, at 1 a unit",
            "period 2: keep Flour at Mill, which earns 8 a unit with its salvage value"
        );
    }

    [Fact]
    public void A_cycle_that_pays_names_its_scenario_and_lanes()
    {
        var @case = Shop.With(
            2,
            ("scenarios", "period,scenario|2,plain|2,subsidy"),
            ("lanes", "from,to,scenario,cost|Mill,Shop,,1|Shop,Mill,subsidy,-3"),
            ("demand", "quantity,price|10,5")
        );

        AssertUnbounded(
            @case,
            "period 2, scenario subsidy: ship Flour from Mill to Shop, at 1 a unit",
            "period 2, scenario subsidy: ship Flour from Shop to Mill, which earns 3 a unit"
        );
    }

    [Fact]
    public void A_gain_in_one_scenario_that_the_others_outweigh_is_bounded()
    {
        // A unit made at 2 is worth 3 if the lane to the salvage opens, and nothing otherwise.
        var gamble = Shop.With(
            2,
            ("scenarios", "period,scenario|2,open|2,closed"),
            ("production", "period,cost|1,2"),
            ("lanes", "from,to,scenario|Mill,Shop,open"),
            ("stock", "site,salvage_value|Mill,0|Shop,3"),
            ("demand", "period,quantity,price|2,10,9")
        );

        Assert.All(gamble.AssertOptimum(10 * (4.5 - 2)), solution => Close.Equal(10, solution.First(DecisionKind.Make).Quantity));
    }

    private static Case RushOf(int quantity) =>
        Shop.With(
            3,
            ("sites", "site,role,production_capacity|Mill,plant,10|Shop,market,"),
            ("scenarios", "period,scenario,probability|3,calm,0.9|3,rush,0.1"),
            ("stock", "holding_cost|1"),
            ("demand", $"period,scenario,quantity,price,min_fill|3,calm,20,1,|3,rush,{quantity},1,0.5")
        );

    private static void AssertConflict(Case @case, params string[] parties)
    {
        foreach (var solution in Solves.Methods.Select(method => @case.Solve(method)))
        {
            Assert.Equal(SolveStatus.Infeasible, solution.Status);
            Assert.Null(solution.ProfitBound);
            Assert.Equal(parties.Order(), solution.Conflict.Skip(1).Order());
        }
    }

    private static void AssertUnbounded(Case @case, params string[] steps)
    {
        foreach (var method in Solves.Methods)
        {
            var lines = Assert.Throws<CannotSolveException>(() => @case.Solve(method)).Message.Split('\n');
            Assert.StartsWith("The profit has no limit", lines[0], StringComparison.Ordinal);
            Assert.Equal(steps.Order(), lines[1..^1].Select(line => line.Trim()).Order());
        }
    }
}

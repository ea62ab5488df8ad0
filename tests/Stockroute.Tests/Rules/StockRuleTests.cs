using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rules;

public sealed class StockRuleTests
{
    /// <summary>
    /// The shop's 200 last four periods and then expire, so the depot must have ordered though the chain looks full.
    /// </summary>
    [Fact]
    public void A_depot_orders_for_what_will_expire_in_its_shop()
    {
        var @case = Shop.With(
            9,
            ("sites", "site,role|Mill,plant|Depot,hub|Shop,market"),
            ("lanes", "from,to,lead_time,multiple|Mill,Depot,2,5|Depot,Shop,1,"),
            ("scenarios", "scenario|low|high"),
            ("stock", "site,initial,holding_cost,shelf_life|Depot,0,0.05,|Shop,200,0.1,3"),
            ("demand", "scenario,quantity,price|low,9,9|high,11,9")
        );

        var solution = @case.Solve(Solves.Tight with { Method = MethodKind.Echelons, Iterations = 2, WithOutlook = true });

        Assert.All(solution.Outlook!.Rows.Where(row => row.Measure == Measure.FillRate), row =>
            Assert.InRange(row.Spread.Mean, 0.9, 1)
        );
    }

    [Fact]
    public void A_min_stock_is_kept_though_a_sale_is_lost_and_is_left_at_the_end()
    {
        var @case = Shop.With(
            2,
            ("production", "cost,capacity|2,30"),
            ("stock", "holding_cost,min_stock|1,15"),
            ("demand", "quantity,price|20,9")
        );

        // It sells 15 and then 20.
        @case.AssertOptimum((9 * 35) - (2 * 50) - 30);
        Close.Equal(185, @case.Solve(Solves.Echelons).ExpectedProfit, 1e-4);
    }

    [Fact]
    public void A_min_stock_that_has_no_room_is_named()
    {
        var solution = Shop.With(1, ("stock", "capacity,min_stock|10,15"), ("demand", "quantity,price|20,9")).Solve();

        Assert.Equal(SolveStatus.Infeasible, solution.Status);
        Assert.Contains("period 1: 15 of Flour at Shop must be in stock (min_stock)", solution.Conflict);
        Assert.Contains("period 1: stock of Flour at Shop has a capacity of 10", solution.Conflict);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Echelons")]
    public void A_safety_stock_is_built_at_once_drawn_on_for_customers_and_restored(string method)
    {
        var @case = Shop.With(
            6,
            ("production", "period,cost,capacity|,2,30|3,,5"),
            ("stock", "holding_cost,safety_stock,capacity|0.1,15,15"),
            ("demand", "quantity,price|20,9")
        );

        var solution = @case.Solve(Solves.Tight with { Method = Enum.Parse<MethodKind>(method), WithOutlook = true });

        double StockIn(int period) =>
            solution.Outlook!.Rows.Where(row => row.Measure == Measure.Stock && row.Period == period).Sum(row => row.Spread.Mean);
        Assert.Equal([10, 15, 0, 10, 15, 15], Enumerable.Range(1, 6).Select(period => Math.Round(StockIn(period), 2)));
        Close.Equal((9 * 120) - (2 * 135) - 6.5, solution.ExpectedProfit, 1e-4);
        Close.AtLeast(solution.ExpectedProfit!.Value, solution.ProfitBound);
    }

    [Fact]
    public void What_has_spent_its_shelf_life_is_thrown_away_and_not_before()
    {
        var @case = Shop.With(4, ("stock", "initial,holding_cost,shelf_life|100,1,2"), ("demand", "quantity,price|10,9"));

        // It holds 90 and 80, sells 10 more, loses 70, and makes the last 10.
        @case.AssertOptimum(360 - 170 - 20);
    }

    [Fact]
    public void A_state_carries_the_ages_of_the_stock()
    {
        using var saved = new Saved(Shop.File(4, ("stock", "holding_cost,shelf_life|0.1,2"), ("demand", "quantity,price|10,9")));

        var day = saved.Decide(
            2,
            "kind,site,product,period,quantity|stock,Shop,Flour,,50|expiring,Shop,Flour,2,25|expiring,Shop,Flour,3,5"
        );

        Close.Equal(15, day.Plan.Decisions.Single(decision => decision.Kind == DecisionKind.Dispose).Quantity);
        Assert.Equal(
            ["stock 3: 25", "expiring 3: 5", "expiring 4: 20"],
            day.NextState!.Where(row => row.Quantity > 0).Select(row => $"{row.Kind} {row.Period}: {row.Quantity:0}")
        );
        Assert.Throws<InvalidCaseException>(() => saved.Decide(2, "kind,site,product,period,quantity|expiring,Shop,Flour,2,25"));
    }

    [Fact]
    public void A_lead_time_for_one_product_opens_the_lane_to_it_alone()
    {
        var @case = Shop.With(
            3,
            ("products", "product|Flour|Bran|Meal"),
            ("lanes", "from,to,product,lead_time|Mill,Shop,Flour,2|Mill,Shop,Bran,0"),
            ("demand", "quantity,price|10,9")
        );

        @case.AssertOptimum(70 * (1 + 3));
        Close.Equal(280, @case.Solve(Solves.Lagrangian).ProfitBound, 1e-3);
    }
}

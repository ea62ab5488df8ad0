using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class ClosedFormTests
{
    [Theory]
    [InlineData(0, 48, 26)]
    [InlineData(30, 40, 30)]
    public void A_monopolist_prices_halfway_between_cost_and_the_highest_price_unless_the_floor_is_higher(
        int floor,
        double sales,
        double price
    )
    {
        var monopoly = Shop.With(1, ("demand", $"market_size,price_slope,min_price|100,0.5,{floor}"));

        foreach (var solution in monopoly.AssertOptimum(sales * (price - 2)))
        {
            Close.Equal(sales, solution.First(DecisionKind.Sell).Quantity, 1e-3);
            Close.Equal(price, solution.First(DecisionKind.Sell).Price, 1e-3);
        }
    }

    [Fact]
    public void A_newsvendor_stocks_up_to_the_critical_fractile()
    {
        // The fractile (7 - 2) / 7 falls on the fourth of five equally likely demands. Mean sales are then 28.
        var newsvendor = Shop.With(
            2,
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "disposal_cost|0"),
            ("scenarios", "period,scenario|2,a|2,b|2,c|2,d|2,e"),
            ("demand", "scenario,quantity,price|a,10,7|b,20,7|c,30,7|d,40,7|e,50,7")
        );

        Assert.All(newsvendor.AssertOptimum((7 * 28) - (2 * 40)), solution =>
            Close.Equal(40, solution.First(DecisionKind.Make).Quantity)
        );
    }

    [Fact]
    public void Risk_is_nested_period_by_period()
    {
        // A period earns 10 or, three times in four, 30: a mean of 25, a worse half of 20, and a value of 22.5.
        // CVaR of the two periods' total would give 0.5 x 50 + 0.5 x 37.5 = 43.75 instead.
        var risky = Shop.With(
            2,
            ("settings", "setting,value|periods,2|risk_weight,0.5|risk_tail,0.5"),
            ("scenarios", "scenario,probability|low,0.25|high,0.75"),
            ("demand", "scenario,quantity,price|low,10,3|high,30,3")
        );

        Assert.All(risky.AssertOptimum(45), solution => Close.Equal(50, solution.ExpectedProfit));
    }

    [Fact]
    public void A_risk_averse_newsvendor_stocks_less()
    {
        // Risk weighs low demand at 0.75, so a unit beyond it earns 0.25 x 5 and costs 2. At even weights it would pay.
        var newsvendor = Shop.With(
            2,
            ("settings", "setting,value|periods,2|risk_weight,0.5|risk_tail,0.5"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "disposal_cost|0"),
            ("scenarios", "period,scenario|2,low|2,high"),
            ("demand", "scenario,quantity,price|low,10,5|high,30,5")
        );

        Assert.All(newsvendor.AssertOptimum(30), solution => Close.Equal(10, solution.First(DecisionKind.Make).Quantity));
    }

    [Fact]
    public void Example_2_nears_its_continuous_optimum_with_many_samples()
    {
        var tables = Directory
            .GetFiles(CaseFolder.Repository("tests/cases/example2"), "*.csv")
            .Select(file => (Path.GetFileNameWithoutExtension(file), File.ReadAllText(file)));
        using var folder = CaseFolder.Of([.. tables, ("settings", "setting,value\nperiods,3\nsamples,200")]);

        var solution = folder.Read().Solve(Solves.Tight with { Gap = 5e-4 });

        Assert.Equal(SolveStatus.Converged, solution.Status);
        Close.Equal(5886.1, solution.ProfitBound, 1e-3);
        Close.Equal(5886.1, solution.ExpectedProfit, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_case_with_nothing_to_decide_has_a_profit_of_0(int periods)
    {
        var idle = Shop.With(periods, ("production", "cost"), ("lanes", "from,to"), ("demand", "quantity,price|0,5"));

        Assert.All(idle.AssertOptimum(0), solution => Assert.Empty(Assert.Single(solution.FirstPeriod).Decisions));
    }

    [Fact]
    public void Nothing_is_made_for_a_market_that_will_not_cover_its_cost()
    {
        var hopeless = Shop.With(
            3,
            ("stock", "holding_cost|1"),
            ("demand", "market_size,price_slope|\"uniform(5, 15)\",0.1"),
            ("settings", "setting,value|periods,3|samples,3")
        );

        Assert.All(hopeless.AssertOptimum(0), solution => Assert.All(solution.FirstPeriod, plan => Assert.Empty(plan.Decisions)));
    }

    [Fact]
    public void Gains_and_losses_that_cancel_converge_on_0()
    {
        // The market earns 48 x 24 in period 1, and period 2's delivery costs 576 x 2.
        var even = Shop.With(
            2,
            ("stock", "holding_cost|1"),
            ("demand", "period,market_size,price_slope,quantity|1,100,0.5,|2,,,576")
        );

        var solution = even.Solve(Solves.Tight with { Gap = 1e-4 });

        Assert.Equal(SolveStatus.Converged, solution.Status);
        Close.Equal(0, solution.ProfitBound, absolute: 1e-4);
    }
}

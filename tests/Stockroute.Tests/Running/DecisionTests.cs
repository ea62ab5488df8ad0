using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Running;

public sealed class DecisionTests
{
    private const string Empty = "kind,site,product,period,quantity";

    public static TheoryData<bool> Methods => [false, true];

    [Theory]
    [InlineData("mixed-05", "Sddp")]
    [InlineData("mixed-09", "Sddp")]
    [InlineData("mixed-13", "Sddp")]
    [InlineData("mixed-06", "Exact")]
    [InlineData("network-3x3", "Auto")]
    [InlineData("example2", "Auto")]
    public void A_season_of_decisions_through_state_files_earns_what_the_policy_does_on_that_path(string name, string method)
    {
        using var saved = new Saved(
            Saved.Sample(name),
            Solves.Tight with
            {
                Method = Enum.Parse<MethodKind>(method),
                Gap = 3e-4,
            }
        );
        var model = saved.Policy.Model;
        var path = new PathSampler(model.Lattice, new SplitMix(5, stream: 7)).Draw(1)[0];
        var rollout = saved.Trained.Policy!.Decider.Follow(
            ScenarioTree.Of([path]),
            keepDecisions: false,
            new Workers(1, CancellationToken.None)
        );

        string? state = null;
        foreach (var (period, outcome) in path.Index())
        {
            var scenario = model.Timeline.ScenarioOf(period, outcome).Name;
            var seen = $"period,scenario,draw|{period + 1},{scenario},{model.Timeline.DrawOf(period, outcome)}";
            var day = saved.Decide(period + 1, state, seen);
            state = Text(day.NextState ?? []);

            Assert.Empty(day.Notices);
            Close.Equal(-rollout.Costs[period][0], day.Profit * model.Periods[period].Discount, 1e-6, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_market_that_no_scenario_foresaw_is_priced_as_a_monopoly_would(bool isLagrangian)
    {
        using var saved = Save(
            isLagrangian,
            ("scenarios", "scenario|low|high"),
            ("demand", "scenario,market_size,price_slope|low,50,0.5|high,70,0.5")
        );

        var sale = Only(saved.Decide(2, Empty, "site,market_size,cost|Shop,300,|Mill,,5"), DecisionKind.Sell);

        // Marginal revenue, 0.5 (300 - 2 y), equals the cost of 5.
        Assert.Equal(145, sale.Quantity, 0.05);
        Assert.Equal(77.5, sale.Price!.Value, 0.05);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Real_stock_and_goods_under_way_take_the_place_of_what_would_be_made(bool isLagrangian)
    {
        using var saved = Save(
            isLagrangian,
            ("lanes", "from,to,lead_time|Mill,Shop,2"),
            ("stock", "initial,holding_cost|999,0.1"),
            ("demand", "quantity,price|10,9")
        );

        var day = saved.Decide(1, $"{Empty}|stock,Shop,Flour,,14|under_way,Shop,Flour,2,7|under_way,Shop,Flour,3,3");

        // Period 3 needs 10: 1 is left of the 21 that come by period 2, and 3 arrive in it.
        Assert.Equal(10, Only(day, DecisionKind.Sell).Quantity, 1e-6);
        Assert.Equal(4, day.NextState!.Single(row => row.Kind == "stock").Quantity!.Value, 1e-6);
        Assert.Equal(
            7,
            day.NextState!.Where(row => row is { Kind: "under_way", Period: 2 }).Sum(row => row.Quantity)!.Value,
            1e-6
        );
        Assert.Equal(
            3 + day.Plan.Decisions.Where(decision => decision.Kind == DecisionKind.Ship).Sum(decision => decision.Quantity),
            day.NextState!.Where(row => row is { Kind: "under_way", Period: 3 }).Sum(row => row.Quantity)!.Value,
            1e-6
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Goods_that_will_arrive_anyway_are_not_sent_again(bool isLagrangian)
    {
        using var saved = Save(
            isLagrangian,
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "holding_cost|0.5"),
            ("demand", "period,quantity,price|2..3,10,9")
        );

        var day = saved.Decide(1, $"{Empty}|under_way,Shop,Flour,2,4");

        Assert.Equal(6, Only(day, DecisionKind.Ship).Quantity, 0.3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Demand_that_cannot_be_met_is_named_and_the_rest_is_served(bool isLagrangian)
    {
        using var saved = Save(isLagrangian, ("production", "cost,capacity|2,20"), ("demand", "quantity|10"));

        var day = saved.Decide(2, Empty, "quantity|26");

        Assert.Equal(["demand for 6 of Flour at Shop must be met, and cannot be"], day.Breaches);
        Assert.Equal(20, Only(day, DecisionKind.Sell).Quantity, 1e-5);
    }

    [Fact]
    public void A_state_too_low_for_the_next_period_is_built_up_as_far_as_it_can_be()
    {
        using var saved = Save(
            false,
            ("production", "cost,capacity|2,10"),
            ("stock", "holding_cost|1"),
            ("demand", "period,quantity|3,28")
        );

        var day = saved.Decide(2, Empty);

        Assert.Empty(day.Breaches);
        Assert.Equal(10, Only(day, DecisionKind.Stock).Quantity, 1e-5);
    }

    [Fact]
    public void A_closed_lane_sends_the_order_round_by_the_other()
    {
        using var saved = Save(
            false,
            ("sites", "site,role|Mill,plant|Depot,hub|Shop,market"),
            ("lanes", "from,to,cost|Mill,Shop,1|Mill,Depot,1|Depot,Shop,1"),
            ("orders", "limit|50"),
            ("demand", "quantity,price|10,9")
        );

        var day = saved.Decide(2, $"{Empty}|order,Shop,Flour,2,10", "from,to,capacity|Mill,Shop,0");

        Assert.Equal(
            ["Depot", "Shop"],
            day.Plan.Decisions.Where(decision => decision.Kind == DecisionKind.Ship).Select(decision => decision.To)
        );
        Assert.Equal(10 * (9 - 2 - 2), day.Profit, 1e-6);
    }

    [Fact]
    public void What_is_not_observed_is_taken_at_its_mean_with_a_notice()
    {
        using var saved = Save(
            false,
            ("scenarios", "scenario,probability|low,0.75|high,0.25"),
            ("demand", "scenario,quantity,price|low,10,9|high,30,9")
        );

        var day = saved.Decide(1, state: null);

        Assert.Equal(15, Only(day, DecisionKind.Sell).Quantity, 1e-6);
        Assert.Contains("quantities of period 1 are not given", Assert.Single(day.Notices));
    }

    [Theory]
    [InlineData("stock,Shop,Flour,3,5", null, "row 2, column period: this is the state of period 3")]
    [InlineData("stock,Shpo,Flour,,5", null, "row 2, column site: 'Shpo' is not a site of the case; did you mean 'Shop'?")]
    [InlineData("backlog,Shop,Flour,,5", null, "row 2, column quantity: the case allows no backlog")]
    [InlineData("under_way,Shop,Flour,,5", null, "row 2, column period: must not be empty")]
    [InlineData("stock,Shop,Flour,,-5", null, "row 2, column quantity: must not be negative")]
    [InlineData("", "market_size|50", "row 2, column market_size: the case has no demand with a market_size")]
    [InlineData("", "from,to,cost|Shop,Mill,1", "row 2, column to: the case has no lane")]
    [InlineData("", "site,quantity|Shop,5|Shop,6", "row 3, column quantity: rows 2 and 3 give different values")]
    [InlineData("", "period,quantity|3,5", "column period: no row is for period 2")]
    public void A_fault_in_a_state_or_an_observation_is_located(string state, string? observed, string expected)
    {
        using var saved = Save(false, ("stock", "holding_cost|1"), ("demand", "quantity,price|10,9"));

        Assert.Contains(
            expected,
            Assert.Throws<InvalidCaseException>(() => saved.Decide(2, $"{Empty}|{state}", observed)).Message
        );
    }

    private static Saved Save(bool isLagrangian, params (string Table, string Text)[] tables) =>
        new(Shop.File(3, tables), isLagrangian ? Solves.Lagrangian : Solves.Cuts);

    private static Decision Only(DayPlan day, DecisionKind kind) =>
        Assert.Single(day.Plan.Decisions, decision => decision.Kind == kind);

    private static string Text(IEnumerable<StateRow> rows) =>
        "kind,site,product,period,quantity,scenario,draw" + string.Concat(rows.Select(Line));

    private static string Line(StateRow row) =>
        FormattableString.Invariant(
            $"|{row.Kind},{row.Site},{row.Product},{row.Period},{row.Quantity:G12},{row.Scenario},{row.Draw}"
        );
}

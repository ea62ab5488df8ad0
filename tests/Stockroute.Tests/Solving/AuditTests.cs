using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>The audit is only worth having if it can fail.</summary>
public sealed class AuditTests
{
    private static readonly (string Table, string Text)[] Tables =
    [
        ("stock", "holding_cost|1"),
        ("orders", "open|10"),
        ("demand", "period,quantity,price,backlog_cost|1,4,5,1|2,30,5,1"),
    ];

    private static readonly Decision[] FirstDecisions =
    [
        Make(10),
        Ship(10),
        AtShop(DecisionKind.Sell, 4, 5),
        AtShop(DecisionKind.Stock, 6),
        AtShop(DecisionKind.Order, 20),
    ];

    /// <summary>Written by hand: 6 of the open order are kept, 20 more are ordered, and 4 end up owed.</summary>
    private static readonly SimulatedPath Plan = new(
        [
            new(0, 0, FirstDecisions),
            new(0, 0, [Make(20), Ship(20), AtShop(DecisionKind.Sell, 26, 5), AtShop(DecisionKind.Backlog, 4)]),
        ],
        Profit: (30 * 5) - (30 * 2) - 6 - 4,
        Weight: 1
    );

    [Fact]
    public void A_sound_plan_passes() => Assert.Empty(Audit.Faults(Shop.With(2, Tables), Plan));

    [Theory]
    [InlineData("production", "cost|2.1", "profit")]
    [InlineData("production", "cost,capacity|2,19", "production limit")]
    [InlineData("production", "period,cost|1,2", "production of")]
    [InlineData("production", "cost,lead_time|2,1", "balance of Flour at Mill in period 1")]
    [InlineData("sites", "site,role,production_capacity|Mill,plant,19|Shop,market,", "production capacity")]
    [InlineData("sites", "site,role,storage_capacity|Mill,plant,|Shop,market,5", "storage capacity")]
    [InlineData("lanes", "from,to,capacity|Mill,Shop,19", "lane capacity")]
    [InlineData("lanes", "from,to,period|Mill,Shop,1", "shipping of")]
    [InlineData("lanes", "from,to|Shop,Mill", "lane for")]
    [InlineData("lanes", "from,to,lead_time|Mill,Shop,1", "balance of Flour at Shop in period 1")]
    [InlineData("stock", "holding_cost,capacity|1,5", "stock limit")]
    [InlineData("arrivals", "site,product,period,quantity|Shop,Flour,2,1", "balance of Flour at Shop in period 2")]
    [InlineData("orders", "open,limit|10,19", "order limit")]
    [InlineData("orders", "open|11", "delivery")]
    [InlineData("demand", "period,quantity,price,backlog_cost|1,5,5,1|2,30,5,1", "demand for")]
    [InlineData("demand", "period,quantity,price,backlog_cost|1,4,6,1|2,30,5,1", "price of")]
    [InlineData("demand", "period,quantity,price|1,4,5|2,30,5", "backlog of")]
    [InlineData("demand", "period,quantity,price,backlog_cost,min_fill|1,4,5,1,|2,30,5,1,0.9", "fill of")]
    [InlineData("demand", "market_size,price_slope,min_price|9,1,6", "minimum price")]
    public void The_same_plan_fails_under_another_rule(string table, string text, string fault)
    {
        var stricter = Shop.With(2, [.. Tables, (table, text)]);

        Assert.Contains(Audit.Faults(stricter, Plan), found => found.StartsWith(fault, StringComparison.Ordinal));
    }

    [Fact]
    public void Changing_any_one_decision_of_a_solved_case_is_noticed()
    {
        var trained = Planner.Train(Solves.Sample("mixed-01"), Solves.Exact);
        var path = SimulatedPath.AllOf(trained)[0];
        Case @case = trained.Model.Case;

        Assert.Empty(Audit.Faults(@case, path));
        foreach (var period in path.Periods)
        {
            Assert.NotEmpty(period.Decisions);
            Assert.All(period.Decisions, decision => Assert.NotEmpty(Audit.Faults(@case, WithMoreOf(path, decision))));
        }
    }

    private static SimulatedPath WithMoreOf(SimulatedPath path, Decision changed)
    {
        Decision Change(Decision decision) =>
            ReferenceEquals(decision, changed) ? decision with { Quantity = decision.Quantity + 0.01 } : decision;

        return path with
        {
            Periods = [.. path.Periods.Select(period => period with { Decisions = [.. period.Decisions.Select(Change)] })],
        };
    }

    private static Decision Make(double quantity) => new(DecisionKind.Make, "Mill", null, "Flour", quantity, null);

    private static Decision Ship(double quantity) => new(DecisionKind.Ship, "Mill", "Shop", "Flour", quantity, null);

    private static Decision AtShop(DecisionKind kind, double quantity, double? price = null) =>
        new(kind, "Shop", null, "Flour", quantity, price);
}

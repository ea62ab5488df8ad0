using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Tests.Forecasting;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rolling;

/// <summary>The shop of <see cref="Sales.Shop"/>, with known demand.</summary>
public sealed class RollTests
{
    private const string Weekly = "setting,value|periods,3|start,2024-01-01|period_length,week";

    private static readonly SolveOptions Tight = new() { Gap = 1e-6, Threads = 1 };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("after_demand", "stop", 270 - 40, 2)]
    [InlineData("before_demand", "stop", 270 - 40, 2)]
    [InlineData("after_demand", "continue", 270 - 60, null)]
    [InlineData("before_demand", "continue", 270 - 60, null)]
    public void A_case_that_continues_keeps_ordering_and_reports_only_its_horizon(
        string timing,
        string ending,
        double profit,
        int? distortedFrom
    )
    {
        // It sells 10 a week at 9, the first of them from stock, and buys twice or three times at 2.
        using var folder = Sales.Shop(
            ("settings", $"{Weekly}|timing,{timing}|ending,{ending}"),
            ("stock", "initial,holding_cost|10,0.5"),
            ("demand", "quantity,price|10,9")
        );

        var result = PlanningCase.Load(folder.Path).Solve(Tight, null, Cancellation);
        var outlook = folder.Read().Solve(Solves.Tight with { WithOutlook = true }).Outlook!;

        Close.Equal(profit, result.ExpectedProfit);
        Close.Equal(profit, result.ProfitBound);
        Close.Equal(profit, result.Policy.Simulate(cancellationToken: Cancellation).ExpectedProfit);
        Close.Equal(profit, outlook.Breakdown.Sum(item => item.Amount));
        Assert.Equal(3, outlook.Rows.Max(row => row.Period));
        Assert.Equal(distortedFrom, result.DistortedFrom);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_case_that_continues_orders_up_to_the_base_stock_of_an_endless_horizon(int periods)
    {
        // Two weeks' demand is 0, 10 or 20 with chances 1/4, 1/2 and 1/4. The critical ratio 0.6 gives 10, and the cost of 30
        // does not matter.
        using var folder = Sales.Shop(
            ("settings", $"setting,value|periods,{periods}|timing,before_demand|ending,continue"),
            ("production", "cost|30"),
            ("scenarios", "scenario|low|high"),
            ("stock", "holding_cost|2"),
            ("demand", "scenario,quantity,backlog_cost|low,0,3|high,10,3")
        );

        Close.Equal(10, Made(PlanningCase.Load(folder.Path)), 1e-4);
    }

    [Fact]
    public void A_new_start_keeps_the_numbering_of_the_case_and_leaves_other_rows_out_with_one_notice()
    {
        using var folder = Sales.Shop(
            ("settings", Weekly),
            ("stock", "holding_cost|0.5"),
            ("arrivals", "site,product,period,quantity|Shop,Flour,1,99|Shop,Flour,2024-01-08,4"),
            ("demand", "period,quantity,price|,10,9|1,50,|3,30,")
        );

        var rolled = PlanningCase.Load(folder.Path).From(Sales.Monday.AddDays(7));

        Assert.Equal(Sales.Monday.AddDays(7), rolled.Start);
        Assert.Equal(
            "settings.csv: the plan starts on 2024-01-08, and rows outside its horizon are left out: 1 of demand, 1 of arrivals",
            Assert.Single(rolled.Notices)
        );
        Close.Equal(30, Made(rolled));
        Close.Equal((4 * 9) + (40 * 7), rolled.Solve(Tight, null, Cancellation).ExpectedProfit);
    }

    [Theory]
    [InlineData("after_demand")]
    [InlineData("before_demand")]
    public void A_state_replaces_the_stock_and_its_goods_under_way_count_once(string timing)
    {
        using var folder = Sales.Shop(
            ("settings", $"{Weekly}|timing,{timing}"),
            ("demand", "quantity,price,backlog_cost|10,9,1")
        );
        var state = new InputTable("state", "kind", "location", "item", "period", "qty")
            .Row("stock", "Shop", "Flour", null, 12)
            .Row("backlog", "Shop", "Flour", null, 5)
            .Row("under_way", "Shop", "Flour", 2, 6)
            .Row("under_way", "Shop", "Flour", 3, 1);
        var @case = PlanningCase.Load(folder.Path);
        var result = @case.From(state: state).Solve(Tight, null, Cancellation);
        var path = Path.Combine(folder.Path, "policy");
        result.Policy.Save(path);

        var first = @case.LoadPolicy(path).Decide(1, state, cancellationToken: Cancellation);
        var second = @case.LoadPolicy(path).Decide(2, first.NextState, cancellationToken: Cancellation);

        // It sells 35, owes 3 for a week, and buys the 16 that it lacks.
        Close.Equal((35 * 9) - 3 - (16 * 2), result.ExpectedProfit);
        Close.Equal(7, first.Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity);
        Close.Equal(9, second.Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity);
    }

    [Fact]
    public void A_stock_export_serves_as_a_state_and_its_faults_are_named()
    {
        using var folder = Sales.Shop(("settings", Weekly), ("demand", "quantity,price|10,9"));
        var export = new InputTable("stock", "Item", "Description", "Location", "Qty on hand")
            .Row("Flour", "Fine", "Shop", 9)
            .Row("Flour", "Fine", "Shop", 5);

        var fault = Assert.Single(
            Assert
                .Throws<InvalidCaseException>(() =>
                    PlanningCase.Load(folder.Path).From(state: export.Row("Flour", "", "Shpo", 1))
                )
                .Faults
        );

        Close.Equal(6, Made(PlanningCase.Load(folder.Path).From(state: export)));
        Assert.Equal((4, "site"), (fault.Row, fault.Column));
    }

    [Fact]
    public void The_scenario_that_a_state_saw_last_sets_the_chances_of_the_first_period()
    {
        using var folder = Sales.Shop(
            ("settings", Weekly),
            ("scenarios", "scenario,after,probability|low,,0.5|high,,0.5|low,low,1|high,high,1"),
            ("stock", "holding_cost|0.5"),
            ("demand", "scenario,quantity,price|low,10,9|high,30,9")
        );
        var state = new InputTable("state", "kind", "site", "product", "period", "quantity", "scenario")
            .Row("stock", "Shop", "Flour", "2024-01-08", 30)
            .Row("seen", null, null, "2024-01-01", null, "high");

        Close.Equal(
            (90 * 9) - (60 * 2),
            PlanningCase.Load(folder.Path).From(state: state).Solve(Tight, null, Cancellation).ExpectedProfit
        );
    }

    private static double Made(PlanningCase @case) =>
        @case
            .Solve(Tight, null, Cancellation)
            .Policy.Decide(1, cancellationToken: Cancellation)
            .Decisions.Where(decision => decision.Kind == DecisionKind.Make)
            .Sum(decision => decision.Quantity);
}

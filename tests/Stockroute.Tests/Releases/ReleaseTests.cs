using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Releases;

public sealed class ReleaseTests
{
    private static readonly (string, string) OrderFirst = ("settings", "setting,value|periods,6|timing,before_demand");

    /// <summary>Three weeks of normal(100, 20) have a deviation of 34.64, and 9 in 10 lie below 1.2816 of that.</summary>
    [Fact]
    public void A_base_stock_level_and_its_service_are_those_of_the_closed_form()
    {
        var plan = PlanOf(
            Shop.File(
                6,
                ("settings", "setting,value|periods,6|timing,before_demand|start,2027-03-01|period_length,week"),
                ("production", "cost|0"),
                ("lanes", "from,to,lead_time|Mill,Shop,2"),
                ("stock", "initial,holding_cost|250,1"),
                ("demand", "quantity,backlog_cost|\"normal(100,20)\",9")
            ),
            new SolveRequest { Method = MethodKind.Echelons, Threads = 1 }
        );

        var item = Assert.Single(plan.Items);
        Assert.All(item.Periods[..3], period => Close.Equal(344.4, period.OrderUpTo, 0.005));
        Assert.All(item.Periods[..3], period => Close.Equal(300, period.OrderUpTo - period.SafetyStock, 1e-4));
        Close.Equal(3.444, item.Periods[1].Cover, 0.005);
        Assert.InRange(item.Periods[2..5].Average(period => period.RunOutChance), 0.07, 0.13);
        Assert.InRange(item.Periods[2..5].Average(period => period.FillRate!.Value), 0.977, 0.989);
        Assert.Matches(@"^position 250, target 34\d: 3 weeks of demand, 300, plus safety stock, 4\d$", plan.Releases[^1].Reason);
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(10_000, 0)]
    public void A_purchase_is_one_order_with_its_delivery_and_follows_the_stock(int further, double motors)
    {
        var plan = PlanOf(
            Shop.File(
                6,
                OrderFirst,
                ("sites", "site,role|Vendor,supplier|Mill,plant|Shop,market"),
                ("products", "product|Pump|Motor"),
                ("production", "site,product,cost,lead_time,multiple|Vendor,Motor,30,1,50|Mill,Pump,5,0,"),
                ("recipes", "product,component,quantity|Pump,Motor,2"),
                ("lanes", "from,to,product,cost,lead_time|Vendor,Mill,Motor,1,1|Mill,Shop,Pump,0,1"),
                ("stock", $"site,product,initial,holding_cost|Mill,Motor,{200 + further},0.1|Shop,Pump,50,9"),
                ("demand", "product,quantity,price|Pump,50,200")
            )
        );

        string[] bought = motors > 0 ? ["Buy Vendor>Mill 100 Motor for 3000 due 3"] : [];
        Assert.Equal(
            [.. bought, "Make Mill> 50 Pump for 3350 due 1", "Transfer Mill>Shop 50 Pump for 3350 due 2"],
            plan.Releases.Select(TextOf)
        );
        Assert.Equal(
            motors > 0
                ? "position 200, target 300: 3 periods of demand, 300; it comes in multiples of 50"
                : "for Shop: position 50, target 100: 2 periods of demand, 100",
            plan.Releases[0].Reason
        );
        Assert.Equal(motors > 0 ? [] : [ConcernKind.Excess], plan.Concerns.Select(concern => concern.Kind));
        Assert.All(plan.Concerns, excess => Close.Equal(31 * 9_700, excess.Money));
    }

    [Fact]
    public void A_batch_is_not_called_safety_stock()
    {
        var plan = PlanOf(
            Shop.File(
                4,
                ("production", "setup_cost|500"),
                ("stock", "holding_cost|2"),
                ("demand", "period,quantity|1,90|2,120|3,80|4,70")
            )
        );

        Assert.Equal(
            "for Shop: position -90 after this period's demand of 90, target 120: stock for later periods, 120; "
                + "each order has a set-up cost of 500",
            plan.Releases[0].Reason
        );
        Assert.Equal([120, 0, 70, 0], plan.Targets.Select(target => Math.Round(target.OrderUpTo, 5)));
        Assert.All(plan.Targets, target => Assert.Equal(0, target.SafetyStock));
    }

    [Fact]
    public void Shortages_and_expiry_are_listed_by_their_money()
    {
        var plan = PlanOf(
            Shop.File(
                3,
                ("settings", "setting,value|periods,3|ending,continue"),
                ("products", "product|Flour|Milk"),
                ("production", "product,cost,capacity|Flour,2,6|Milk,2,"),
                ("stock", "product,initial,holding_cost,shelf_life|Flour,0,1,|Milk,100,0,1"),
                ("demand", "quantity,price|10,9")
            )
        );

        Assert.Equal(
            ["Expiry Milk 2 80 160", "Shortage Flour 1 12 84"],
            plan.Concerns.Select(own =>
                FormattableString.Invariant($"{own.Kind} {own.Product} {own.Period} {own.Quantity:0.##} {own.Money:0.##}")
            )
        );
        Close.Equal(48 / 60.0, plan.Figures.FillRate);
        Assert.EndsWith("the capacity is full", plan.Releases[0].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void What_waits_for_the_demand_is_not_released()
    {
        var plan = PlanOf(
            Shop.File(
                1,
                ("settings", "setting,value|periods,1|timing,before_demand"),
                ("scenarios", "scenario|low|high"),
                ("stock", "site,holding_cost|Mill,0"),
                ("demand", "scenario,quantity,price|low,10,9|high,30,9")
            )
        );

        Assert.Equal("Make Mill> 30 Flour for 60 due 1", TextOf(Assert.Single(plan.Releases)));
        Assert.Equal("position 0, target 30: 1 period of demand, 20, plus safety stock, 10", plan.Releases[0].Reason);
        Assert.False(plan.DependsOnOutcome);
    }

    /// <summary>
    /// Demand is 10, 20 or 30, with chances of 0.5, 0.4 and 0.1. A sale earns 7, and a unit left over costs 0.5.
    /// </summary>
    [Fact]
    public void The_service_curve_counts_leaner_plans_at_the_cases_own_costs()
    {
        var file = Shop.File(
            1,
            ("settings", "setting,value|periods,1|timing,before_demand"),
            ("scenarios", "scenario,probability|low,0.5|usual,0.4|high,0.1"),
            ("stock", "holding_cost,salvage_value|0.5,2"),
            ("demand", "scenario,quantity,price|low,10,9|usual,20,9|high,30,9")
        );

        var points = new ServiceStudy(new Study(file, Solves.Tight, progress: null, default), pathCount: null).Run();

        static string TextOf(ServicePoint point) =>
            FormattableString.Invariant(
                $"{point.Kind} {16 * point.Figures.FillRate:0.##} {point.Figures.StockValue:0.##} {point.ProfitChange.Mean:0.##}"
            );
        Assert.Equal(["LessStock 10 0 -35", "LessStock 15 10 -2.5", "Policy 16 28 0"], points.SkipLast(1).Select(TextOf));
        Assert.Equal(ServicePlanKind.SafetyStock, points[^1].Kind);
        Close.AtLeast(points[^1].ProfitChange.Mean, 0, 0, 1e-6);
    }

    private static string TextOf(Release release) =>
        FormattableString.Invariant($"{release.Kind} {release.Site}>{release.To} {release.Quantity:0.##} {release.Product}")
        + FormattableString.Invariant($" for {release.Value:0.##} due {release.DuePeriod}");

    private static SupplyPlan PlanOf(CaseFile file, SolveRequest? request = null)
    {
        request ??= Solves.Tight;
        var solution = Planner.Solve(file.WithPoints(file.HasDistributions ? 40 : 0), request, progress: null, default);
        return new PlanReview(file, request, default) { IsDetailed = true }
            .Of(solution)
            .Supply!;
    }
}

using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class CapacityTests
{
    private static readonly SolveRequest Reported = Solves.Tight with { WithOutlook = true };

    [Fact]
    public void A_capacity_that_stock_makes_just_suffice_is_worth_the_holding_that_it_would_save()
    {
        var @case = Shop.With(
            2,
            ("settings", "setting,value|periods,2|discount,0.5"),
            ("sites", "site,role,production_capacity|Mill,plant,100|Shop,market,"),
            ("stock", "holding_cost|3"),
            ("demand", "period,quantity|2,150")
        );

        var table = @case.Solve(Reported).Capacities!;

        // Made at 2 and held at 3 in period 1, against made at 2 in period 2, which counts half.
        Assert.True(table.IsExact);
        Assert.Equal([0, 4], table.Rows.Select(row => Math.Round(row.Worth!.Value, 6)));
        Assert.Equal([50, 100], table.Rows.Select(row => Math.Round(row.MeanUse, 6)));
        Assert.Equal([0, 1], table.Rows.Select(row => row.ShareFull));
    }

    [Fact]
    public void A_capacity_of_a_scenario_that_no_path_met_is_still_a_number()
    {
        var @case = Shop.With(
            30,
            ("scenarios", "scenario,probability|strike,0.000000001|usual,"),
            ("lanes", "from,to,scenario,capacity|Mill,Shop,,|Mill,Shop,strike,5"),
            ("demand", "quantity,price|30,9")
        );

        var rows = @case.Solve(Reported with { Iterations = 3 }).Capacities!.Rows;

        Assert.Equal(Enumerable.Repeat(5.0, 30), rows.Select(row => Math.Round(row.Capacity, 6)));
    }

    [Fact]
    public void A_capacity_that_equals_all_demand_is_worth_nothing_more()
    {
        var @case = Shop.With(1, ("lanes", "from,to,capacity|Mill,Shop,30"), ("demand", "quantity,price|30,9"));

        var lane = Assert.Single(@case.Solve(Reported).Capacities!.Rows);

        Assert.Equal(
            new CapacityRow(CapacityKind.Lane, 1, "Mill", "Shop", null)
            {
                Capacity = 30,
                MeanUse = 30,
                ShareFull = 1,
                Worth = 0,
            },
            lane
        );
    }

    [Theory]
    [InlineData("lanes", "from,to,lead_time,capacity|Mill,Shop,1,{0}", 30)]
    [InlineData("sites", "site,role,production_capacity|Mill,plant,{0}|Shop,market,", 30)]
    [InlineData("sites", "site,role,storage_capacity|Mill,plant,|Shop,market,{0}", 10)]
    [InlineData("production", "cost,capacity|2,{0}", 30)]
    [InlineData("stock", "initial,holding_cost,capacity|30,0.4,{0}", 10)]
    [InlineData("orders", "limit|{0}", 30)]
    public void Worths_add_up_to_the_gain_from_solving_again_with_more(string table, string text, int capacity)
    {
        Case With(double limit) =>
            Shop.With(
                4,
                ("scenarios", "scenario,probability|low,0.3|usual,0.5|high,0.2"),
                ("lanes", $"from,to,lead_time|Mill,Shop,{(table == "orders" ? 0 : 1)}"),
                ("stock", "initial,holding_cost|30,0.4"),
                ("demand", "scenario,market_size,price_slope|low,40,0.2|usual,90,0.2|high,170,0.2"),
                (table, text.Replace("{0}", FormattableString.Invariant($"{limit}"), StringComparison.Ordinal))
            );
        double Optimum(double limit) => With(limit).Solve(Solves.Exact).ProfitBound!.Value;
        var gain = (Optimum(capacity + 0.05) - Optimum(capacity)) / 0.05;
        var model = new CaseModel(With(capacity));
        var slots = model.Periods.Select((_, period) => new PeriodCapacities(model, period).Slots).ToArray();

        var exact = model.Case.Solve(Reported with { Method = MethodKind.Exact }).Capacities!.Rows.Sum(row => row.Worth);
        var estimate = Bottlenecks.Estimate(model, slots, new Workers(1, CancellationToken.None))!.Sum(period => period.Sum());

        Assert.True(gain > 0.5, "The capacity should bind.");
        Close.Equal(gain, exact, 0.01);
        Close.Equal(gain, estimate, 0.15);
    }
}

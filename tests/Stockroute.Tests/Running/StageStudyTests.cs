using Stockroute.Cases.Draws;
using Stockroute.Model;
using Stockroute.Studies;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Running;

public sealed class StageStudyTests
{
    private static readonly (string Table, string Text)[] Paper =
    [
        ("orders", "limit|100"),
        ("stock", "holding_cost|1"),
        ("lanes", "from,to,cost|Mill,Shop,1"),
        ("demand", "period,market_size,price_slope|2..3,80,0.5"),
    ];

    [Theory]
    [InlineData("example1-calm-4-stage", 3553.2514, 4034.6793, 4276.536)]
    [InlineData("example1-extreme-4-stage", 1407.9534, 1693.9595, 1946.7867)]
    public void Example_1_gains_with_each_stage_though_its_limits_are_too_low_for_the_theorem(
        string name,
        double two,
        double three,
        double four
    )
    {
        var table = Run(Saved.Sample(name));

        Assert.All(table.Rows.Zip([two, three, four]), pair => Close.Equal(pair.Second, pair.First.Result!.ProfitBound, 1e-6));
        Assert.Equal(four - three, table.Rows[2].Gain!.Value, 0.01);
        Assert.Empty(table.Departures);
        Assert.DoesNotContain(table.Rows, row => row.TheoremApplies);
        Assert.Contains("at W1 can order", table.Rows[1].Breaks[0]);
    }

    [Fact]
    public void Example_3_loses_by_its_fourth_stage_and_orders_nothing_in_period_3()
    {
        var rows = Run(Saved.Sample("example3-4-stage")).Rows;

        Close.Equal(4034.6793, rows[1].Result!.ExpectedProfit, 1e-6);
        Close.Equal(3923.1614, rows[2].Result!.ExpectedProfit, 1e-6);
        Assert.Equal(0, rows[2].Orders[2]);
        Assert.Contains("the lane from F to H1", rows[2].Breaks[1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public void Profit_never_falls_where_the_conditions_hold(int seed)
    {
        var random = new Random(seed);
        string[] scenarios = ["low", "high"];
        string Rows(Func<int, string, FormattableString> row)
        {
            var lines = Enumerable.Range(2, 3).SelectMany(_ => scenarios, row);
            return string.Concat(lines.Select(line => "|" + FormattableString.Invariant(line)));
        }

        var orders = $"period,limit|1,{random.Next(90, 120)}|2,{random.Next(90, 120)}|3,{random.Next(0, 120)}";
        var holding = string.Concat(Enumerable.Range(1, 4).Select(period => $"|{period},{random.Next(0, 3)}"));
        var toShop = Rows((period, scenario) => $"Mill,Shop,{period},{scenario},{(5 - period + random.NextDouble()) * 0.4}");
        var toDepot = Rows((period, scenario) => $"Mill,Depot,{period},{scenario},{(5 - period + random.NextDouble()) * 0.2}");
        var markets = Rows((period, scenario) => $"{period},{scenario},{random.Next(20, 90)},0.3");
        var file = Shop.File(
            4,
            ("sites", "site,role|Mill,plant|Depot,hub|Shop,market"),
            ("scenarios", "period,scenario|2..4,low|2..4,high"),
            ("orders", orders),
            ("stock", "period,holding_cost" + holding),
            ("lanes", "from,to,period,scenario,cost|Depot,Shop,,,0.5" + toShop + toDepot),
            ("demand", "period,scenario,market_size,price_slope" + markets)
        );

        var rows = Run(file).Rows;

        Assert.All(rows.Skip(1), row => Assert.True(row.TheoremApplies));
        Assert.All(rows.Zip(rows.Skip(1)), step =>
            Close.AtLeast(step.First.Result!.ExpectedProfit!.Value, step.Second.Result!.ExpectedProfit)
        );
    }

    [Theory]
    [InlineData("settings", "setting,value|periods,3|discount,0.9", "a discount")]
    [InlineData("settings", "setting,value|periods,3|risk_weight,0.5", "risk aversion")]
    [InlineData("production", "period,cost|1..2,2|3,4", "unit costs that vary")]
    [InlineData("production", "period,cost|1..2,2", "unit costs that vary")]
    [InlineData("lanes", "from,to,capacity|Mill,Shop,90", "capacities")]
    [InlineData("stock", "site,holding_cost|Shop,1|Mill,1", "stock away from the markets")]
    [InlineData("demand", "quantity,price|10,9", "demand at given prices")]
    public void A_case_beyond_the_model_is_told_so(string table, string text, string departure)
    {
        var study = Run(Shop.File(3, [.. Paper, (table, text)]));

        Assert.Equal([departure], study.Departures);
        Assert.False(study.Rows[1].TheoremApplies);
    }

    [Fact]
    public void The_third_condition_fails_if_the_model_with_fewer_stages_may_order_more()
    {
        var whole = Shop.With(3, Paper);
        var generous = StageModels.Of(Shop.With(3, [.. Paper, ("orders", "limit|101")]), 2);

        Assert.Empty(PaperModel.Departures(new CaseModel(whole)));
        Assert.Equal([null, null, null], Theorem.Check(whole, StageModels.Of(whole, 2), 3));
        Assert.Contains("Flour at Shop", Theorem.Check(whole, generous, 3)[2]);
    }

    [Fact]
    public void Without_orders_a_stage_is_a_period_in_which_goods_may_still_arrive()
    {
        var table = Run(Shop.File(3, ("stock", "holding_cost|1"), ("demand", "quantity,price|10,9")));

        Assert.Equal([(30 * 7) - 10, 30 * 7], table.Rows.Select(row => Math.Round(row.Result!.ExpectedProfit!.Value, 6)));
    }

    private static StageTable Run(CaseFile file) => StageStudy.Run(Saved.StudyOf(file, Solves.Exact));
}

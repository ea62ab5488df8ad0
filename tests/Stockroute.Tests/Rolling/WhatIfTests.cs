using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Studies;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rolling;

public sealed class WhatIfTests
{
    [Theory]
    [InlineData(nameof(ChangeKind.LaneLeadTime), 1.0, "lanes", "from,to,lead_time|Mill,Shop,2")]
    [InlineData(nameof(ChangeKind.LaneLeadTime), -3.0, "lanes", "from,to,lead_time|Mill,Shop,0")]
    [InlineData(nameof(ChangeKind.ProductionLeadTime), 1.0, "production", "cost,lead_time|2,1")]
    [InlineData(nameof(ChangeKind.Price), null, "demand", "scenario,quantity,price|low,10,6|high,30,6")]
    [InlineData(nameof(ChangeKind.FillRate), 0.95, "demand", "scenario,quantity,price,fill_rate|low,10,3,0.95|high,30,3,0.95")]
    public void A_change_earns_what_the_edited_case_does(string kind, double? value, string table, string text)
    {
        var change = new Change(Enum.Parse<ChangeKind>(kind), Factor: value is null ? 2 : 1) { Value = value };

        var profit = WhatIf.Apply(CaseWith(), [change]).Solve().ExpectedProfit!.Value;

        Close.Equal(profit, CaseWith((table, text)).Solve().ExpectedProfit);
        Assert.NotEqual(profit, CaseWith().Solve().ExpectedProfit!.Value, 0.1);
    }

    [Theory]
    [InlineData(nameof(ChangeKind.LaneLeadTime), 0.5, "whole periods")]
    [InlineData(nameof(ChangeKind.LaneLeadTime), 0, "change nothing")]
    [InlineData(nameof(ChangeKind.FillRate), 95, "from 0 to 1")]
    [InlineData(nameof(ChangeKind.Demand), 2, "takes a value")]
    public void A_value_that_does_not_fit_is_refused(string kind, double value, string reason)
    {
        var change = new Change(Enum.Parse<ChangeKind>(kind)) { Value = value };

        Assert.Contains(
            reason,
            Assert.Throws<CannotSolveException>(() => WhatIf.Apply(CaseWith(), [change])).Message,
            StringComparison.Ordinal
        );
    }

    private static Case CaseWith(params (string Table, string Text)[] tables) =>
        Shop.With(
            3,
            [
                ("scenarios", "scenario|low|high"),
                ("lanes", "from,to,lead_time|Mill,Shop,1"),
                ("stock", "initial,holding_cost|30,1"),
                ("demand", "scenario,quantity,price|low,10,3|high,30,3"),
                .. tables,
            ]
        );
}

using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

public sealed class ScenarioTests
{
    // Each period is shown as its scenarios, then a row of percentages for each scenario before it.
    [Theory]
    [InlineData("2,a,,|2,b,,", "[] 100; [a b] 50 50; [] 100/100")]
    [InlineData("1,a,,0.5|1,b,,|1,c,,", "[a b c] 50 25 25; [] 100/100/100; [] 100")]
    [InlineData("3,a,,0.7|3,b,,0.2|3,c,,0.1|3,d,,", "[] 100; [] 100; [a b c] 70 20 10")]
    [InlineData(",a,,0.2|,b,,|3,a,,0.9", "[a b] 20 80; [a b] 20 80/20 80; [a b] 90 10/90 10")]
    [InlineData("3,,,0.25|3,a,,|3,b,,0.75", "[] 100; [] 100; [a b] 25 75")]
    [InlineData("1,a,,0|1,b,,1|2,c,a,|2,d,b,", "[b] 100; [d] 100; [] 100")]
    [InlineData(",a,,0.3|,b,,0.7|,a,a,0.8|,b,a,", "[a b] 30 70; [a b] 80 20/30 70; [a b] 80 20/30 70")]
    [InlineData("1,a,,|1,b,,|2..3,a,a,|2..3,c,b,|3,b,c,", "[a b] 50 50; [a c] 100 0/0 100; [a b] 100 0/0 100")]
    public void Rows_list_the_outcomes_that_can_happen(string rows, string expected)
    {
        var periods = Read(("scenarios", "period,scenario,after,probability|" + rows))
            .Periods.Select(period =>
            {
                var names = string.Join(' ', period.Scenarios.Select(scenario => scenario.Name));
                var chances = period.Probabilities.Select(row =>
                    string.Join(' ', row.Select(chance => Math.Round(100 * chance)))
                );
                return $"[{names}] {string.Join('/', chances)}";
            });

        Assert.Equal(expected, string.Join("; ", periods));
    }

    [Fact]
    public void Rounded_probabilities_are_scaled_to_add_up_to_1()
    {
        var period = Read(("scenarios", "scenario,probability|a,0.3333|b,0.3333|c,0.3333")).Periods[0];

        Assert.All(period.Probabilities[0], chance => Assert.Equal(1.0 / 3, chance, 1e-15));
    }

    [Fact]
    public void Only_rows_without_a_scenario_apply_in_a_period_that_has_none()
    {
        var read = Read(("scenarios", "period,scenario|2,wet"), ("demand", "scenario,quantity|,1|wet,2"));

        Assert.Equal([1, 2, 1], read.Periods.Select(period => period.Only().Quantity[North, Nut]));
    }
}

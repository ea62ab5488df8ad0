using System.Text;
using Spectre.Console;
using Stockroute.Cli.Output;
using Stockroute.Cli.Tests.Support;
using Stockroute.Cli.Views;
using Stockroute.Results;

namespace Stockroute.Cli.Tests.Output;

public sealed class SolutionViewTests
{
    [Fact]
    public void The_summary_gives_the_decisions_and_then_the_figures()
    {
        Assert.Equal(
            """
            What to do now (period 1)

            Make
            Site   Product  Quantity
            Works  Tea         40.00
            Works  Coffee   1,250.50
            Total           1,290.50

            Ship
            From   To     Product  Quantity
            Works  Leeds  Tea         40.00

            Sell
            Site   Product  Quantity  Price
            Leeds  Tea         30.00   4.50

            Expected profit  1,200.50 (95% range 1,200.25 to 1,200.75; 2,000 paths)
            Profit bound     1,201.00 (no policy can expect more)
            Gap              0.063%

            Converged after 2 iterations and 1.5 s.

            """,
            Print(Solutions.Sampled)
        );
    }

    [Fact]
    public void A_large_plan_shows_its_largest_lines_and_the_total_of_all()
    {
        var decisions = Enumerable.Range(1, 100).Select(number => Solutions.Make($"P{number}", number)).ToList();

        var text = Print(Solutions.Sampled with { FirstPeriod = [new PeriodPlan("", null, 1, decisions)] });

        Assert.Contains("the largest 5 of 100 lines", text);
        Assert.Contains("P96", text);
        Assert.DoesNotContain("P95", text);
        Assert.Matches(@"Total of all +5,050\.00", text);
        Assert.Contains("--out", text);
    }

    [Fact]
    public void A_few_scenarios_stand_side_by_side()
    {
        PeriodPlan[] plans = [new("wet", null, 0.25, []), new("dry", null, 0.75, [Solutions.Make("Tea", 8)])];

        var text = Print(Solutions.Sampled with { FirstPeriod = plans });

        Assert.Contains("wet (25%), dry (75%)", text);
        Assert.Matches(@"wet +dry\nWorks +Tea +0\.00 +8\.00", text);
    }

    [Fact]
    public void Draws_show_as_a_weighted_mean_and_a_range()
    {
        PeriodPlan[] plans = [new("wet", 1, 0.25, []), new("dry", 1, 0.75, [Solutions.Make("Tea", 8)])];
        var text = Print(Solutions.Sampled with { FirstPeriod = plans });
        Assert.Matches(@"Mean +Lowest +Highest\nWorks +Tea +6\.00 +0\.00 +8\.00", text);
    }

    [Fact]
    public void A_risk_averse_case_without_a_gap_says_so()
    {
        var text = Print(Solutions.Sampled with { Gap = null }, isRiskAverse: true);
        Assert.Contains("no valid gap", text);
        Assert.Contains("risk-adjusted", text);
    }

    [Fact]
    public void A_terminal_shows_markup_and_control_codes_in_names_as_text()
    {
        using var output = new StringWriter();
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.Yes };
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = 100;
        PeriodPlan[] plans = [new("[/]", null, 0.5, [Solutions.Make("a[b]\e[2J", 1)]), new("[red]", null, 0.5, [])];

        View(Solutions.Sampled with { FirstPeriod = plans }).Print(new TerminalPrinter(console));

        Assert.Contains(@"a[b]\u001b[2J", output.ToString());
        Assert.Contains("[/] (50%), [red] (50%)", output.ToString());
        Assert.DoesNotContain("\e[2J", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Json_has_null_for_what_is_unknown_or_infinite()
    {
        using var output = new MemoryStream();

        JsonFields.WriteObject(output, View(Solutions.Infeasible with { Gap = double.PositiveInfinity }).WriteJson);

        Assert.Equal(
            """{"status":"infeasible","profit_bound":null,"expected_profit":null,"expected_profit_error":null,"""
                + "\"gap\":null,\"iterations\":0,\"seconds\":1.5,\"gap_covers\":\"case\","
                + "\"fresh_profit\":null,\"fresh_profit_error\":null,\"warnings\":[],"
                + "\"start\":null,\"distorted_from\":null,\"fill_rates\":[]}\n",
            Encoding.UTF8.GetString(output.ToArray())
        );
    }

    private static SolutionView View(Solution solution, bool isRiskAverse = false) =>
        new(solution, isRiskAverse, TimeSpan.FromSeconds(1.5), folder: null);

    private static string Print(Solution solution, bool isRiskAverse = false)
    {
        using var output = new StringWriter { NewLine = "\n" };
        View(solution, isRiskAverse).Print(new PlainPrinter(output));
        return output.ToString();
    }
}

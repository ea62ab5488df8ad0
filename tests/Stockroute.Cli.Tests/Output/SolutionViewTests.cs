using System.Text;
using Spectre.Console;
using Stockroute.Cases.Reading;
using Stockroute.Cli.Output;
using Stockroute.Cli.Tests.Support;
using Stockroute.Cli.Views;
using Stockroute.Results;

namespace Stockroute.Cli.Tests.Output;

public sealed class SolutionViewTests
{
    [Fact]
    public void The_summary_gives_the_orders_and_then_service_stock_and_profit()
    {
        Assert.Equal(
            """
            Orders to release (period 1)

            Buy
            From    To     Product  Quantity       Due  Value, $
            Estate  Works  Tea            40  period 2     80.00
            Estate  Works  Coffee   1,250.50  period 2  2,501.00
            Total                                       2,581.00

            Transfer
            From   To     Product  Quantity       Due  Value, $
            Works  Leeds  Tea            40  period 2     80.00

            Add --out DIR for every order with its reason, and a report.

            Needs attention
            Tea at Leeds may run short from period 2 (a chance of 25% then). About 4 go unserved. $10.00 lost.

            Fill rate        97.5% of demand is served on time
            Stock value      $80.00 on average, or 1.3 periods of demand
            Expected profit  $1,200.50 (95% range 1,200.25 to 1,200.75; 2,000 paths)
            Profit bound     $1,201.00 (no policy can expect more)
            Gap              0.063%

            Converged after 2 iterations and 1.5 s.

            """,
            Print(Solutions.Sampled, "currency,$")
        );
    }

    [Fact]
    public void A_large_plan_shows_its_largest_orders_and_the_total_of_all()
    {
        var releases = Enumerable.Range(1, 100).Select(number => Solutions.Buy($"P{number}", number)).ToList();

        var text = Print(Solutions.Sampled with { Supply = Solutions.Sampled.Supply! with { Releases = releases } });

        Assert.Contains("the largest 5 of 100 orders", text);
        Assert.Contains("P96", text);
        Assert.DoesNotContain("P95", text);
        Assert.Matches(@"Total of all +10,100\.00", text);
    }

    [Fact]
    public void A_few_scenarios_stand_side_by_side()
    {
        PeriodPlan[] plans = [new("wet", null, 0.25, []), new("dry", null, 0.75, [Solutions.Make("Tea", 8)])];

        var text = Print(Depending(plans));

        Assert.Contains("wet (25%), dry (75%)", text);
        Assert.Matches(@"wet +dry\nWorks +Tea +0\.00 +8\.00", text);
    }

    [Fact]
    public void Draws_show_as_a_weighted_mean_and_a_range()
    {
        PeriodPlan[] plans = [new("wet", 1, 0.25, []), new("dry", 1, 0.75, [Solutions.Make("Tea", 8)])];
        var text = Print(Depending(plans));
        Assert.Matches(@"Mean +Lowest +Highest\nWorks +Tea +6\.00 +0\.00 +8\.00", text);
    }

    [Fact]
    public void A_risk_averse_case_without_a_gap_says_so()
    {
        var text = Print(Solutions.Sampled with { Gap = null }, "risk_weight,0.5");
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

        View(Depending(plans)).Print(new TerminalPrinter(console));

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
                + "\"start\":null,\"distorted_from\":null,\"fill_rates\":[],\"currency\":null,\"decisions\":[]}\n",
            Encoding.UTF8.GetString(output.ToArray())
        );
    }

    private static Solution Depending(PeriodPlan[] plans) =>
        Solutions.Sampled with
        {
            FirstPeriod = plans,
            Supply = Solutions.Sampled.Supply! with { DependsOnOutcome = true },
        };

    private static SolutionView View(Solution solution, string setting = "")
    {
        using var scratch = new TemporaryFolder();
        CaseFolders.Write(CaseFolders.Shop(scratch.Root), "settings", "setting,value", "periods,2", setting);
        return new(solution, CaseReader.Read(scratch.Root).Case, TimeSpan.FromSeconds(1.5), folder: null);
    }

    private static string Print(Solution solution, string setting = "")
    {
        using var output = new StringWriter { NewLine = "\n" };
        View(solution, setting).Print(new PlainPrinter(output));
        return output.ToString();
    }
}

using System.Text.RegularExpressions;
using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp.Modeling;

namespace Stockroute.Tests.Api;

/// <summary>The code of docs/api.md, word for word.</summary>
public sealed partial class SnippetTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_snippet_of_the_page_is_in_this_file()
    {
        var source = File.ReadAllText(CaseFolder.Repository("tests/Stockroute.Tests/Api/SnippetTests.cs"))
            .Replace("\n        ", "\n", StringComparison.Ordinal);
        var snippets = Snippet().Matches(File.ReadAllText(CaseFolder.Repository("docs/api.md"))).Skip(1).ToList();

        Assert.Equal(2, snippets.Count);
        Assert.All(snippets, snippet => Assert.Contains(snippet.Groups[1].Value, source, StringComparison.Ordinal));
    }

    [Fact]
    public void The_bakery_is_built_solved_run_and_saved()
    {
        var bakery = PlanningCase.Of(
            new InputTable("settings", "setting", "value").Row("periods", 2),
            new InputTable("sites", "site", "role").Row("Shop", "market"),
            new InputTable("products", "product").Row("Bread"),
            new InputTable("production", "site", "cost", "lead_time").Row("Shop", 1, 1),
            new InputTable("stock", "disposal_cost").Row(0),
            new InputTable("scenarios", "period", "scenario", "probability").Row(2, "quiet", 0.5).Row(2, "busy", 0.5),
            new InputTable("demand", "period", "scenario", "quantity", "price").Row(2, "quiet", 10, 3).Row(2, "busy", 20, 3)
        );

        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var progress = new Progress<SolveProgress>(step => Console.WriteLine($"gap {step.Gap}"));
        var result = bakery.Solve(new SolveOptions { Gap = 1e-6 }, progress, timeout.Token);
        var today = result.Policy.Decide(1, cancellationToken: timeout.Token);
        var tomorrow = result.Policy.Decide(2, today.NextState, new InputTable("observed", "quantity").Row(14), timeout.Token);
        var seasons = result.Policy.Simulate(cancellationToken: timeout.Token);
        Console.WriteLine($"Bake {today.Decisions[0].Quantity}, and expect {seasons.ExpectedProfit:0.##}.");
        Console.WriteLine($"Selling 14 brings {tomorrow.Profit:0.##}.");

        // The last 10 loaves cost 1 each, and bring 3 half of the time.
        Assert.Equal(25, result.ProfitBound!.Value, 1e-4);
        Assert.Equal(20, today.Decisions[0].Quantity, 1e-6);
        Assert.Equal(42, tomorrow.Profit, 1e-6);
        Assert.Equal(2, Assert.Single(result.Releases).DuePeriod);
        Assert.Equal(20, result.Targets[0].OrderUpTo, 1e-5);
        Assert.Equal(25, seasons.ExpectedProfit, 1e-6);
        using var folder = CaseFolder.Of();
        var path = Path.Combine(folder.Path, "saved");
        result.Policy.Save(path);
        Assert.Equal(today.Decisions, bakery.LoadPolicy(path).Decide(1, cancellationToken: Cancellation).Decisions);
        var refusal = Assert.Throws<InvalidCaseException>(() =>
            result.Policy.Decide(2, today.NextState, new InputTable("observed", "quantity").Row(-1), Cancellation)
        );
        Assert.Equal(2, Assert.Single(refusal.Faults).Row);
    }

    [Fact]
    public void The_hydro_thermal_schedule_agrees_with_its_whole_tree_and_the_published_cost()
    {
        double[] fuelCost = [50, 100, 150];
        var schedule = PolicyGraph.Linear(3, node =>
        {
            var volume = node.State("volume", initial: 200, lower: 0, upper: 200);
            var hydro = node.Control("hydro", lower: 0);
            var spill = node.Control("spill", lower: 0);
            var thermal = node.Control("thermal", lower: 0);
            var inflow = node.Random("inflow", 0, 50, 100);
            node.Require(volume.Out == volume.In + inflow - hydro - spill);
            node.Require(hydro + thermal == 150);
            node.Minimize(fuelCost[node.Stage] * thermal);
        });

        var policy = schedule.Solve(cancellationToken: CancellationToken.None);
        var dryStart = policy.Decide(0, random: new Dictionary<string, double> { ["inflow"] = 20 });
        Console.WriteLine($"Fuel costs {policy.Result.Bound:0.##}.");
        Console.WriteLine($"After an inflow of 20, burn {dryStart?.Values["thermal"]:0.##}.");

        Assert.Equal(8333.333, policy.Result.Bound!.Value, 0.01);
        Assert.Equal(
            8333.333,
            schedule.Solve(new GraphOptions { WholeTree = true }, null, Cancellation).Result.Bound!.Value,
            0.01
        );
        Assert.Equal(220, dryStart!.NextState["volume"] + dryStart.Values["hydro"] + dryStart.Values["spill"], 1e-6);
        Assert.Equal(
            8333.333,
            Enumerable.Range(0, 400).Average(seed => policy.Simulate(seed).Sum(node => node.Objective)),
            1200.0
        );
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();
}

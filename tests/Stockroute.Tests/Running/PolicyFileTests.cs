using System.Security.Cryptography;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Running;

public sealed class PolicyFileTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    [Theory]
    [InlineData("mixed-05", "Sddp")]
    [InlineData("mixed-09", "Sddp")]
    [InlineData("mixed-06", "Exact")]
    [InlineData("network-3x3", "Auto")]
    [InlineData("example2", "Auto")]
    public void A_loaded_policy_decides_exactly_as_the_trained_one(string name, string method)
    {
        using var saved = new Saved(
            Saved.Sample(name),
            Solves.Tight with
            {
                Method = Enum.Parse<MethodKind>(method),
                Gap = 3e-4,
            }
        );
        var paths = ScenarioTree.Of(new PathSampler(saved.Policy.Model.Lattice, new SplitMix(3, stream: 7)).Draw(12));

        var trained = saved.Trained.Policy!.Decider.Follow(paths, keepDecisions: true, OneThread);
        var loaded = saved.Policy.Decider.Follow(paths, keepDecisions: true, OneThread);

        Assert.Equal(trained.Decisions, loaded.Decisions);
    }

    /// <summary>These files are never made again: every later release must open them as they are.</summary>
    [Theory]
    [InlineData("v1-cuts", "mixed-05", 7870.9257, 1e-5)]
    [InlineData("v1-table", "air-conditioning", -62500, 1e-9)]
    [InlineData("v1-prices", "network-3x3", 24_748, 1e-3)]
    [InlineData("v1-distributions", "example2", 5849.58, 1e-4)]
    public void A_released_policy_still_opens_decides_and_resumes(string fixture, string name, double optimum, double tolerance)
    {
        var file = Saved.Sample(name);
        var policy = PolicyFile.Read(CaseFolder.Repository($"tests/policies/{fixture}.stockroute"), file, threads: 1);
        var study = Saved.StudyOf(file);

        var run = study.Simulate(policy, policy.Model, study.Paths(policy.Model, new(), usual: 200))!;
        var resumed = file.Case.Solve(Solves.Tight with { Resume = policy, Iterations = 1, Gap = 0.01 });

        Close.Equal(optimum, -policy.CostBound, tolerance);
        Close.Equal(optimum, run.Profit.Mean, tolerance, 2 * run.Profit.Error!.Value);
        Close.Equal(optimum, resumed.ProfitBound, tolerance);
        Close.Equal(optimum, resumed.ExpectedProfit, 2 * tolerance);
    }

    /// <summary>Each order is the one that the release which wrote the file gave.</summary>
    [Theory]
    [InlineData("v2-echelons", 12.18996)]
    [InlineData("v2-rules", 48)]
    public void So_does_one_with_forecasts_and_orders_before_demand(string fixture, double order)
    {
        var path = CaseFolder.Repository($"tests/policies/{fixture}.stockroute");
        var options = new CaseOptions { Basis = PolicyFile.BasisOf(path) };
        var file = CaseReader.Open(CaseFolder.Repository($"tests/policies/{fixture}"), options).File;

        var day = DailyDecision.Make(
            PolicyFile.Read(path, file, threads: 1),
            0,
            null,
            null,
            TestContext.Current.CancellationToken
        );

        Close.Equal(order, day.Plan.Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity, 1e-4);
    }

    [Theory]
    [InlineData("mixed-09", 6)]
    [InlineData("network-3x3", 3)]
    public void Resuming_goes_on_from_where_the_run_stopped(string name, int iterations)
    {
        var options = Solves.Tight with { Iterations = iterations, Gap = 2e-4 };
        using var saved = new Saved(Saved.Sample(name), options);

        var resumed = saved.File.Case.Solve(options with { Resume = saved.Policy });

        Assert.Equal(SolveStatus.IterationLimit, saved.Trained.Result.Status);
        Assert.Equal(iterations + 1, resumed.Log[0].Iteration);
        Assert.True(
            resumed.ProfitBound < saved.Trained.Log[^1].ProfitBound,
            "A fresh run would only reach the same bound again."
        );
    }

    [Fact]
    public void Any_damage_is_refused()
    {
        using var saved = new Saved(Saved.Sample("newsvendor"));
        var whole = File.ReadAllBytes(saved.Path);
        for (var position = 0; position < whole.Length; position += 7)
        {
            byte[] flipped = [.. whole];
            flipped[position] ^= 0x10;
            Assert.Contains("damaged", Refusal(saved, flipped));
            Assert.Contains("damaged", Refusal(saved, whole[..position]));
        }
    }

    [Fact]
    public void A_newer_version_is_refused_by_name()
    {
        using var saved = new Saved(Saved.Sample("newsvendor"));
        var content = File.ReadAllBytes(saved.Path)[..^32];
        content[18] = 99;

        Assert.Contains("version 99, which is newer", Refusal(saved, [.. content, .. SHA256.HashData(content)]));
    }

    [Theory]
    [InlineData("production", "cost|2.01")]
    [InlineData("demand", "quantity,price|\"uniform(10, 21)\",9")]
    [InlineData("settings", "setting,value|periods,2|seed,2")]
    [InlineData("settings", "setting,value|periods,2|risk_weight,0.1")]
    [InlineData("stock", "initial|1")]
    [InlineData("lanes", "from,to,capacity|Mill,Shop,99")]
    public void A_changed_case_is_refused(string table, string text)
    {
        var demand = ("demand", "quantity,price|\"uniform(10, 20)\",9");
        using var saved = new Saved(Shop.File(2, demand));

        var refusal = Assert.Throws<InvalidCaseException>(() =>
            PolicyFile.Read(saved.Path, Shop.File(2, demand, (table, text)), threads: 1)
        );

        Assert.Contains("the case has changed", refusal.Message);
    }

    [Fact]
    public void The_same_case_in_other_words_has_the_same_fingerprint() =>
        Assert.Equal(
            Shop.File(2, ("demand", "quantity,price|10,9")).Fingerprint,
            Shop.File(2, ("demand", "price,site,period,quantity,note|9.0,Shop,1,10,first|9,,2,1e1,")).Fingerprint
        );

    private static string Refusal(Saved saved, byte[] bytes)
    {
        File.WriteAllBytes(saved.Path, bytes);
        return Assert.Throws<InvalidCaseException>(() => PolicyFile.Read(saved.Path, saved.File, threads: 1)).Message;
    }
}

using MathNet.Numerics.Distributions;
using Stockroute.Cases.Draws;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;
using Stockroute.Solving;
using Stockroute.Tables.Files;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>A case with distributions, against closed forms.</summary>
public sealed class DistributionRunTests
{
    private static readonly SolveRequest Usual = new() { Threads = 1 };

    [Theory]
    [InlineData(2, 200, 4)]
    [InlineData(2, 200, 25)]
    [InlineData(4, 80, 2)]
    public void The_interval_on_fresh_draws_covers_the_closed_form_as_often_as_it_claims(
        int periods,
        double deviation,
        int pathsPerBlock
    )
    {
        const int Seeds = 60;
        var file = Newsvendor(periods, deviation);
        using var saved = new Saved(file);
        var ordered = saved.Decide(1, state: null).Plan.Decisions.Single(decision => decision.Kind == DecisionKind.Make).Quantity;
        var exact = (periods - 1) * ProfitOf(ordered, deviation);

        var covered = Enumerable
            .Range(1, Seeds)
            .Select(seed => FreshProfit.Measure(file, saved.Policy, pathsPerBlock, seed, new Workers(2, CancellationToken.None))!)
            .Count(fresh => Math.Abs(fresh.Mean - exact) <= fresh.Error);

        // At 95%, fewer than this have a chance of 1%.
        Assert.InRange(covered, 53, Seeds);
    }

    [Theory]
    [InlineData(2, 200)]
    [InlineData(4, 80)]
    public void Without_samples_the_answer_is_for_the_distribution(int periods, double deviation)
    {
        var optimum =
            (periods - 1)
            * ProfitOf(LogNormal.WithMeanVariance(100, deviation * deviation).InverseCumulativeDistribution(0.95), deviation);

        var solution = Solve(Newsvendor(periods, deviation));

        Assert.False(solution.IsExact);
        Assert.Equal(optimum, solution.ExpectedProfit!.Value, (2 * solution.ExpectedProfitError!.Value) + (0.001 * optimum));
        Assert.InRange(solution.ExpectedProfitError.Value, 1e-9, 0.01 * optimum);
        Assert.InRange(solution.ProfitBound!.Value, (1 - 1e-9) * optimum, 1.005 * optimum);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void With_samples_the_profit_is_theirs_and_a_warning_says_that_they_mislead()
    {
        var file = Newsvendor(2, 200, "|samples,3");

        var solution = Solve(file);

        Assert.Equal(file.Case.Solve(Solves.Exact).ExpectedProfit!.Value, solution.ExpectedProfit!.Value, 1e-6);
        Assert.Equal(
            ProfitOf(solution.First(DecisionKind.Make).Quantity, 200),
            solution.FreshProfit!.Value.Mean,
            2 * solution.FreshProfit.Value.Error!.Value
        );
        Assert.Contains("the samples mislead", Assert.Single(solution.Warnings));
    }

    [Fact]
    public void A_hard_constraint_that_fresh_draws_break_is_named_with_its_remedy()
    {
        var file = Shop.File(
            2,
            ("settings", "setting,value|periods,2|samples,5"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "holding_cost|0"),
            ("demand", "period,quantity|2,\"gamma(100, 30)\"")
        );

        Assert.Contains(Solve(file).Warnings, warning =>
            warning.Contains("of Flour at Shop must be met, and cannot be. Give that demand a price")
        );
    }

    [Fact]
    public void A_policy_keeps_its_points_and_its_relaxed_limits_in_its_file()
    {
        var file = Shop.File(
            3,
            ("lanes", "from,to,lead_time,capacity|Mill,Shop,1,1e12"),
            ("stock", "holding_cost|1"),
            ("demand", "quantity,sd,price|20,5,9")
        );
        var trained = Solve(file).Policy!;
        using var folder = CaseFolder.Of(("observed", "from,to,capacity\nMill,Shop,3"));
        var path = Path.Combine(folder.Path, PolicyFile.Name);
        using (var stream = File.Create(path))
        {
            PolicyFile.Write(stream, trained, file);
        }

        var read = PolicyFile.Read(path, file, threads: 1);
        var observed = new TableFile(Path.Combine(folder.Path, "observed.csv"), file.Conventions);
        var day = DailyDecision.Make(read, 0, null, observed, CancellationToken.None);

        Assert.Equal(100, read.Model.Case.Points);
        Assert.Equal(3, day.Plan.Decisions.Single(decision => decision.Kind == DecisionKind.Ship).Quantity, 1e-6);
    }

    private static Solution Solve(CaseFile file) =>
        Planner.Solve(file, Usual, progress: null, TestContext.Current.CancellationToken);

    /// <summary>Flour costs 2 and sells at 40. What is left is thrown away, so each period is a newsvendor of its own.</summary>
    private static CaseFile Newsvendor(int periods, double deviation, string settings = "") =>
        Shop.File(
            periods,
            ("settings", $"setting,value|periods,{periods}{settings}"),
            ("lanes", "from,to,lead_time|Mill,Shop,1"),
            ("stock", "capacity,disposal_cost|0,0"),
            ("demand", FormattableString.Invariant($"period,quantity,price|2..{periods},\"lognormal(100, {deviation})\",40"))
        );

    private static double ProfitOf(double ordered, double deviation)
    {
        var demand = LogNormal.WithMeanVariance(100, deviation * deviation);
        var score = (Math.Log(ordered) - demand.Mu) / demand.Sigma;
        return (40 * ((100 * Normal.CDF(0, 1, score - demand.Sigma)) + (ordered * Normal.CDF(0, 1, -score)))) - (2 * ordered);
    }
}

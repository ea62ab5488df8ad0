using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class RandomCaseTests
{
    private const int SeedCount = 60;

    /// <summary>For an optimum of 0, in cases whose profits are in the thousands.</summary>
    private const double Rounding = 1e-7;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, SeedCount)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Cuts_agree_with_the_whole_tree_and_both_keep_the_rules_of_the_case(int seed) =>
        AssertAgreement(RandomCases.Read(seed));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void They_also_agree_where_training_only_samples_the_tree(int seed) =>
        AssertAgreement(RandomCases.Read(seed, new RandomCaseOptions { Periods = 6, Scenarios = 3 }));

    [Fact]
    public void They_agree_on_which_cases_are_unbounded()
    {
        Case[] cases =
        [
            .. Enumerable
                .Range(1, SeedCount)
                .Select(seed => RandomCases.Read(seed, new RandomCaseOptions { Subsidised = 0.8, Periods = 2 })),
        ];

        Array.ForEach(cases, AssertAgreement);
        Assert.InRange(cases.Count(@case => @case.SolveIfBounded(Solves.Exact) is null), 1, SeedCount / 2);
    }

    [Fact]
    public void The_seeds_include_infeasible_and_risk_averse_cases_and_every_kind_of_decision()
    {
        var options = Solves.Exact with { WithOutlook = true };
        var solutions = Enumerable.Range(1, SeedCount).Select(seed => RandomCases.Read(seed).SolveIfBounded(options)).ToList();
        var decisions = solutions.SelectMany(solution => solution?.FirstPeriod ?? []).SelectMany(plan => plan.Decisions);

        Assert.InRange(solutions.Count(solution => solution?.Status == SolveStatus.Infeasible), 5, SeedCount / 2);
        Assert.InRange(solutions.Count(solution => solution?.RiskAdjustedProfit is not null), 10, SeedCount / 2);
        Assert.Equal(Enum.GetValues<DecisionKind>(), decisions.Select(decision => decision.Kind).Distinct().Order());
    }

    private static void AssertAgreement(Case @case)
    {
        var exact = @case.SolveIfBounded(Solves.Exact);
        foreach (var options in new[] { Solves.Cuts, Solves.Exact })
        {
            if ((exact?.RiskAdjustedProfit ?? exact?.ExpectedProfit) is not double optimum)
            {
                var verdict = @case.SolveIfBounded(options);
                Assert.Equal(exact is null ? null : SolveStatus.Infeasible, verdict?.Status);
                Assert.True(verdict is null || verdict.Conflict.Count >= 3, "A conflict has a heading and at least two parties.");
                continue;
            }

            var trained = Planner.Train(@case, options);
            var bound = -trained.Result.Progress.Bound;
            var policy = trained.Result.Evaluation?.Objective;
            Assert.Equal(SolveStatus.Converged, trained.Result.Status);
            Close.Equal(optimum, bound, 2e-6, Rounding);
            Close.AtLeast(optimum, bound, 1e-7, Rounding);
            Close.Equal(optimum, -policy?.Mean, 2e-6, Rounding);
            Audit.AssertSound(trained);
        }
    }
}

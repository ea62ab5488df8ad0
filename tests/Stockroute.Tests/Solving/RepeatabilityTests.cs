using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class RepeatabilityTests
{
    private static readonly SolveRequest Brief = Solves.Tight with { Iterations = 8, WithOutlook = true };

    [Fact]
    public void Threads_change_nothing_in_a_case_of_independent_parts() => AssertSameAtAnyThreads(Solves.Sample("example2"));

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 7)]
    [InlineData(4, 7)]
    public void Threads_change_nothing_in_a_mixed_case(int seed, int periods)
    {
        var options = new RandomCaseOptions
        {
            Periods = periods,
            Scenarios = 3,
            AlwaysSolvable = true,
        };

        AssertSameAtAnyThreads(RandomCases.Read(seed, options));
    }

    [Fact]
    public void Another_seed_samples_other_paths() =>
        Assert.NotEqual(
            Warehouse.Of(10).Solve(Brief).ExpectedProfit,
            Warehouse.Of(10).Solve(Brief with { Seed = 2 }).ExpectedProfit
        );

    private static void AssertSameAtAnyThreads(Case @case)
    {
        var alone = @case.Solve(Brief);
        Assert.NotNull(alone.Outlook);
        foreach (var threads in new[] { 2, 5 })
        {
            var shared = @case.Solve(Brief with { Threads = threads });

            Assert.Equal(Figures(alone), Figures(shared));
            Assert.Equal(
                alone.FirstPeriod.SelectMany(plan => plan.Decisions),
                shared.FirstPeriod.SelectMany(plan => plan.Decisions)
            );
            Assert.Equal(alone.Outlook.Rows, shared.Outlook!.Rows);
        }
    }

    private static IEnumerable<SolveProgress> Figures(Solution solution) =>
        solution.Log.Select(entry => entry with { Seconds = 0 });
}

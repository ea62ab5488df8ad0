using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Solving;
using Stockroute.Studies;
using Stockroute.Tests.Running;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Cluster;

/// <summary>Workers must do every job, since a coordinator that stepped in would hide a job that travels badly.</summary>
[Collection(nameof(NearbyCluster))]
public sealed class SameResultTests
{
    [Theory]
    [InlineData(nameof(MethodKind.Sddp), "BackwardJob ForwardJob")]
    [InlineData(nameof(MethodKind.Auto), "BoundJob PathJob ResponseJob")]
    public void Random_cases_get_the_same_policy_bit_for_bit(string methodName, string kinds)
    {
        var method = Enum.Parse<MethodKind>(methodName);
        using var cluster = new NearbyCluster(workers: 2);
        var options = (method == MethodKind.Sddp ? Solves.Cuts : Solves.Lagrangian) with { Iterations = 5, WithOutlook = true };
        var solutions = new List<Solution>();
        foreach (var seed in Enumerable.Range(1, 24))
        {
            var @case = RandomCases.Read(
                seed,
                seed % 8 == 0
                    ? new RandomCaseOptions
                    {
                        Periods = 7,
                        Scenarios = 3,
                        AlwaysSolvable = true,
                    }
                    : null
            );
            solutions.Add(AssertSame(@case, options, cluster));
        }

        Assert.Contains(solutions, solution => solution.Status != Sddp.Training.SolveStatus.Converged);
        Assert.Equal(kinds, string.Join(' ', cluster.Dispatcher.Statistics.Select(jobs => jobs.Kind).Order()));
        Assert.Equal(0, cluster.ByCoordinator);
    }

    [Fact]
    public void So_do_chains_under_the_echelon_method_on_any_number_of_threads()
    {
        using var cluster = new NearbyCluster(workers: 2);
        var options = Solves.Echelons with { Iterations = 3, Gap = 1e-6, WithOutlook = true };
        foreach (var seed in Enumerable.Range(1, 3))
        {
            var @case = RandomChains.Open(seed).Case;

            Assert.Equal(
                BytesOf(AssertSame(@case, options, cluster).Policy),
                BytesOf(@case.Solve(options with { Threads = 3 }).Policy)
            );
        }

        Assert.Equal("PathJob", Assert.Single(cluster.Dispatcher.Statistics).Kind);
    }

    [Fact]
    public void So_does_a_network_and_nothing_is_sent_twice()
    {
        using var cluster = new NearbyCluster(workers: 1);

        AssertSame(Solves.Sample("network-3x3"), Solves.Tight with { Gap = 2e-3, WithOutlook = true }, cluster);

        Assert.Equal(0, cluster.ByCoordinator);
        Assert.NotEmpty(cluster.Fetched);
        Assert.Distinct(cluster.Fetched);
    }

    [Theory]
    [InlineData(nameof(MethodKind.Auto), false)]
    [InlineData(nameof(MethodKind.Sddp), true)]
    [InlineData(nameof(MethodKind.Exact), true)]
    public void Every_strategy_earns_the_same_on_every_path(string methodName, bool isFresh)
    {
        var method = Enum.Parse<MethodKind>(methodName);
        using var cluster = new NearbyCluster(workers: 3);
        var fresh = 0;
        foreach (var seed in Enumerable.Range(1, 6))
        {
            using var folder = RandomCases.Folder(seed, new RandomCaseOptions { AlwaysSolvable = true, Periods = 3 });
            var file = CaseReader.Read(folder.Path);
            var options = Solves.Tight with
            {
                Method = method == MethodKind.Auto ? MethodKind.Lagrangian : method,
                Iterations = 3,
                WithGeneralPolicy = true,
            };
            var policy = Planner.Train(file.Case, options).Policy;
            IEnumerable<object> Outcomes(SolveRequest how) =>
                Comparison
                    .Run(Saved.StudyOf(file, how), policy, new PathOptions(6, isFresh))
                    .SelectMany(row => row.Performance.Paths.Concat<object>(row.Performance.Markets));

            Assert.Equal(Outcomes(options), Outcomes(options with { Cluster = cluster.Dispatcher }));
            fresh += file.HasDistributions ? 1 : 0;
        }

        Assert.NotEqual(0, fresh);
        Assert.Contains(cluster.Dispatcher.Statistics, jobs => jobs.Kind == "SeasonJob");
        Assert.Equal(0, cluster.ByCoordinator);
    }

    internal static Solution AssertSame(Case @case, SolveRequest options, NearbyCluster cluster)
    {
        var alone = @case.Solve(options);
        var shared = @case.Solve(options with { Cluster = cluster.Dispatcher });

        Assert.Equal(
            alone.Log.Select(entry => entry with { Seconds = 0 }),
            shared.Log.Select(entry => entry with { Seconds = 0 })
        );
        Assert.Equal(alone.Conflict, shared.Conflict);
        Assert.Equal(alone.Outlook?.Rows, shared.Outlook?.Rows);
        Assert.Equal(BytesOf(alone.Policy), BytesOf(shared.Policy));
        return shared;
    }

    private static byte[] BytesOf(Policy? policy) => policy is null ? [] : PolicyCodec.BytesOf(policy.Decider.Write);
}

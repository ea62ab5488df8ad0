using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>The 95% interval on a policy's profit should hold its exact value about that often.</summary>
public sealed class CoverageTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    [Theory]
    [InlineData(false, 32)]
    [InlineData(false, 400)]
    [InlineData(true, 32)]
    [InlineData(true, 400)]
    public void The_interval_covers_a_half_trained_policy(bool isMarkov, int paths)
    {
        const int Seeds = 1000;
        var trained = Planner.Train(Warehouse.Of(6, isMarkov), Solves.Cuts with { Iterations = 3 });
        var policy = new Replay(trained);

        var covered = Enumerable
            .Range(1, Seeds)
            .Count(seed =>
            {
                var sample = ScenarioTree.Of(new PathSampler(trained.Model.Lattice, new SplitMix(seed, stream: 1)).Draw(paths));
                var evaluated = new PolicyEvaluation(
                    policy,
                    [policy.Follow(sample, keepDecisions: false, OneThread)],
                    trained.Model.Risk
                );
                return Covers(evaluated.ExpectedCost!.Value, policy.ExactCost);
            });

        // Three standard errors below 95%; an interval that never misses is too wide.
        Assert.InRange(covered, 0.93 * Seeds, 0.99 * Seeds);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_interval_covers_a_Lagrangian_policy(bool isMarkov)
    {
        const int Seeds = 100;
        var trained = Planner.Train(Warehouse.Of(5, isMarkov), Solves.Lagrangian with { Iterations = 1 });
        var policy = trained.Result.Policy!;
        var exact = new PolicyEvaluation(
            policy,
            [policy.Follow(ScenarioTree.Whole(trained.Model.Lattice), false, OneThread)],
            trained.Model.Risk
        );

        var covered = Enumerable
            .Range(1, Seeds)
            .Count(seed =>
            {
                var sample = ScenarioTree.Of(new PathSampler(trained.Model.Lattice, new SplitMix(seed, stream: 1)).Draw(40));
                var evaluated = new PolicyEvaluation(
                    policy,
                    [policy.Follow(sample, keepDecisions: false, OneThread)],
                    trained.Model.Risk
                );
                return Covers(evaluated.ExpectedCost!.Value, exact.ExpectedCost!.Value.Mean);
            });

        Assert.InRange(covered, 0.88 * Seeds, Seeds);
    }

    [Fact]
    public void The_interval_at_which_a_solve_stops_covers_its_policy()
    {
        const int Seeds = 5;
        var warehouse = Warehouse.Of(9, isMarkov: true);
        var covered = 0;
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var trained = Planner.Train(warehouse, Solves.Cuts with { Gap = 0.01, Seed = seed });

            Assert.Equal(SolveStatus.Converged, trained.Result.Status);
            Assert.False(trained.Result.Evaluation!.IsExact);
            covered += Covers(trained.Result.Progress.ExpectedCost!.Value, new Replay(trained).ExactCost) ? 1 : 0;
        }

        // At 95%, more misses than this have a chance of 2%.
        Assert.InRange(covered, Seeds - 1, Seeds);
    }

    [Fact]
    public void A_policy_does_the_same_on_a_sampled_path_as_on_the_whole_tree()
    {
        var trained = Planner.Train(Warehouse.Of(6, isMarkov: true), Solves.Cuts with { Iterations = 3 });
        var sample = ScenarioTree.Of(new PathSampler(trained.Model.Lattice, new SplitMix(1, stream: 1)).Draw(50));

        var followed = trained.Result.Policy!.Follow(sample, keepDecisions: false, OneThread);

        Assert.Equal(
            new Replay(trained).Follow(sample, keepDecisions: false, OneThread).AdjustedCosts(),
            followed.AdjustedCosts()
        );
    }

    private static bool Covers(Estimate estimate, double exact) => estimate.Lower <= exact && exact <= estimate.Upper;

    /// <summary>Follows a policy over the whole tree once, so that thousands of samples need no solves.</summary>
    private sealed class Replay : IPolicy
    {
        private readonly Rollout whole;
        private readonly Dictionary<Vertex, int>[] positions;

        public Replay(TrainedCase trained)
        {
            whole = trained.Result.Policy!.Follow(ScenarioTree.Whole(trained.Model.Lattice), keepDecisions: false, OneThread);
            positions = Array.ConvertAll(whole.Tree.Levels, level =>
                level.Index().ToDictionary(known => known.Item with { Weight = 0 }, known => known.Index)
            );
        }

        public double ExactCost =>
            whole
                .Tree.Levels.Index()
                .Sum(level => level.Item.Zip(whole.Costs[level.Index], (vertex, cost) => vertex.Weight * cost).Sum());

        public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers)
        {
            var rollout = new Rollout(tree, keepDecisions: false);
            int[] found = [0];
            foreach (var (stage, level) in tree.Levels.Index())
            {
                found = Array.ConvertAll(level, vertex => positions[stage][new Vertex(found[vertex.Parent], vertex.Outcome, 0)]);
                rollout.Costs[stage] = Array.ConvertAll(found, position => whole.Costs[stage][position]);
                rollout.ControlVariates[stage] = Array.ConvertAll(found, position => whole.ControlVariates[stage][position]);
            }

            return rollout;
        }
    }
}

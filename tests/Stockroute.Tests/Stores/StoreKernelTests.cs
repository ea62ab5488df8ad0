using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Training;

namespace Stockroute.Tests.Stores;

/// <summary>The hand-written kernels against HiGHS on a store's whole scenario tree.</summary>
public sealed class StoreKernelTests
{
    private static readonly LevelRange Range = new(-30, 130);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Tangents_bound_the_profit_at_any_spacing_and_close_in_on_it(int seed)
    {
        var store = new RandomStore(seed);
        double optimum = -Solve(store).Progress.ExpectedCost!.Value.Mean;
        double Bound(int points) =>
            new StoreBound(store.Expanded, points)
                .Solve(store.Store, store.Duals, [Range, Range, Range, Range])![0][0]
                .FacetAt(0)
                .Line.At(0);

        Assert.InRange(Bound(3), optimum - 1e-6, double.MaxValue);
        Assert.InRange(Bound(2000), optimum - 1e-6, optimum + 0.01);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_vector_kernel_expects_to_buy_what_the_best_policy_buys(int seed)
    {
        var store = new RandomStore(seed);
        var rollout = Solve(store).Evaluation!.Rollouts[0];
        double[][][] flows = Array.ConvertAll(store.Duals, stage => Array.ConvertAll(stage, series => new double[series.Length]));

        new StoreResponse(store.Expanded, points: 1024).Respond(
            store.Store,
            Range,
            tilt: 0,
            store.Duals,
            flows,
            new LevelRange[4]
        );

        foreach (int offer in new[] { RandomStore.Now, RandomStore.Later })
        {
            for (int stage = 0; stage < flows.Length; stage++)
            {
                double bought = rollout
                    .Tree.Levels[stage]
                    .Select((vertex, at) => vertex.Weight * rollout.Decisions![stage][at]![1 + offer])
                    .Sum();
                Assert.Equal(bought, flows[stage][offer].Sum(), 0.3);
            }
        }
    }

    private static TrainingResult Solve(RandomStore store)
    {
        using var tree = new WholeTree(store.ToProblem());
        return Trainer.Train(
            tree,
            new TrainingOptions { Gap = 1e-9, Threads = 1 },
            report: null,
            TestContext.Current.CancellationToken
        );
    }
}

using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;

namespace Stockroute.Simulation;

/// <summary>Paths that are made when they are needed, and are the same whoever asks and in whatever order.</summary>
internal sealed record PathSet(PathKind Kind, int Count, Func<int, SeasonPath> At)
{
    /// <summary>Far from the streams that training draws from.</summary>
    private const long FirstStream = 1L << 40;

    public static PathSet Of(IReadOnlyList<SeasonPath> histories) =>
        new(PathKind.Replayed, histories.Count, path => histories[path]);

    /// <summary>Unless a count is asked for, a tree of no more paths than the usual count is taken whole.</summary>
    public static PathSet Own(CaseModel model, int? count, int usual, long seed)
    {
        if (count is not null || model.Lattice.TreeWidths()[^1] > usual)
        {
            SeasonPath Sample(int path) => Along(model, path, 1, Outcomes(model, Stream(seed, path)));
            return new PathSet(PathKind.Sampled, count ?? usual, Sample);
        }

        ScenarioTree tree = ScenarioTree.Whole(model.Lattice);
        SeasonPath PathTo(int leaf) => Along(model, leaf, tree.Levels[^1][leaf].Weight, tree.PathTo(leaf));
        return new PathSet(PathKind.WholeTree, tree.Levels[^1].Length, PathTo);
    }

    /// <summary>
    /// Each run of <paramref name="block"/> paths is one Latin hypercube, whose mean is far steadier than that of as many
    /// independent paths. Blocks are independent of each other, so a block of 1 is plain sampling.
    /// </summary>
    public static PathSet Fresh(CaseFile file, CaseModel model, int count, long seed, int block = 1, int[][]? outcomes = null)
    {
        var blocks = new Lazy<FreshBlock>[(count + block - 1) / block];
        for (int i = 0; block > 1 && i < blocks.Length; i++)
        {
            int index = i;
            blocks[i] = new Lazy<FreshBlock>(() => new FreshBlock(file, block, Stream(seed, -1 - index)));
        }

        return new PathSet(PathKind.Fresh, count, path =>
        {
            FreshBlock draws = block > 1 ? blocks[path / block].Value : new FreshBlock(file, 1, Stream(seed, -1 - path));
            RealizedPeriod Realize(int outcome, int period)
            {
                int scenario = outcome / model.Timeline.DrawsOf(period);
                return new RealizedPeriod(draws.In(period, scenario)[path % block], outcome);
            }

            return new SeasonPath(
                $"{path + 1}",
                1,
                [.. (outcomes?[path] ?? Outcomes(model, Stream(seed, path))).Select(Realize)]
            );
        });
    }

    /// <summary>
    /// Paths on which each item's mean demand is close to its forecast. They are fresh draws if a file is given. Otherwise,
    /// unless a count is asked for, a small tree is taken whole, and a larger one's outcomes come equally often if they can.
    /// </summary>
    public static PathSet Stratified(CaseFile? file, CaseModel model, int? count, int usual, long seed)
    {
        if (file is null && count is null && model.Lattice.TreeWidths()[^1] <= usual)
        {
            return Own(model, count, usual, seed);
        }

        int each = file is null ? model.Lattice.Layers.Max(layer => layer.Outcomes) : 1;
        int size = count ?? (each > 2 * usual ? usual : each * Math.Max(1, (int)Math.Round((double)usual / each)));
        int[][] outcomes = new PathSampler(model.Lattice, Stream(seed, 0)).DrawStratified(size);
        return file is null
            ? new PathSet(PathKind.Sampled, size, path => Along(model, path, 1, outcomes[path]))
            : Fresh(file, model, size, seed, block: Math.Min(size, 1000), outcomes);
    }

    public static SeasonPath Along(CaseModel model, int path, double weight, int[] outcomes) =>
        new(
            $"{path + 1}",
            weight,
            [.. outcomes.Select((outcome, period) => new RealizedPeriod(model.Timeline.ConditionsOf(period, outcome), outcome))]
        );

    private static SplitMix Stream(long seed, int path) => new(seed, FirstStream + path);

    private static int[] Outcomes(CaseModel model, SplitMix random) => new PathSampler(model.Lattice, random).Draw(1)[0];

    private sealed class FreshBlock(CaseFile file, int size, SplitMix random)
    {
        private readonly Settings settings = file.Case.Settings with
        {
            Samples = size,
            Sampling = size > 1 ? Sampling.Latin : Sampling.Iid,
            Seed = (long)(random.NextDouble() * long.MaxValue),
        };

        private readonly ConcurrentDictionary<long, IReadOnlyList<Conditions>> drawn = new();

        public IReadOnlyList<Conditions> In(int period, int scenario) =>
            drawn.GetOrAdd(((long)scenario * Limits.Periods) + period, _ => file.Draw(period, scenario, settings));
    }
}

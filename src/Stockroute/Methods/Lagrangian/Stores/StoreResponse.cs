using System.Numerics;
using System.Runtime.CompilerServices;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// What a store expects to buy at given duals, which is its share of the bound's gradient. A backward pass finds the
/// slopes of its value, and a forward pass pushes the distribution of its level, so there is no sampling noise.
/// This is the hot path. It only steers the duals: the bound itself comes from <see cref="StoreBound"/>.
/// </summary>
internal sealed unsafe class StoreResponse
{
    /// <summary>Mass below this, as a share of a stage's, does not count towards the levels that a store visits.</summary>
    private const float Rare = 2e-4f;

    private readonly ExpandedLattice expanded;
    private readonly int points;
    private readonly int[] firstNode;
    private readonly int[] firstOutcome;

    /// <summary>Each outcome's stage as the backward pass posed it, for the forward pass.</summary>
    private readonly GridStage[] posed;

    // One pinned buffer: for each node a padded table and a distribution, for each outcome its marginals, and scratch rows.
    private readonly float[] buffer;
    private readonly float* tables;
    private readonly float* masses;
    private readonly float* marginals;
    private readonly float* scratch;
    private readonly float* mixed;
    private readonly float* merged;
    private readonly float* mergedAtLimit;

    private GridStage grid;
    private float perQuantity;
    private float perMoney;
    private int mergedNode;
    private float mergedFall;
    private float mergedStart;
    private int mergedLength;

    /// <summary>The number of points must be a multiple of 16, the widest vector.</summary>
    public StoreResponse(ExpandedLattice expanded, int points)
    {
        this.expanded = expanded;
        this.points = points;
        firstNode = new int[expanded.Layers.Length + 2];
        for (int stage = 0; stage <= expanded.Layers.Length; stage++)
        {
            firstNode[stage + 1] = firstNode[stage] + (stage == 0 ? 1 : expanded.Layers[stage - 1].Nodes);
        }

        firstOutcome = new int[expanded.Layers.Length + 1];
        for (int stage = 0; stage < expanded.Layers.Length; stage++)
        {
            firstOutcome[stage + 1] = firstOutcome[stage] + expanded.Layers[stage].Outcomes;
        }

        int nodes = firstNode[^1];
        posed = new GridStage[firstOutcome[^1]];
        int length = (nodes * (SlopeTable.Stride(points) + points)) + ((posed.Length + 10) * points);
        buffer = GC.AllocateArray<float>(length, pinned: true);
        tables = (float*)Unsafe.AsPointer(ref buffer[0]);
        masses = tables + (nodes * SlopeTable.Stride(points));
        marginals = masses + (nodes * points);
        scratch = marginals + (posed.Length * points);
        mixed = scratch + points;
        merged = mixed + points;
        mergedAtLimit = merged + (4 * points);
        grid.Points = points;
    }

    /// <summary>
    /// Writes the store's probability-weighted purchases into <paramref name="flows"/>, and the levels that it visits into
    /// <paramref name="visited"/>. The tilt, in the store's unit over its volume, bends flat stretches of the value so that
    /// purchases do not jump with duals.
    /// </summary>
    public void Respond(Store store, LevelRange range, double tilt, double[][][] duals, double[][][] flows, LevelRange[] visited)
    {
        double step = (range.To - range.From) / (points - 1);
        perQuantity = (float)(1 / step);
        perMoney = (float)(1 / store.Unit);

        // A whole number of steps, so that the first stage's level of 0 is on the grid.
        grid.Origin = MathF.Max(1 - points, MathF.Floor((float)range.From * perQuantity));
        Backward(store, duals, (float)(tilt * step / store.Volume));
        Forward(store, flows, visited, step);
        GC.KeepAlive(buffer);
    }

    private float* Table(int stage, int node) => tables + ((firstNode[stage] + node) * SlopeTable.Stride(points)) + points;

    private float* Mass(int stage, int node) => masses + ((firstNode[stage] + node) * points);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(float* sum, float* values, float weight, int first, int end)
    {
        for (int point = first; point < Math.Min(end, points); point += Vector<float>.Count)
        {
            (Vector.Load(sum + point) + (weight * Vector.Load(values + point))).Store(sum + point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Store store, double[][][] duals, float tilt)
    {
        for (int stage = store.Stages.Length; stage >= 0; stage--)
        {
            int nodes = firstNode[stage + 1] - firstNode[stage];
            for (int node = 0; node < nodes; node++)
            {
                for (int point = 0; point < points; point += Vector<float>.Count)
                {
                    (-tilt * (Vector<float>.Indices + new Vector<float>(grid.Origin + point))).Store(Table(stage, node) + point);
                }
            }

            if (stage < store.Stages.Length)
            {
                AddMarginals(store.Stages[stage], duals[stage], stage);
            }

            for (int node = 0; node < nodes; node++)
            {
                SlopeTable.Pad(Table(stage, node), points);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMarginals(StoreStage data, double[][] duals, int stage)
    {
        grid.Inflow = Quantity(data.Inflow);
        grid.KeepLimit = Quantity(data.KeepLimit);
        grid.LaterLimit = data.Later is null ? 0 : Quantity(data.LaterLimit);
        mergedNode = -1;
        Offers offers = Offers.Of(data, duals);
        Edge[][] into = expanded.Layers[stage].Into;
        for (int outcome = 0; outcome < into.Length; outcome++)
        {
            int index = firstOutcome[stage] + outcome;
            Pose(data, offers, stage, outcome);
            grid.Marginals(marginals + (index * points));
            posed[index] = grid;
            foreach (Edge edge in into[outcome])
            {
                Accumulate(Table(stage, edge.Node), marginals + (index * points), (float)edge.Probability, 0, points);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Store store, double[][][] flows, LevelRange[] visited, double step)
    {
        new Span<float>(masses, firstNode[^1] * points).Clear();
        masses[(int)-grid.Origin] = 1;
        for (int stage = 0; stage < store.Stages.Length; stage++)
        {
            StoreStage data = store.Stages[stage];
            ExpandedLayer layer = expanded.Layers[stage];
            Support support = FindSupport(stage, layer.NodesBefore);
            visited[stage] = new LevelRange(
                (grid.Origin + support.FirstCommon - 0.5) * step,
                (grid.Origin + support.LastCommon + 0.5) * step
            );
            Offers bought = Offers.Of(data, flows[stage]);
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                for (int point = support.First; point < support.End; point += Vector<float>.Count)
                {
                    Vector<float>.Zero.Store(mixed + point);
                }

                foreach (Edge edge in layer.Into[outcome])
                {
                    Accumulate(mixed, Mass(stage, edge.Node), (float)edge.Probability, support.First, support.End);
                }

                int index = firstOutcome[stage] + outcome;
                float* own = marginals + (index * points);
                float* nextMass = Mass(stage + 1, layer.NodeOf[outcome]);
                Purchases purchases = posed[index].Advance(mixed, own, support.First, support.End, scratch, nextMass);
                bought.Now?[outcome] = purchases.Now * step;
                bought.Later?[outcome] = purchases.Later * step;
                bought.Removal?[outcome] = purchases.Removed * step;
                bought.Room?[outcome] = purchases.Room * step;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Support FindSupport(int stage, int nodes)
    {
        new Span<float>(mixed, points).Clear();
        for (int node = 0; node < nodes; node++)
        {
            Accumulate(mixed, Mass(stage, node), 1, 0, points);
        }

        int first = points - 1;
        int last = 0;
        int firstCommon = points - 1;
        int lastCommon = 0;
        for (int point = 0; point < points; point++)
        {
            if (mixed[point] > 1e-7f)
            {
                first = Math.Min(first, point);
                last = point;
                firstCommon = mixed[point] > Rare ? Math.Min(firstCommon, point) : firstCommon;
                lastCommon = mixed[point] > Rare ? point : lastCommon;
            }
        }

        int length = ((Math.Max(0, last - first) / Vector<float>.Count) + 1) * Vector<float>.Count;
        first = Math.Min(first, points - length);
        return new Support(first, first + length, firstCommon, lastCommon);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Quantity(double quantity) => float.MinNative((float)quantity * perQuantity, GridStage.Far);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Offer(double[]? series, int outcome) =>
        series is null
            ? (float)Resource.Prohibitive
            : float.MinNative((float)series[outcome] * perMoney, (float)Resource.Prohibitive);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pose(StoreStage data, in Offers offers, int stage, int outcome)
    {
        int node = expanded.Layers[stage].NodeOf[outcome];
        grid.Next = Table(stage + 1, node);
        grid.Price = (float)data.Price[outcome] * perMoney;
        grid.Fall = (float)data.Slope[outcome] * perMoney / perQuantity;
        grid.Least = Quantity(data.Least[outcome]);
        grid.Most = Quantity(data.Most[outcome]);
        grid.KeepCost = (float)(data.KeepCost + (offers.Room?[outcome] ?? 0)) * perMoney;
        grid.OweCost = (float)data.OweCost[outcome] * perMoney;
        grid.OweLimit = Quantity(data.OweLimit[outcome]);
        grid.Now = Offer(offers.Now, outcome);
        grid.Later = Offer(offers.Later, outcome);
        grid.Removal = Offer(offers.Removal, outcome);
        if (grid.Fall <= 0)
        {
            return;
        }

        float start = grid.Inflow - ((grid.Price + grid.KeepCost) / grid.Fall);
        bool isOutside = start < mergedStart || start - mergedStart > mergedLength - points - 1;
        if (node != mergedNode || grid.Fall != mergedFall || isOutside)
        {
            Merge(node, start, isShared: expanded.Layers[stage].Outcomes > expanded.Layers[stage].Nodes);
        }

        float shift = start - mergedStart;
        int highest = mergedLength - points - 1;
        grid.Merged = new ShiftedRead(merged, shift, 0, highest);
        grid.MergedAtLimit = new ShiftedRead(grid.LaterLimit > 0 ? mergedAtLimit : merged, shift, 0, highest);
    }

    /// <summary>A table that several outcomes will share reaches half a grid further each way.</summary>
    private void Merge(int node, float start, bool isShared)
    {
        mergedNode = node;
        mergedFall = grid.Fall;
        mergedStart = isShared ? MathF.Floor(start) - (points / 2) : start;
        mergedLength = (isShared ? 2 * points : points) + 2;
        SlopeTable.Merge(grid.Next, points, grid.Fall, mergedStart, merged, mergedLength);
        if (grid.IsLimited && grid.LaterLimit > 0)
        {
            SlopeTable.Merge(grid.Next, points, grid.Fall, mergedStart + grid.LaterLimit, mergedAtLimit, mergedLength);
        }
    }

    /// <summary>The points that hold mass, in whole vectors, and those that hold more than a trace.</summary>
    private readonly record struct Support(int First, int End, int FirstCommon, int LastCommon);
}

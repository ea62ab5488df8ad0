using System.Numerics;
using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// A store's stage in one outcome, on an even grid of levels. Quantities are in steps of the grid, and money in the
/// store's unit, so that single precision is enough.
/// </summary>
internal unsafe struct GridStage
{
    /// <summary>Stands for no limit, and keeps infinities out of the arithmetic.</summary>
    public const float Far = 1e7f;

    public int Points;

    /// <summary>The grid's first level.</summary>
    public float Origin;
    public float Inflow;
    public float Price;
    public float Fall;
    public float Least;
    public float Most;
    public float KeepCost;
    public float KeepLimit;
    public float OweCost;
    public float OweLimit;
    public float Now;
    public float Later;
    public float LaterLimit;
    public float Removal;

    /// <summary>The slopes of the next level's value.</summary>
    public float* Next;

    /// <summary>
    /// Where the fall is above 0: the merged table, read when nothing is bought for later and when the limit is.
    /// </summary>
    public ShiftedRead Merged;
    public ShiftedRead MergedAtLimit;

    /// <summary>Whether a purchase for later can reach its limit within the grid.</summary>
    public readonly bool IsLimited => LaterLimit < Points;

    /// <summary>Writes the marginal value of the level at every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Marginals(float* marginals)
    {
        var atLeast = new KeepingRead(this, Inflow - Least);
        var atMost = new KeepingRead(this, Inflow - Most);
        Vector<float> available = Vector<float>.Indices + new Vector<float>(Origin + Inflow);
        var price = new Vector<float>(Price);
        var keepCost = new Vector<float>(KeepCost);
        for (int point = 0; point < Points; point += Vector<float>.Count)
        {
            Vector<float> marginal = price;
            if (Fall > 0)
            {
                marginal = Vector.MinNative(Merged.At(point), new Vector<float>(Later));
                marginal = IsLimited ? Vector.MaxNative(marginal, MergedAtLimit.At(point)) : marginal;
                marginal = Vector.MaxNative(marginal - keepCost, price - (Fall * available));
                marginal = Vector.MinNative(marginal, price - (Fall * (available - new Vector<float>(KeepLimit))));
            }

            marginal = Vector.MaxNative(marginal, Keeping(atLeast, point, available - new Vector<float>(Least)));
            marginal = Vector.MinNative(marginal, Keeping(atMost, point, available - new Vector<float>(Most)));
            marginal = Vector.MaxNative(marginal, new Vector<float>(-Removal));
            Vector.MinNative(marginal, new Vector<float>(Now)).Store(marginals + point);
            available += new Vector<float>(Vector<float>.Count);
        }
    }

    /// <summary>
    /// Moves a distribution of levels through the stage, given its marginals, into the next one, and returns what it bought.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Purchases Advance(float* mass, float* marginals, int first, int end, float* scratch, float* nextMass)
    {
        const float Closed = 0.5f * (float)Resource.Prohibitive;
        float fewest = Now < Closed ? KeptAt(Now) : -OweLimit;
        float fullest = Removal < Closed ? KeptAt(-Removal) : KeepLimit;
        var topUp = new Vector<float>(Now < Closed ? fewest + OutflowAt(Now) : -Far);
        var drawDown = new Vector<float>(Removal < Closed ? fullest + OutflowAt(-Removal) : Far);
        var indifferent = new Vector<float>(Fall > 0 ? 0 : KeptAt(Price));
        var target = new Vector<float>(LaterLimit > 0 ? Origin + SlopeTable.PointOf(Next, Points, Later) : -Far);
        Vector<float> available = Vector<float>.Indices + new Vector<float>(Origin + Inflow + first);
        float inverseFall = Fall > 0 ? 1 / Fall : 0;
        Vector<float> now = default;
        Vector<float> later = default;
        Vector<float> removed = default;
        Vector<float> room = default;
        for (int point = first; point < end; point += Vector<float>.Count)
        {
            Vector<float> weight = Vector.Load(mass + point);
            Vector<float> outflow =
                Fall > 0 ? (new Vector<float>(Price) - Vector.Load(marginals + point)) * inverseFall : available - indifferent;
            Vector<float> kept = Clamp(available - Clamp(outflow, Least, Most), fewest, fullest);
            Vector<float> bought = Clamp(target - kept, 0, LaterLimit);
            now += weight * Vector.MaxNative(topUp - available, Vector<float>.Zero);
            removed += weight * Vector.MaxNative(available - drawDown, Vector<float>.Zero);
            later += weight * bought;
            room += weight * Vector.MaxNative(kept, Vector<float>.Zero);
            Clamp(kept + bought - new Vector<float>(Origin), 0, Points - 1.001f).Store(scratch + point);
            available += new Vector<float>(Vector<float>.Count);
        }

        Scatter(mass, scratch, first, end, nextMass);
        return new Purchases(Vector.Sum(now), Vector.Sum(later), Vector.Sum(removed), Vector.Sum(room));
    }

    /// <summary>Next levels rise with the level, so the mass that shares a cell is gathered before it is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(float* mass, float* positions, int first, int end, float* nextMass)
    {
        int cell = 0;
        float total = 0;
        float moment = 0;
        for (int point = first; point < end; point++)
        {
            float weight = mass[point];
            int at = float.ConvertToIntegerNative<int>(positions[point]);
            if (at != cell)
            {
                nextMass[cell] += total - moment;
                nextMass[cell + 1] += moment;
                cell = at;
                total = moment = 0;
            }

            total += weight;
            moment += weight * (positions[point] - at);
        }

        nextMass[cell] += total - moment;
        nextMass[cell + 1] += moment;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Clamp(Vector<float> value, float lowest, float highest) =>
        Vector.MinNative(Vector.MaxNative(value, new Vector<float>(lowest)), new Vector<float>(highest));

    /// <summary>The marginal worth of keeping, which is prohibitive beyond its limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<float> Keeping(in KeepingRead read, int point, Vector<float> kept)
    {
        Vector<float> slope = Vector.MinNative(read.Alone.At(point), new Vector<float>(Later));
        slope = IsLimited ? Vector.MaxNative(slope, read.AtLimit.At(point)) : slope;
        Vector<int> owes = Vector.LessThan(kept, Vector<float>.Zero);
        slope += Vector.ConditionalSelect(owes, new Vector<float>(OweCost), new Vector<float>(-KeepCost));
        Vector<int> isFull = Vector.GreaterThanOrEqual(kept, new Vector<float>(KeepLimit));
        slope = Vector.ConditionalSelect(isFull, new Vector<float>(-Far), slope);
        return Vector.ConditionalSelect(Vector.LessThan(kept, new Vector<float>(-OweLimit)), new Vector<float>(Far), slope);
    }

    private readonly float OutflowAt(float marginal) =>
        Fall > 0 ? float.ClampNative((Price - marginal) / Fall, Least, Most)
        : Price > marginal ? Most
        : Least;

    /// <summary>How much is kept when a unit is worth this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly float KeptAt(float marginal)
    {
        float kept = LevelAt(marginal + KeepCost);
        kept = kept < 0 && OweLimit > 0 ? float.MinNative(0, LevelAt(marginal - OweCost)) : kept;
        return float.ClampNative(kept, -OweLimit, KeepLimit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly float LevelAt(float slope) =>
        Origin + SlopeTable.PointOf(Next, Points, slope) - (slope > Later ? LaterLimit : 0);

    private readonly struct KeepingRead
    {
        public readonly ShiftedRead Alone;
        public readonly ShiftedRead AtLimit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public KeepingRead(in GridStage stage, float shift)
        {
            Alone = new ShiftedRead(stage.Next, shift, -stage.Points, stage.Points);
            AtLimit = stage.IsLimited
                ? new ShiftedRead(stage.Next, shift + stage.LaterLimit, -stage.Points, stage.Points)
                : Alone;
        }
    }
}

/// <summary>Probability-weighted amounts.</summary>
internal readonly record struct Purchases(float Now, float Later, float Removed, float Room);

using System.Runtime.CompilerServices;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// A part with one state, its level. Stores are written in terms of profit, so their value functions are concave.
/// </summary>
/// <param name="Stages">The level before the first is 0.</param>
/// <param name="Unit">What a unit of its goods is typically worth.</param>
/// <param name="Volume">A typical outflow in one stage.</param>
internal sealed record Store(StoreStage[] Stages, double Unit, double Volume)
{
    public double Prohibitive => Resource.Prohibitive * Unit;
}

/// <summary>
/// One stage of a store. Level + Inflow + bought now = outflow + removed + kept, and the next level is kept + bought
/// for later. An outflow y between Least and Most earns Price y - Slope y^2 / 2.
/// </summary>
internal sealed record StoreStage
{
    public const int Slots = 4;

    public required double Inflow { get; init; }

    public required double[] Price { get; init; }

    public required double[] Slope { get; init; }

    public required double[] Least { get; init; }

    public required double[] Most { get; init; }

    public required double KeepCost { get; init; }

    public required double KeepLimit { get; init; }

    /// <summary>The column of the real stage problem whose upper bound is <see cref="KeepLimit"/>, or -1.</summary>
    public int KeepColumn { get; init; } = -1;

    /// <summary>The same for <see cref="LaterLimit"/>.</summary>
    public int LaterColumn { get; init; } = -1;

    /// <summary>What is kept may be negative down to minus this. It is 0 wherever the slope is not.</summary>
    public required double[] OweLimit { get; init; }

    /// <summary>For each unit below 0; at least minus <see cref="KeepCost"/>.</summary>
    public required double[] OweCost { get; init; }

    public Resource? Now { get; init; }

    public Resource? Later { get; init; }

    public double LaterLimit { get; init; }

    public Resource? Removal { get; init; }

    /// <summary>What each unit kept uses, on top of its cost.</summary>
    public Resource? Room { get; init; }

    /// <summary>Its four offers by number, in the order above.</summary>
    public Resource? Offer(int slot) =>
        slot switch
        {
            0 => Now,
            1 => Later,
            2 => Removal,
            _ => Room,
        };
}

/// <summary>A store's unit costs in one stage, as series. What it cannot buy is null.</summary>
internal readonly record struct Offers(double[]? Now, double[]? Later, double[]? Removal, double[]? Room)
{
    /// <summary>From a stage's series by resource, which may hold duals or amounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Offers Of(StoreStage stage, double[][] byResource) =>
        new(
            stage.Now is null ? null : byResource[stage.Now.Index],
            stage.Later is null ? null : byResource[stage.Later.Index],
            stage.Removal is null ? null : byResource[stage.Removal.Index],
            stage.Room is null ? null : byResource[stage.Room.Index]
        );
}

/// <summary>The levels that a store's policy mostly visits at the start of a stage.</summary>
internal readonly record struct LevelRange(double From, double To);

namespace Stockroute.Cases;

/// <summary>
/// The markets, roads and plants as they turn out in one period. Tables that are the same in several outcomes
/// are the same object, so a reference comparison finds what varies.
/// </summary>
internal sealed record Conditions
{
    /// <summary>NaN where we do not set the price.</summary>
    public required ByProduct<double> MarketSize { get; init; }

    /// <summary>Above 0 wherever there is a market size.</summary>
    public required ByProduct<double> PriceSlope { get; init; }

    public required ByProduct<double> MinPrice { get; init; }

    /// <summary>NaN where there is no demand at a given price.</summary>
    public required ByProduct<double> Quantity { get; init; }

    /// <summary>NaN where the case gives none, which counts as 0.</summary>
    public required ByProduct<double> Price { get; init; }

    /// <summary>NaN where the case gives none, which counts as 0.</summary>
    public required ByProduct<double> LostSaleCost { get; init; }

    /// <summary>NaN where unserved demand is lost.</summary>
    public required ByProduct<double> BacklogCost { get; init; }

    public required ByProduct<double> MinFill { get; init; }

    /// <summary>By lane and product.</summary>
    public required ByProduct<bool> LaneOpen { get; init; }

    /// <summary>By lane and product, per unit of size.</summary>
    public required ByProduct<double> LaneCost { get; init; }

    /// <summary>By lane; infinite where there is no limit.</summary>
    public required IReadOnlyList<double> LaneCapacity { get; init; }

    public required ByProduct<bool> CanProduce { get; init; }

    public required ByProduct<double> ProductionCost { get; init; }

    /// <summary>The most units of one product that can be started; infinite where there is no limit.</summary>
    public required ByProduct<double> ProductionLimit { get; init; }

    /// <summary>The product's size where the case gives none.</summary>
    public required ByProduct<double> CapacityUse { get; init; }
}

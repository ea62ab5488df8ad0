using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Draws;

/// <summary>A scenario of one period before its distributions are drawn, with the layers that may hold some.</summary>
internal sealed class ScenarioOutline
{
    public required string Name { get; init; }

    /// <summary>Final if nothing is random; otherwise 0 stands where a draw belongs.</summary>
    public required Conditions Conditions { get; init; }

    public required Layer MarketSize { get; init; }

    public required Layer Quantity { get; init; }

    public required Layer Price { get; init; }

    public required Layer LaneCost { get; init; }

    public required Layer LaneCapacity { get; init; }

    public required Layer ProductionCost { get; init; }

    public required Layer ProductionLimit { get; init; }

    public Layer[] Layers => [MarketSize, Quantity, Price, LaneCost, LaneCapacity, ProductionCost, ProductionLimit];

    public bool IsRandom =>
        MarketSize.IsRandom || Quantity.IsRandom || Price.IsRandom
        || LaneCost.IsRandom || LaneCapacity.IsRandom
        || ProductionCost.IsRandom || ProductionLimit.IsRandom;
}

using Stockroute.Cases.Format;
using static Stockroute.Cases.Format.CaseFormat;

namespace Stockroute.Cases.Draws;

/// <summary>The columns of the first release, in the order in which its policies hash them. Never add to these lists.</summary>
internal static class FirstFormat
{
    public static IReadOnlyList<IStored> OfSeason { get; } =
    [ProductionLeadTime, UsesOrders, InitialStock, SalvageValue, OpenOrder];

    public static IReadOnlyList<IStored> OfPeriod { get; } =
    [
        ProductionCapacity,
        StorageCapacity,
        CanStock,
        CanOrder,
        HoldingCost,
        StockCapacity,
        DisposalCost,
        OrderLimit,
        ShortfallCost,
        ArrivalQuantity,
    ];

    public static IReadOnlyList<IStored> OfScenario { get; } =
    [
        MarketSize,
        PriceSlope,
        MinPrice,
        Quantity,
        Price,
        LostSaleCost,
        BacklogCost,
        MinFill,
        LaneOpen,
        LaneCost,
        LaneCapacity,
        CanProduce,
        ProductionCost,
        ProductionLimit,
        CapacityUse,
    ];
}

namespace Stockroute.Model;

internal enum ActivityKind
{
    Make,
    Ship,

    /// <summary>Sales at a price that we set.</summary>
    SellPriced,

    /// <summary>Sales at a given price.</summary>
    SellFixed,
    Stock,
    Dispose,
    Backlog,
    Lose,
    Order,
    Shortfall,

    /// <summary>A position as the period before left it.</summary>
    Opening,

    /// <summary>A position that several activities add up to.</summary>
    Closing,

    /// <summary>Where we set the price, the sales that its ceiling allows. Those beyond them lower the price.</summary>
    SellAtMaxPrice,
}

/// <summary>A column of a period's problem. Its place is a lane for a shipment, and otherwise a site.</summary>
internal readonly record struct Activity(ActivityKind Kind, int Place, int Product);

internal enum ConstraintKind
{
    /// <summary>What leaves a site less what reaches it equals what was given to it.</summary>
    Balance,

    /// <summary>Sales, lost sales and the new backlog add up to the quantity and the old backlog.</summary>
    Demand,

    /// <summary>What is sent to a site, and the shortfall, add up to its order.</summary>
    Delivery,
    LaneCapacity,
    ProductionCapacity,
    StorageCapacity,

    /// <summary>Adds up a closing position.</summary>
    Carry,
}

/// <summary>A row of a period's problem. Its place is a lane for a lane's capacity, and otherwise a site.</summary>
internal readonly record struct PeriodConstraint(ConstraintKind Kind, int Place, int Product = 0)
{
    public bool IsCapacity =>
        Kind is ConstraintKind.LaneCapacity or ConstraintKind.ProductionCapacity or ConstraintKind.StorageCapacity;
}

internal enum PositionKind
{
    Goods,
    Order,
    Backlog,
}

/// <summary>
/// A state variable. Goods are due in a period; those due in the next one include the closing stock, because both
/// enter it alike. An order is due when it must be sent, and a backlog when it is owed.
/// </summary>
internal readonly record struct Position(PositionKind Kind, int Site, int Product, int Due);

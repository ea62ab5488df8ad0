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

    /// <summary>Stock that is thrown away for its age.</summary>
    Expire,

    // The rest only keep count for the rules on stock.
    AboveMinimum,
    AboveSafety,
    BelowSafety,

    /// <summary>Closing stock with some life left.</summary>
    KeepAged,

    /// <summary>Opening stock with some life left, that is sold, sent or used.</summary>
    IssueAged,
    IssueFresh,

    /// <summary>What the next period's commitments take.</summary>
    Draw,
}

/// <summary>A column of a period's problem. Its place is a lane for a shipment, and otherwise a site.</summary>
internal readonly record struct Activity(ActivityKind Kind, int Place, int Product)
{
    /// <summary>For aged stock: the further periods in which it can be used.</summary>
    public int Life { get; init; }
}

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
    MinStock,

    /// <summary>Demand that goes unserved counts against the stock, so that nothing is gained by holding goods back.</summary>
    SafetyStock,

    /// <summary>Opening stock of one age is issued, kept or expires.</summary>
    Age,

    /// <summary>The closing stock is the sum of its ages.</summary>
    Ages,

    /// <summary>What leaves is old or fresh. So old goods cannot be kept as fresh ones.</summary>
    Issue,
    Draw,

    /// <summary>Adds up a closing position.</summary>
    Carry,
}

/// <summary>A row of a period's problem. Its place is a lane for a lane's capacity, and otherwise a site.</summary>
internal readonly record struct PeriodConstraint(ConstraintKind Kind, int Place, int Product = 0)
{
    /// <summary>See <see cref="Activity.Life"/>.</summary>
    public int Life { get; init; }

    public bool IsStockRule => Kind is >= ConstraintKind.MinStock and < ConstraintKind.Carry;

    public bool IsCapacity =>
        Kind is ConstraintKind.LaneCapacity or ConstraintKind.ProductionCapacity or ConstraintKind.StorageCapacity;
}

internal enum PositionKind
{
    Goods,
    Order,
    Backlog,

    /// <summary>The part of the stock that must leave by the period in which it is due.</summary>
    Expiring,
    Drawn,
}

/// <summary>
/// A state variable. Goods are due in a period; those due in the next one include the closing stock, because both
/// enter it alike. An order is due when it must be sent, and a backlog when it is owed.
/// </summary>
internal readonly record struct Position(PositionKind Kind, int Site, int Product, int Due);

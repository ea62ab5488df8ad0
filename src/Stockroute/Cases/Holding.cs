namespace Stockroute.Cases;

internal enum HoldingKind
{
    Stock,
    UnderWay,
    Order,
    Backlog,

    /// <summary>The part of the stock that expires unless it leaves by the period in which it is due.</summary>
    Expiring,

    /// <summary>Only between a period's two stages: what its commitments took from stock that has a shelf life.</summary>
    Drawn,
}

/// <summary>An amount that a period starts with. Goods under way are due in it or later; the rest is due in it.</summary>
internal sealed record Holding(HoldingKind Kind, int Site, int Product, int Due, double Quantity);

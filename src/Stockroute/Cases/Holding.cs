namespace Stockroute.Cases;

internal enum HoldingKind
{
    Stock,
    UnderWay,
    Order,
    Backlog,
}

/// <summary>An amount that a period starts with. Goods under way are due in it or later; the rest is due in it.</summary>
internal sealed record Holding(HoldingKind Kind, int Site, int Product, int Due, double Quantity);

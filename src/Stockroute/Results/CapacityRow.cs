namespace Stockroute.Results;

internal enum CapacityKind
{
    Lane,
    Production,
    Storage,

    /// <summary>The most that can be made of one product.</summary>
    ProductionOfProduct,

    /// <summary>The most that can be kept of one product.</summary>
    StockOfProduct,
    Order,
}

/// <summary>One capacity in one period, counted from 1. Only a lane has a destination.</summary>
internal sealed record CapacityRow(CapacityKind Kind, int Period, string Site, string? To, string? Product)
{
    /// <summary>The mean over the paths on which it is limited.</summary>
    public required double Capacity { get; init; }

    public required double MeanUse { get; init; }

    /// <summary>The share of paths on which all of it is used.</summary>
    public required double ShareFull { get; init; }

    /// <summary>What one more unit in every scenario would add to the discounted profit; null if that is not known.</summary>
    public double? Worth { get; init; }
}

/// <param name="Rows">By period.</param>
/// <param name="IsExact">Whether the worths are those of the whole scenario tree, and not estimates.</param>
internal sealed record CapacityTable(IReadOnlyList<CapacityRow> Rows, bool IsExact);

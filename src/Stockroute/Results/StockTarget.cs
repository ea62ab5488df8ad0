namespace Stockroute.Results;

/// <summary>The level that the policy keeps for a product at a site in one period.</summary>
public sealed class StockTarget
{
    private readonly ItemPlan item;

    internal StockTarget(ItemPlan item, int period)
    {
        this.item = item;
        Period = period;
    }

    /// <summary>Where the stock is.</summary>
    public string Site => item.Site;

    /// <summary>What it is of.</summary>
    public string Product => item.Product;

    /// <summary>From 1.</summary>
    public int Period { get; }

    /// <summary>Stock and goods on order, less backlog, just after ordering.</summary>
    public double OrderUpTo => Own.OrderUpTo;

    /// <summary>The part of that level that is held against uncertain demand, or by a rule.</summary>
    public double SafetyStock => Own.SafetyStock;

    /// <summary>The periods of demand that the level stands for; null without any demand.</summary>
    public double? Cover => Own.Cover;

    /// <summary>Of the site's own customers, or else of those that it supplies; null if none has a given price.</summary>
    public double? FillRate => Own.FillRate;

    private GridPeriod Own => item.Periods[Period - 1];
}

using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>A line of an item's grid, in the workbook and in the report.</summary>
internal sealed record GridLine(string Name, Func<ItemPeriod, double> Read, bool IsShare = false)
{
    public static IReadOnlyList<GridLine> All { get; } =
    [
        new("demand", period => period.Demand),
        new("receipts", period => period.Receipts),
        new("releases", period => period.Releases),
        new("projected stock", period => period.Stock),
        new("safety stock", period => period.SafetyStock),
        new("unserved", period => period.Unserved),
        new("chance of running out", period => period.RunOutChance, IsShare: true),
    ];

    /// <summary>Those to which anything happens.</summary>
    public static IEnumerable<ItemPlan> ItemsOf(SupplyPlan plan) =>
        plan.Items.Where(item => item.Periods.Any(period => period.Demand + period.Receipts + period.Releases + period.Stock > 0));
}

using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>A line of an item's grid, in the workbook and in the report.</summary>
internal sealed record GridLine(string Name, Func<GridPeriod, double> Read, bool IsShare = false)
{
    /// <summary>More would make a report slow to open.</summary>
    public const int ManyItems = 2_000;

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

    /// <summary>
    /// Those to which anything happens. A large case leaves out customers who keep no stock and seldom go short.
    /// </summary>
    public static IEnumerable<ItemPlan> ItemsOf(SupplyPlan plan)
    {
        bool isLarge = plan.Items.Count > ManyItems && plan.Items.Any(item => item.IsStocked);
        static bool IsActive(GridPeriod period) => period.Demand + period.Receipts + period.Releases + period.Stock > 0;
        return plan
            .Items.Where(item =>
                !isLarge || item.IsStocked || item.Periods.Any(period => period.RunOutChance >= Concern.LikelyChance)
            )
            .Where(item => item.Periods.Any(IsActive));
    }
}

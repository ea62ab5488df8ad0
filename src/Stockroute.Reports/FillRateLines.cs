using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>Fill rates as people read them, in a terminal and in a report.</summary>
internal static class FillRateLines
{
    public const int Most = 8;

    public static string[] Header(Money money) =>
        ["Site", "Product", "Target", "Reached", money.Title("A point more costs about")];

    /// <summary>Those that are lowest beside their targets.</summary>
    public static IEnumerable<string[]> Lowest(IEnumerable<FillRateRow> rows) =>
        rows.OrderBy(row => row.Reached.Mean - row.Target).Take(Most).Select(Cells);

    private static string[] Cells(FillRateRow row) =>
        [
            row.Site,
            row.Product,
            Figures.Share(row.Target),
            Figures.Share(row.Reached.Mean),
            row.PointCost is double cost ? Figures.Amount(cost) : "",
        ];
}

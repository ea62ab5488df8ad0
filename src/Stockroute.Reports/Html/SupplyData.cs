using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Reports.Html;

/// <summary>The orders and items that a report's script shows.</summary>
internal sealed class SupplyData
{
    public SupplyData(SupplyPlan plan, Case @case)
    {
        var lines = new SupplyLines(@case);
        ReleaseRow RowOf(Release release) =>
            new(
                [SupplyLines.Title(release.Kind), release.Site, release.To ?? "", release.Product, lines.Due(release.DuePeriod)],
                SupplyLines.Quantity(release.Quantity),
                PlanData.Round(release.Value, 6),
                release.Reason
            );
        Releases = [.. plan.Releases.Select(RowOf)];

        // Those that need attention come first, and then those through which most money goes.
        Dictionary<string, double> stakes = plan
            .Concerns.GroupBy(concern => NameOf(concern.Product, concern.Site))
            .ToDictionary(item => item.Key, item => item.Max(concern => concern.Money));
        ItemPlan[] items =
        [
            .. GridLine
                .ItemsOf(plan)
                .OrderByDescending(item => stakes.GetValueOrDefault(NameOf(item.Product, item.Site)))
                .ThenByDescending(item => item.IsStocked)
                .ThenByDescending(item => item.UnitValue * item.Periods.Sum(period => period.Demand)),
        ];
        Items = [.. items.Take(GridLine.ManyItems).Select(GridOf)];
        ItemCount = items.Length;
    }

    public IReadOnlyList<ReleaseRow> Releases { get; }

    public IReadOnlyList<string> Lines { get; } = [.. GridLine.All.Select(line => line.Name)];

    public IReadOnlyList<ItemGrid> Items { get; }

    public int ItemCount { get; }

    private static string NameOf(string product, string site) => $"{product} at {site}";

    private static ItemGrid GridOf(ItemPlan item) =>
        new(
            NameOf(item.Product, item.Site),
            [
                .. GridLine.All.Select(line =>
                    Array.ConvertAll(item.Periods, period => PlanData.Round(Math.Round(line.Read(period), 4)))
                ),
            ]
        );

    /// <summary>Its names are the kind, the site, the destination, the product and when it is due.</summary>
    internal sealed record ReleaseRow(string[] Names, string Quantity, double Value, string Reason);

    /// <summary>By line and period. The last line is a chance.</summary>
    internal sealed record ItemGrid(string Name, double[][] Cells);
}

using System.Text.Json;
using Stockroute.Cases;
using Stockroute.Reports;
using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

/// <summary>One order in two runs.</summary>
/// <param name="Kind">As in releases.csv, like the next three.</param>
/// <param name="Site">Where it is placed.</param>
/// <param name="To">Where the goods go.</param>
/// <param name="Product">What is ordered.</param>
/// <param name="Before">What the earlier run released.</param>
/// <param name="Expected">What it expected to release now; null unless it was for the period before.</param>
/// <param name="Now">What this run releases.</param>
/// <param name="ValueChange">From before to now.</param>
/// <param name="Reason">For this run's quantity.</param>
internal sealed record OrderChange(
    string Kind,
    string Site,
    string? To,
    string Product,
    double Before,
    double? Expected,
    double Now,
    double ValueChange,
    string Reason
);

/// <summary>The orders that differ from an earlier run's: how many, and those of the largest value.</summary>
internal sealed record OrderChangeList(int Count, IReadOnlyList<OrderChange> Largest);

/// <summary>A run's orders, as its folder keeps them for a later one to be compared with.</summary>
internal sealed record SavedOrders(DateOnly? NextStart, IReadOnlyList<SavedOrder> Now, IReadOnlyList<SavedOrder> Next)
{
    public const string Name = "orders.json";
    public const string ChangesName = "order_changes";

    public static SavedOrders Of(SupplyPlan plan, PeriodCalendar? calendar) =>
        new(calendar?.StartOf(1), [.. plan.Releases.Select(SavedOrder.Of)], [.. plan.NextReleases.Select(SavedOrder.Of)]);

    /// <summary>Null for a run of a release that kept none, or one that has been deleted.</summary>
    public static SavedOrders? Read(string folder) =>
        File.Exists(Path.Combine(folder, Name))
            ? JsonSerializer.Deserialize<SavedOrders>(File.ReadAllBytes(Path.Combine(folder, Name)), Json.Options)
            : null;

    public static ResultTable TableOf(IEnumerable<OrderChange>? changes) =>
        ResultTable.Of(
            ChangesName,
            changes,
            ["kind", "site", "to", "product", "before", "expected", "now", "value_change", "reason"],
            (table, change) =>
            {
                Array.ForEach([change.Kind, change.Site, change.To, change.Product], table.Text);
                Array.ForEach([change.Before, change.Expected, change.Now, change.ValueChange], table.Number);
                table.Text(change.Reason);
            }
        );

    public ResultFile ToFile() => new(Name, stream => JsonSerializer.Serialize(stream, this, Json.Options));

    /// <summary>The largest change in value first. An order that is as it was is left out.</summary>
    public List<OrderChange> ChangesTo(SupplyPlan plan, PeriodCalendar? calendar)
    {
        ILookup<OrderKey, SavedOrder> before = Now.ToLookup(order => order.Key);
        ILookup<OrderKey, SavedOrder>? expected =
            calendar is not null && calendar.Start == NextStart ? Next.ToLookup(order => order.Key) : null;
        ILookup<OrderKey, Release> now = plan.Releases.ToLookup(release => release.Key);
        OrderChange ChangeOf(OrderKey key) =>
            new(
                Keywords.Of(key.Kind),
                key.Site,
                key.To,
                key.Product,
                before[key].Sum(order => order.Quantity),
                expected?[key].Sum(order => order.Quantity),
                now[key].Sum(release => release.Quantity),
                now[key].Sum(release => release.Value) - before[key].Sum(order => order.Value),
                now[key].FirstOrDefault()?.Reason ?? "none is needed now"
            );

        IEnumerable<OrderChange> all = now.Select(order => order.Key).Union(before.Select(order => order.Key)).Select(ChangeOf);
        return
        [
            .. all.Where(change => Math.Abs(change.Now - change.Before) > 1e-4 * change.Before)
                .OrderByDescending(change => Math.Abs(change.ValueChange)),
        ];
    }

    /// <summary>Orders that were released and are missing from the state would be placed a second time.</summary>
    public IEnumerable<string> Doubts(Case later)
    {
        int open = Now.Count(order => order.DuePeriod > 2);
        if (open > 0 && later.Settings.Calendar?.Start == NextStart && later.UnderWay.Count == 0)
        {
            yield return $"the last run released {Figures.Count(open, "order")} that cannot have arrived yet, "
                + "but the stock file has nothing under way; if they were placed, add them with the date on which they are due";
        }
    }
}

internal sealed record SavedOrder(OrderKey Key, double Quantity, int DuePeriod, double Value)
{
    public static SavedOrder Of(Release release) => new(release.Key, release.Quantity, release.DuePeriod, release.Value);
}

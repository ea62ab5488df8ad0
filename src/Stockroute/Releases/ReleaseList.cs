using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;

namespace Stockroute.Releases;

/// <summary>An order, and the source that explains its quantity.</summary>
internal sealed record OrderLine(OrderKey Key, int Source, double Quantity, int Lead, double UnitValue);

/// <summary>Words one period's amounts as orders. A purchase and its delivery are one order.</summary>
/// <param name="network">Of the case.</param>
/// <param name="conditions">Give the prices of purchases.</param>
/// <param name="amounts">By source.</param>
internal sealed class ReleaseList(SupplyNetwork network, Conditions conditions, double[] amounts)
{
    /// <summary>By source: what no line has yet.</summary>
    private readonly double[] left = [.. amounts];

    public List<OrderLine> Lines()
    {
        IEnumerable<int> Open(bool isProduction) =>
            Enumerable
                .Range(0, left.Length)
                .Where(source => network.Sources[source].Activity.Kind == ActivityKind.Make == isProduction)
                .Where(source => left[source] > 1e-6 * amounts[source]);

        List<OrderLine> lines = [.. Open(isProduction: true).SelectMany(Production)];
        lines.AddRange(Open(isProduction: false).Select(Transfer));
        Dictionary<string, int> sites = network.Case.Sites.Index().ToDictionary(site => site.Item.Name, site => site.Index);
        int PlaceOf(string? site) => sites.GetValueOrDefault(site ?? "", -1);
        return
        [
            .. lines.OrderBy(line => line.Key.Kind).ThenBy(line => PlaceOf(line.Key.Site)).ThenBy(line => PlaceOf(line.Key.To)),
        ];
    }

    private List<OrderLine> Production(int index)
    {
        SupplySource source = network.Sources[index];
        int point = source.To;
        double parts = network
            .RecipeOf(point)
            .Sum(part => part.Quantity * network.ValueAt(network.PointOf(part.Site, part.Component)));
        bool isBought = network.IsBought(point);
        double value = conditions.ProductionCost[network.SiteOf(point), network.ProductOf(point)] + (isBought ? 0 : parts);
        var key = new OrderKey(
            isBought ? ReleaseKind.Buy : ReleaseKind.Make,
            network.SiteName(point),
            null,
            network.ProductName(point)
        );
        var line = new OrderLine(key, index, amounts[index], source.Lead, value);
        bool staysThere =
            network.ItemOf[point] >= 0 || network.OutletsOf(point).Any(outlet => network.Sources[outlet.Source].From < 0);
        return isBought && !staysThere ? Deliveries(line, [.. network.OutletsOf(point).Select(outlet => outlet.Source)]) : [line];
    }

    private List<OrderLine> Deliveries(OrderLine purchase, int[] lanes)
    {
        OrderLine Along(int lane, double quantity) =>
            purchase with
            {
                Key = purchase.Key with { To = network.SiteName(network.Sources[lane].To) },
                Source = network.IsNewOrder(network.Sources[lane]) && purchase.Lead == 0 ? lane : purchase.Source,
                Quantity = quantity,
                Lead = purchase.Lead + network.Sources[lane].Lead,
            };

        double sent = lanes.Sum(lane => amounts[lane]);
        if (purchase.Lead > 0 || sent < (1 - 1e-6) * purchase.Quantity)
        {
            // With several lanes, where it goes is decided when it is ready.
            return [lanes is [int only] && purchase.Lead > 0 ? Along(only, purchase.Quantity) : purchase];
        }

        // The supplier may also send goods that were ordered earlier.
        double share = sent > (1 + 1e-6) * purchase.Quantity ? purchase.Quantity / sent : 1;
        Array.ForEach(lanes, lane => left[lane] -= share * amounts[lane]);
        return [.. lanes.Where(lane => amounts[lane] > 0).Select(lane => Along(lane, share * amounts[lane]))];
    }

    private OrderLine Transfer(int index)
    {
        SupplySource source = network.Sources[index];
        Case @case = network.Case;
        int site = network.SiteOf(source.To);
        string from =
            source.From >= 0 ? network.SiteName(source.From)
            : @case.Lanes.Where(lane => lane.To == site).ToArray() is [Lane only] ? @case.Sites[only.From].Name
            : "";
        var key = new OrderKey(ReleaseKind.Transfer, from, network.SiteName(source.To), network.ProductName(source.To));
        return new OrderLine(key, index, left[index], source.Lead, network.ValueAt(source.From >= 0 ? source.From : source.To));
    }
}

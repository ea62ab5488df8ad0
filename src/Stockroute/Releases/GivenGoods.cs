using Stockroute.Cases;

namespace Stockroute.Releases;

/// <summary>What each item has, or will get, without any decision.</summary>
internal sealed class GivenGoods
{
    private readonly Dictionary<int, List<DueGoods>> arrivals = [];

    public GivenGoods(SupplyNetwork network)
    {
        Case @case = network.Case;
        OnHand = new double[network.Items.Length];
        OnOrder = new double[network.Items.Length];
        for (int point = 0; point < network.ItemOf.Length; point++)
        {
            (int end, int lead) = network.DestinationOf(point);
            if (network.ItemOf[end] is not (>= 0 and int item))
            {
                continue;
            }

            int site = network.SiteOf(point);
            int product = network.ProductOf(point);
            (end == point ? OnHand : OnOrder)[item] +=
                @case.InitialStock[site, product] - @case.Periods[0].OpeningBacklog[site, product];
            OnOrder[item] += end == point ? @case.OpenOrder[site, product] : 0;
            for (int period = 0; period < @case.Periods.Count; period++)
            {
                if (@case.Periods[period].Arrivals[site, product] is > 0 and double quantity)
                {
                    arrivals.TryAdd(item, []);
                    arrivals[item].Add(new DueGoods(period + lead, quantity));
                    OnOrder[item] += quantity;
                }
            }
        }
    }

    /// <summary>By item: the opening stock less any backlog.</summary>
    public double[] OnHand { get; }

    /// <summary>By item, whenever it is due.</summary>
    public double[] OnOrder { get; }

    public double DueAfter(int item, int period) =>
        arrivals.GetValueOrDefault(item)?.Where(arrival => arrival.Period > period).Sum(arrival => arrival.Quantity) ?? 0;

    private readonly record struct DueGoods(int Period, double Quantity);
}

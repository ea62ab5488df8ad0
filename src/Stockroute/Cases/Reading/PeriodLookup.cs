using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up what does not depend on the scenario: sites, stock, orders and arrivals.</summary>
internal sealed class PeriodLookup(Network network, int periods)
{
    private readonly ValueLookup productionCapacity = new(network.SiteRows, "production_capacity", double.PositiveInfinity);
    private readonly ValueLookup storageCapacity = new(network.SiteRows, "storage_capacity", double.PositiveInfinity);
    private readonly CoverLookup canStock = new(network.Stock);
    private readonly ValueLookup holdingCost = new(network.Stock, "holding_cost", 0);
    private readonly ValueLookup stockCapacity = new(network.Stock, "capacity", double.PositiveInfinity);
    private readonly ValueLookup disposalCost = new(network.Stock, "disposal_cost", double.NaN);
    private readonly CoverLookup canOrder = new(network.Orders);
    private readonly ValueLookup orderLimit = new(network.Orders, "limit", double.PositiveInfinity);
    private readonly ValueLookup shortfallCost = new(network.Orders, "shortfall_cost", double.NaN);
    private readonly SumLookup arrivals = new(network.Arrivals, "quantity");

    /// <summary>The period, still without scenarios.</summary>
    public Period At(int period)
    {
        var sites = network.SiteRows.Matching(period);
        var stock = network.Stock.Matching(period);
        var orders = network.Orders.Matching(period);
        return new Period
        {
            Scenarios = [],
            Probabilities = [],
            ProductionCapacity = productionCapacity.In(sites).Values,
            StorageCapacity = storageCapacity.In(sites).Values,
            CanStock = canStock.In(stock),
            HoldingCost = holdingCost.In(stock).ByProduct,
            StockCapacity = stockCapacity.In(stock).ByProduct,
            DisposalCost = disposalCost.In(stock).ByProduct,
            CanOrder = canOrder.In(period == periods - 1 ? [] : orders),
            OrderLimit = orderLimit.In(orders).ByProduct,
            ShortfallCost = shortfallCost.In(orders).ByProduct,
            Arrivals = arrivals.In(network.Arrivals.Matching(period)),
        };
    }
}

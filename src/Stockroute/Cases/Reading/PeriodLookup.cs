using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up what does not depend on the scenario: sites, stock, orders and arrivals.</summary>
internal sealed class PeriodLookup(Network network, int periods)
{
    private readonly ValueLookup _productionCapacity = new(network.SiteRows, "production_capacity", double.PositiveInfinity);
    private readonly ValueLookup _storageCapacity = new(network.SiteRows, "storage_capacity", double.PositiveInfinity);
    private readonly CoverLookup _canStock = new(network.Stock);
    private readonly ValueLookup _holdingCost = new(network.Stock, "holding_cost", 0);
    private readonly ValueLookup _stockCapacity = new(network.Stock, "capacity", double.PositiveInfinity);
    private readonly ValueLookup _disposalCost = new(network.Stock, "disposal_cost", double.NaN);
    private readonly CoverLookup _canOrder = new(network.Orders);
    private readonly ValueLookup _orderLimit = new(network.Orders, "limit", double.PositiveInfinity);
    private readonly ValueLookup _shortfallCost = new(network.Orders, "shortfall_cost", double.NaN);
    private readonly SumLookup _arrivals = new(network.Arrivals, "quantity");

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
            ProductionCapacity = _productionCapacity.In(sites).Values,
            StorageCapacity = _storageCapacity.In(sites).Values,
            CanStock = _canStock.In(stock),
            HoldingCost = _holdingCost.In(stock).ByProduct,
            StockCapacity = _stockCapacity.In(stock).ByProduct,
            DisposalCost = _disposalCost.In(stock).ByProduct,
            CanOrder = _canOrder.In(period == periods - 1 ? [] : orders),
            OrderLimit = _orderLimit.In(orders).ByProduct,
            ShortfallCost = _shortfallCost.In(orders).ByProduct,
            Arrivals = _arrivals.In(network.Arrivals.Matching(period)),
        };
    }
}

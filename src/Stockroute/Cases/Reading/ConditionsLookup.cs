using Stockroute.Cases.Draws;
using Stockroute.Cases.Lookup;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up what may depend on the scenario: demand, lanes and production.</summary>
internal sealed class ConditionsLookup(Network network)
{
    private readonly DemandLookup _demand = new(network.Demand);
    private readonly ValueLookup _minPrice = new(network.Demand, "min_price", 0);
    private readonly ValueLookup _price = new(network.Demand, "price", double.NaN);
    private readonly ValueLookup _lostSaleCost = new(network.Demand, "lost_sale_cost", double.NaN);
    private readonly ValueLookup _backlogCost = new(network.Demand, "backlog_cost", double.NaN);
    private readonly ValueLookup _minFill = new(network.Demand, "min_fill", 0);
    private readonly CoverLookup _laneOpen = new(network.LaneRows);
    private readonly ValueLookup _laneCost = new(network.LaneRows, "cost", 0);
    private readonly ValueLookup _laneCapacity = new(network.LaneRows, "capacity", double.PositiveInfinity);
    private readonly CoverLookup _canProduce = new(network.Production);
    private readonly ValueLookup _productionCost = new(network.Production, "cost", 0);
    private readonly ValueLookup _productionLimit = new(network.Production, "capacity", double.PositiveInfinity);
    private readonly ValueLookup _capacityUse = new(network.Production, "capacity_use", network.Sizes);

    public ScenarioOutline At(int period, int scenario)
    {
        var demand = network.Demand.Matching(period, scenario);
        var lanes = network.LaneRows.Matching(period, scenario);
        var production = network.Production.Matching(period, scenario);
        var markets = _demand.In(demand);
        var price = _price.In(demand);
        var laneCost = _laneCost.In(lanes);
        var laneCapacity = _laneCapacity.In(lanes);
        var productionCost = _productionCost.In(production);
        var productionLimit = _productionLimit.In(production);
        return new ScenarioOutline
        {
            Name = scenario == Names.None ? "" : network.Demand.Scenarios.NameOf(scenario),
            MarketSize = markets.MarketSize,
            Quantity = markets.Quantity,
            Price = price,
            LaneCost = laneCost,
            LaneCapacity = laneCapacity,
            ProductionCost = productionCost,
            ProductionLimit = productionLimit,
            Conditions = new Conditions
            {
                MarketSize = markets.MarketSize.ByProduct,
                PriceSlope = markets.PriceSlope.ByProduct,
                MinPrice = _minPrice.In(demand).ByProduct,
                Quantity = markets.Quantity.ByProduct,
                Price = price.ByProduct,
                LostSaleCost = _lostSaleCost.In(demand).ByProduct,
                BacklogCost = _backlogCost.In(demand).ByProduct,
                MinFill = _minFill.In(demand).ByProduct,
                LaneOpen = _laneOpen.In(lanes),
                LaneCost = laneCost.ByProduct,
                LaneCapacity = laneCapacity.Values,
                CanProduce = _canProduce.In(production),
                ProductionCost = productionCost.ByProduct,
                ProductionLimit = productionLimit.ByProduct,
                CapacityUse = _capacityUse.In(production).ByProduct,
            },
        };
    }
}

using Stockroute.Cases.Draws;
using Stockroute.Cases.Lookup;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>Looks up what may depend on the scenario: demand, lanes and production.</summary>
internal sealed class ConditionsLookup(Network network)
{
    private readonly DemandLookup demand = new(network.Demand);
    private readonly ValueLookup minPrice = new(network.Demand, "min_price", 0);
    private readonly ValueLookup price = new(network.Demand, "price", double.NaN);
    private readonly ValueLookup lostSaleCost = new(network.Demand, "lost_sale_cost", double.NaN);
    private readonly ValueLookup backlogCost = new(network.Demand, "backlog_cost", double.NaN);
    private readonly ValueLookup minFill = new(network.Demand, "min_fill", 0);
    private readonly CoverLookup laneOpen = new(network.LaneRows);
    private readonly ValueLookup laneCost = new(network.LaneRows, "cost", 0);
    private readonly ValueLookup laneCapacity = new(network.LaneRows, "capacity", double.PositiveInfinity);
    private readonly CoverLookup canProduce = new(network.Production);
    private readonly ValueLookup productionCost = new(network.Production, "cost", 0);
    private readonly ValueLookup productionLimit = new(network.Production, "capacity", double.PositiveInfinity);
    private readonly ValueLookup capacityUse = new(network.Production, "capacity_use", network.Sizes);

    public ScenarioOutline At(int period, int scenario)
    {
        var demand = network.Demand.Matching(period, scenario);
        var lanes = network.LaneRows.Matching(period, scenario);
        var production = network.Production.Matching(period, scenario);
        var markets = this.demand.In(demand);
        var price = this.price.In(demand);
        var laneCost = this.laneCost.In(lanes);
        var laneCapacity = this.laneCapacity.In(lanes);
        var productionCost = this.productionCost.In(production);
        var productionLimit = this.productionLimit.In(production);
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
                MinPrice = minPrice.In(demand).ByProduct,
                Quantity = markets.Quantity.ByProduct,
                Price = price.ByProduct,
                LostSaleCost = lostSaleCost.In(demand).ByProduct,
                BacklogCost = backlogCost.In(demand).ByProduct,
                MinFill = minFill.In(demand).ByProduct,
                LaneOpen = laneOpen.In(lanes),
                LaneCost = laneCost.ByProduct,
                LaneCapacity = laneCapacity.Values,
                CanProduce = canProduce.In(production),
                ProductionCost = productionCost.ByProduct,
                ProductionLimit = productionLimit.ByProduct,
                CapacityUse = capacityUse.In(production).ByProduct,
            },
        };
    }
}

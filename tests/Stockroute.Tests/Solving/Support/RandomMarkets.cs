namespace Stockroute.Tests.Solving.Support;

/// <summary>The demand and orders of a random case.</summary>
internal sealed class RandomMarkets(RandomOutline outline)
{
    private readonly Dice dice = outline.Dice;
    private readonly CsvTable orders = new("orders", "site,product,period,limit,open,shortfall_cost");
    private readonly CsvTable demand = new(
        "demand",
        "site,product,period,scenario,quantity,price,lost_sale_cost,backlog_cost,min_fill,market_size,price_slope,min_price"
    );

    public CsvTable[] Tables()
    {
        foreach (var site in outline.Sites)
        {
            var isMarket = outline.Markets.Contains(site);
            foreach (var product in outline.Products)
            {
                if (dice.Chance(isMarket ? 0.9 : 0.2) || site == outline.Markets[0])
                {
                    AddDemand(site, product);
                }

                if (dice.Chance(isMarket ? 0.3 : 0.08))
                {
                    AddOrders(site, product);
                }
            }
        }

        return [demand, orders];
    }

    /// <summary>Each row picks its own kind, so demand that is split by period or scenario can change kind.</summary>
    private void AddDemand(string site, RandomProduct product)
    {
        var split = dice.Between(0, 3);
        var periods = split == 0 ? Enumerable.Range(1, outline.Periods).Cast<int?>() : [null];
        IEnumerable<string?> scenarios = split >= 2 ? outline.Scenarios.AsEnumerable<string?>() : [null];
        foreach (var period in periods)
        {
            foreach (var scenario in scenarios)
            {
                demand.Add([
                    site,
                    product.Name,
                    period,
                    scenario,
                    .. dice.Chance(0.4) ? PricedTerms(product) : FixedTerms(product),
                ]);
            }
        }
    }

    private object?[] PricedTerms(RandomProduct product)
    {
        var size = outline.Uncertain(dice.Amount(20, 120) * product.Quantity);
        var slope = dice.Amount(0.1, 0.5) * product.Price / product.Quantity;
        return [null, null, null, null, null, size, slope, dice.Maybe(0.4, 0, 20) * product.Price];
    }

    private object?[] FixedTerms(RandomProduct product)
    {
        if (outline.IsStrict && dice.Chance(0.1))
        {
            return [outline.Uncertain(dice.Amount(0, 20) * product.Quantity), null, outline.Options.Penalty];
        }

        var quantity = outline.Uncertain(dice.Amount(0, 60) * product.Quantity);
        var lostSaleCost = dice.Maybe(0.4, 0, 10) * product.Price;
        var backlogCost = dice.Maybe(0.35, 0, 4) * product.Price;
        var isPriced = (lostSaleCost ?? backlogCost) is null || dice.Chance(0.8);
        var price = isPriced ? outline.Uncertain(dice.Amount(2, 22) * product.Price) : null;
        return [quantity, price, lostSaleCost, backlogCost, outline.IsStrict ? dice.Maybe(0.15, 0, 0.5) : null];
    }

    private void AddOrders(string site, RandomProduct product)
    {
        var periods = dice.Chance(0.2) ? outline.SomePeriods() : null;
        var shortfall = dice.Maybe(0.5, 0, 5) * product.Price;
        var open = outline.IsStrict || shortfall is not null ? dice.Maybe(0.5, 0, 20) * product.Quantity : null;
        orders.Add(
            site,
            product.Name,
            periods,
            outline.Limit(0.5, 10, 70, product.Quantity),
            open,
            shortfall ?? outline.Options.Penalty
        );
    }
}

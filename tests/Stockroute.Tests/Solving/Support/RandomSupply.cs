namespace Stockroute.Tests.Solving.Support;

/// <summary>The production, lanes and stock of a random case.</summary>
internal sealed class RandomSupply(RandomOutline outline)
{
    private readonly Dice dice = outline.Dice;
    private readonly RandomCaseOptions options = outline.Options;
    private readonly CsvTable production = new("production", "site,product,period,scenario,cost,capacity,capacity_use,lead_time");
    private readonly CsvTable recipes = new("recipes", "site,product,component,quantity");
    private readonly CsvTable lanes = new("lanes", "from,to,product,period,scenario,cost,capacity,lead_time");
    private readonly CsvTable stock = new(
        "stock",
        "site,product,period,initial,holding_cost,capacity,salvage_value,disposal_cost"
    );
    private readonly CsvTable arrivals = new("arrivals", "site,product,period,quantity");

    public CsvTable[] Tables()
    {
        foreach (var site in outline.Sites)
        {
            foreach (var product in outline.Products)
            {
                AddProduction(site, product);
                AddStock(site, product);
            }

            foreach (var to in outline.Sites.Where(to => to != site))
            {
                AddLane(site, to);
            }
        }

        AddRecipes();
        return [production, recipes, lanes, stock, arrivals];
    }

    private int LeadTime() => dice.Pick(0, 0, 0, 0, 0, 0, 1, 1, 2, 3);

    private void AddProduction(string site, RandomProduct product)
    {
        if (!dice.Chance(outline.Plants.Contains(site) ? 0.9 : 0.1))
        {
            return;
        }

        var cost = outline.Uncertain(dice.Amount(1, 6) * product.Price);
        var capacity = outline.Limit(0.4, 20, 120, product.Quantity);
        var use = dice.Maybe(0.4, 0.5, 2.5) * product.Size;
        if (dice.Chance(0.85))
        {
            production.Add(site, product.Name, null, null, cost, capacity, use, LeadTime());
        }

        if (dice.Chance(0.4))
        {
            var disrupted = outline.Uncertain(dice.Amount(0, 100) * product.Quantity);
            var scenario = dice.Pick(outline.Scenarios);
            production.Add(
                site,
                product.Name,
                null,
                scenario,
                dice.Amount(0, 8) * product.Price,
                disrupted,
                dice.Amount(0, 4) * product.Size
            );
        }
    }

    private void AddRecipes()
    {
        foreach (var (index, product) in outline.Products.Index())
        {
            foreach (var component in outline.Products.Take(index).Where(_ => dice.Chance(0.35)))
            {
                var site = dice.Chance(0.5) ? dice.Pick(outline.Plants) : null;
                recipes.Add(site, product.Name, component.Name, dice.Pick(0.5, 1, 1, 2) * component.Quantity / product.Quantity);
            }
        }
    }

    private void AddLane(string from, string to)
    {
        var isDownstream = !outline.Markets.Contains(from) && !outline.Plants.Contains(to);
        if (!dice.Chance(isDownstream ? 0.85 : 0.25))
        {
            return;
        }

        switch (dice.Between(0, 7))
        {
            case 0:
                lanes.Add(from, to, dice.Pick(outline.Products).Name, outline.SomePeriods(), null, LaneCost());
                break;
            case 1:
                lanes.Add(
                    from,
                    to,
                    null,
                    null,
                    dice.Pick(outline.Scenarios),
                    LaneCost(),
                    outline.Limit(0.5, 10, 90, options.Quantity)
                );
                break;
            default:
                lanes.Add(from, to, null, null, null, LaneCost(), outline.Limit(0.4, 20, 120, options.Quantity), LeadTime());
                if (dice.Chance(0.3))
                {
                    var disrupted = outline.Uncertain(dice.Amount(0, 40) * options.Quantity);
                    lanes.Add(from, to, null, null, dice.Pick(outline.Scenarios), LaneCost(), disrupted);
                }

                break;
        }
    }

    /// <summary>A subsidy can make a cycle pay without end.</summary>
    private object LaneCost() =>
        outline.Uncertain((outline.IsStrict && dice.Chance(options.Subsidised) ? -1 : dice.Amount(0, 2)) * options.Money);

    private void AddStock(string site, RandomProduct product)
    {
        if (!dice.Chance(0.7))
        {
            return;
        }

        var periods = dice.Chance(0.15) ? outline.SomePeriods() : null;
        var disposal = dice.Maybe(0.5, 0, 2);
        var salvage = dice.Maybe(0.4, -1, outline.IsStrict ? 5 : 0);
        var capacity = outline.Limit(0.3, 10, 70, product.Quantity);

        // Goods that nobody chose to have need a sure way out, unless the case may be infeasible.
        var mayBeGiven = outline.IsStrict || (periods is null && disposal is not null);
        var initial = mayBeGiven ? dice.Maybe(0.4, 0, 40) * product.Quantity : null;
        stock.Add(
            site,
            product.Name,
            periods,
            initial,
            dice.Amount(0, 1) * product.Price,
            capacity,
            salvage * product.Price,
            (disposal * product.Price) ?? options.Penalty
        );
        if (mayBeGiven && dice.Chance(0.2))
        {
            arrivals.Add(site, product.Name, outline.SomePeriods(), dice.Amount(0, 20) * product.Quantity);
        }
    }
}

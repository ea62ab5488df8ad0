using System.Globalization;
using Stockroute.Cases;
using Stockroute.Cases.Format;

namespace Stockroute.Checking;

/// <summary>Finds demand that cannot be served, or only at a loss.</summary>
internal sealed class SupplyWarnings
{
    private readonly Case @case;
    private readonly BestConditions best;

    /// <summary>By site and product: the least that making a unit and bringing it there can cost.</summary>
    private readonly double[,] delivered;

    /// <summary>The same with opening stock and arrivals for free, so it is finite wherever any can be had.</summary>
    private readonly double[,] available;

    public SupplyWarnings(Case @case, BestConditions best)
    {
        this.@case = @case;
        this.best = best;
        delivered = Cheapest(withGiven: false);
        available = Cheapest(withGiven: true);
    }

    private IEnumerable<int> Sites => Enumerable.Range(0, @case.Sites.Count);

    private IEnumerable<int> Products => Enumerable.Range(0, @case.Products.Count);

    public IEnumerable<string> Unmade()
    {
        foreach (int product in Products.Where(product => !IsMade(product)))
        {
            bool isGiven = Sites.Any(site => best.Given[site, product] > 0);
            string rest = isGiven ? ", so there is only its opening stock and arrivals" : "";
            yield return $"nobody makes {@case.Products[product].Name}{rest}";
        }
    }

    public IEnumerable<string> Unreached()
    {
        ILookup<int, Market> bySite = best.Markets.ToLookup(market => market.Site);
        foreach (int site in Sites.Where(site => bySite.Contains(site) || @case.Sites[site].Role == SiteRole.Market))
        {
            string name = @case.Sites[site].Name;
            bool IsEverOpen(int lane) => Products.Any(product => double.IsFinite(best.LaneCost[lane, product]));
            if (!IsPlant(site) && !LanesTo(site).Any(IsEverOpen))
            {
                yield return $"no lane reaches {name}";
            }
            else if (!bySite.Contains(site))
            {
                yield return $"the market {name} has no demand";
            }
            else
            {
                foreach (Market market in bySite[site])
                {
                    if (WhyUnreached(market) is string reason)
                    {
                        yield return $"{Goods(market)} has demand, but {reason}";
                    }
                }
            }
        }
    }

    public IEnumerable<string> BelowCost() =>
        from market in best.Markets
        let cost = delivered[market.Site, market.Product]
        where double.IsFinite(cost) && market.BestPrice < cost
        select $"the price of {Goods(market)} is below its cost: it fetches at most {Number(market.BestPrice)}, "
            + $"and costs at least {Number(cost)} to make and bring there";

    /// <summary>Over the whole season, since stock can be built ahead.</summary>
    public IEnumerable<string> BeyondCapacity() => BeyondPlants().Concat(BeyondLanes());

    private IEnumerable<string> BeyondPlants()
    {
        ILookup<int, Market> byProduct = best.Markets.ToLookup(market => market.Product);
        double Demand(int product) => byProduct[product].Sum(market => market.Quantity);
        double Given(int product) => Sites.Sum(site => best.Given[site, product]);
        double MostMade(int product) => Sites.Sum(site => best.MostMade[site, product]);

        double[] toMake = [.. Products.Select(product => Demand(product) - Given(product))];
        int[] lacking = [.. Products.Where(product => IsMade(product) && toMake[product] > (1 + 1e-9) * MostMade(product))];
        foreach (int product in lacking)
        {
            yield return $"demand for {@case.Products[product].Name} is beyond all capacity: "
                + $"{Number(toMake[product])} must be made over the season, and at most {Number(MostMade(product))} can be";
        }

        int[] plants = [.. Sites.Where(IsPlant)];
        double capacity = plants.Sum(site => @case.Periods.Sum(period => period.ProductionCapacity[site]));
        double needed = Products
            .Where(product => IsMade(product) && toMake[product] > 0)
            .Sum(product => toMake[product] * plants.Min(site => best.LeastUse[site, product]));
        if (lacking.Length == 0 && needed > (1 + 1e-9) * capacity)
        {
            yield return "demand is beyond all production capacity: "
                + $"it takes {Number(needed)} over the season, and the plants have {Number(capacity)}";
        }
    }

    private IEnumerable<string> BeyondLanes()
    {
        double SizeToBring(Market market) =>
            Math.Max(0, market.Quantity - best.Given[market.Site, market.Product]) * @case.Products[market.Product].Size;

        var madeElsewhere = best.Markets.Where(market => double.IsInfinity(best.MakingCost[market.Site, market.Product]));
        foreach (IGrouping<int, Market> site in madeElsewhere.GroupBy(market => market.Site))
        {
            double size = site.Sum(SizeToBring);
            double room = LanesTo(site.Key).Sum(lane => best.LaneCapacity[lane]);
            if (LanesTo(site.Key).Any() && size > (1 + 1e-9) * room)
            {
                yield return $"demand at {@case.Sites[site.Key].Name} is beyond the capacity of its lanes: "
                    + $"it takes {Number(size)} over the season, and they carry {Number(room)}";
            }
        }
    }

    /// <summary>Null if there is nothing to warn of.</summary>
    private string? WhyUnreached(Market market)
    {
        int product = market.Product;
        if (!IsMade(product) || !double.IsInfinity(delivered[market.Site, product]))
        {
            return null;
        }

        bool isDeliveredAnywhere = Sites.Any(site => double.IsFinite(delivered[site, product]));
        if (!double.IsInfinity(available[market.Site, product]) && !isDeliveredAnywhere)
        {
            return null;
        }

        bool HasSome(int plant) => double.IsFinite(best.MakingCost[plant, product]) && double.IsFinite(available[plant, product]);
        return Sites.Any(HasSome)
            ? "no route of open lanes brings it there from where it is made"
            : "its components cannot reach any site that makes it";
    }

    private static string Number(double value) => value.ToString("#,0.####", CultureInfo.InvariantCulture);

    private string Goods(Market market) => $"{@case.Products[market.Product].Name} at {@case.Sites[market.Site].Name}";

    private bool IsMade(int product) => Sites.Any(site => double.IsFinite(best.MakingCost[site, product]));

    private bool IsPlant(int site) => Products.Any(product => double.IsFinite(best.MakingCost[site, product]));

    private IEnumerable<int> LanesTo(int site) =>
        Enumerable.Range(0, @case.Lanes.Count).Where(lane => @case.Lanes[lane].To == site);

    /// <summary>Bellman and Ford's method, over lanes and recipes. Rounds are limited because costs may be negative.</summary>
    private double[,] Cheapest(bool withGiven)
    {
        double[,] cost = new double[@case.Sites.Count, @case.Products.Count];
        ILookup<int, Ingredient> recipes = @case.Recipes.ToLookup(part => @case.PointOf(part.Site, part.Product));
        bool changed = true;
        double CostOfParts(int site, int product) =>
            recipes[@case.PointOf(site, product)].Sum(part => part.Quantity * cost[site, part.Component]);

        void Offer(int site, int product, double offer)
        {
            changed |= offer < cost[site, product];
            cost[site, product] = double.MinNumber(cost[site, product], offer);
        }

        for (int round = 0; changed && round <= @case.Sites.Count + @case.Products.Count + 1; round++)
        {
            changed = round == 0;
            foreach (int product in Products)
            {
                foreach (int site in Sites)
                {
                    if (round == 0)
                    {
                        cost[site, product] = withGiven && best.Given[site, product] > 0 ? 0 : double.PositiveInfinity;
                    }

                    double parts = round == 0 ? double.PositiveInfinity : CostOfParts(site, product);
                    Offer(site, product, best.MakingCost[site, product] + parts);
                }

                foreach ((int index, Lane lane) in @case.Lanes.Index())
                {
                    Offer(lane.To, product, cost[lane.From, product] + best.LaneCost[index, product]);
                }
            }
        }

        return cost;
    }
}

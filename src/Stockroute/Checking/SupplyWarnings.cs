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

    public IEnumerable<string> Unmade() =>
        Products
            .Where(product => !IsMade(product))
            .Select(product =>
                $"nobody makes {@case.Products[product].Name}"
                + (Sites.Any(site => best.Given[site, product] > 0) ? ", so there is only its opening stock and arrivals" : "")
            );

    public IEnumerable<string> Unreached()
    {
        ILookup<int, Market> bySite = best.Markets.ToLookup(market => market.Site);
        foreach (int site in Sites.Where(site => bySite.Contains(site) || @case.Sites[site].Role == SiteRole.Market))
        {
            string name = @case.Sites[site].Name;
            bool makes = Products.Any(product => double.IsFinite(best.MakingCost[site, product]));
            if (!makes && !LanesTo(site).Any(lane => Products.Any(product => double.IsFinite(best.LaneCost[lane, product]))))
            {
                yield return $"no lane reaches {name}";
            }
            else if (!bySite.Contains(site))
            {
                yield return $"the market {name} has no demand";
            }
            else
            {
                foreach (
                    Market market in bySite[site]
                        .Where(market => IsMade(market.Product) && double.IsInfinity(delivered[site, market.Product]))
                )
                {
                    string reason = Sites.Any(plant =>
                        double.IsFinite(best.MakingCost[plant, market.Product])
                        && double.IsFinite(available[plant, market.Product])
                    )
                        ? "no route of open lanes brings it there from where it is made"
                        : "its components cannot reach any site that makes it";
                    if (
                        double.IsInfinity(available[site, market.Product])
                        || Sites.Any(plant => double.IsFinite(delivered[plant, market.Product]))
                    )
                    {
                        yield return $"{Goods(market)} has demand, but {reason}";
                    }
                }
            }
        }
    }

    public IEnumerable<string> BelowCost() =>
        best
            .Markets.Where(market =>
                double.IsFinite(delivered[market.Site, market.Product])
                && market.BestPrice < delivered[market.Site, market.Product]
            )
            .Select(market =>
                $"the price of {Goods(market)} is below its cost: it fetches at most {Number(market.BestPrice)}, "
                + $"and costs at least {Number(delivered[market.Site, market.Product])} to make and bring there"
            );

    /// <summary>Over the whole season, since stock can be built ahead.</summary>
    public IEnumerable<string> BeyondCapacity()
    {
        ILookup<int, Market> byProduct = best.Markets.ToLookup(market => market.Product);
        double[] toMake =
        [
            .. Products.Select(product =>
                byProduct[product].Sum(market => market.Quantity) - Sites.Sum(site => best.Given[site, product])
            ),
        ];
        int[] lacking =
        [
            .. Products.Where(product =>
                IsMade(product) && toMake[product] > (1 + 1e-9) * Sites.Sum(site => best.MostMade[site, product])
            ),
        ];
        foreach (int product in lacking)
        {
            yield return $"demand for {@case.Products[product].Name} is beyond all capacity: {Number(toMake[product])} must be made over the season, "
                + $"and at most {Number(Sites.Sum(site => best.MostMade[site, product]))} can be";
        }

        int[] plants = [.. Sites.Where(site => Products.Any(product => double.IsFinite(best.MakingCost[site, product])))];
        double capacity = plants.Sum(site => @case.Periods.Sum(period => period.ProductionCapacity[site]));
        double needed = Products
            .Where(product => IsMade(product) && toMake[product] > 0)
            .Sum(product => toMake[product] * plants.Min(site => best.LeastUse[site, product]));
        if (lacking.Length == 0 && needed > (1 + 1e-9) * capacity)
        {
            yield return $"demand is beyond all production capacity: it takes {Number(needed)} over the season, and the plants have {Number(capacity)}";
        }

        foreach (
            IGrouping<int, Market> site in best
                .Markets.Where(market => double.IsInfinity(best.MakingCost[market.Site, market.Product]))
                .GroupBy(market => market.Site)
        )
        {
            double size = site.Sum(market =>
                Math.Max(0, market.Quantity - best.Given[site.Key, market.Product]) * @case.Products[market.Product].Size
            );
            double room = LanesTo(site.Key).Sum(lane => best.LaneCapacity[lane]);
            if (LanesTo(site.Key).Any() && size > (1 + 1e-9) * room)
            {
                yield return $"demand at {@case.Sites[site.Key].Name} is beyond the capacity of its lanes: it takes {Number(size)} over the season, and they carry {Number(room)}";
            }
        }
    }

    private static string Number(double value) => value.ToString("#,0.####", CultureInfo.InvariantCulture);

    private string Goods(Market market) => $"{@case.Products[market.Product].Name} at {@case.Sites[market.Site].Name}";

    private bool IsMade(int product) => Sites.Any(site => double.IsFinite(best.MakingCost[site, product]));

    private IEnumerable<int> LanesTo(int site) =>
        Enumerable.Range(0, @case.Lanes.Count).Where(lane => @case.Lanes[lane].To == site);

    /// <summary>Bellman and Ford's method, over lanes and recipes. The rounds are limited because costs may be negative.</summary>
    private double[,] Cheapest(bool withGiven)
    {
        double[,] cost = new double[@case.Sites.Count, @case.Products.Count];
        ILookup<int, Ingredient> recipes = @case.Recipes.ToLookup(part => (part.Site * @case.Products.Count) + part.Product);
        bool changed = true;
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
                    cost[site, product] =
                        round > 0 ? cost[site, product]
                        : withGiven && best.Given[site, product] > 0 ? 0
                        : double.PositiveInfinity;
                    double parts =
                        round == 0
                            ? double.PositiveInfinity
                            : recipes[(site * @case.Products.Count) + product]
                                .Sum(part => part.Quantity * cost[site, part.Component]);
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

using Stockroute.Cases.Format;
using Stockroute.Cases.Lookup;

namespace Stockroute.Cases.Draws;

/// <summary>
/// The cheapest way to get each product to each site, whatever the capacities: what it costs, and how long it takes. Saved
/// policies of cases that continue depend on it: see docs/policy-file.md before changing it.
/// </summary>
internal sealed class SupplyRoutes
{
    private const int MostRounds = 200;

    private readonly Case outline;
    private readonly int products;
    private readonly SupplyRoute[] routes;

    /// <summary>Costs are at their means, or else at the least that any period or draw can bring.</summary>
    public SupplyRoutes(Case outline, IReadOnlyList<IReadOnlyList<ScenarioOutline>> scenarios, bool atLeastCost)
    {
        this.outline = outline;
        products = outline.Products.Count;
        routes = [.. Enumerable.Repeat(new SupplyRoute(double.PositiveInfinity, 0, 0), outline.Sites.Count * products)];
        ScenarioOutline[] all = [.. scenarios.SelectMany(period => period)];
        double[] making = CostsOf(all, CaseFormat.ProductionCost, CaseFormat.CanProduce, atLeastCost);
        double[] freight = CostsOf(all, CaseFormat.LaneCost, CaseFormat.LaneOpen, atLeastCost);
        ILookup<int, Ingredient> recipes = outline.Recipes.ToLookup(part => (part.Site * products) + part.Product);
        int[] made = [.. Enumerable.Range(0, making.Length).Where(point => double.IsFinite(making[point]))];
        int[] carried = [.. Enumerable.Range(0, freight.Length).Where(cell => double.IsFinite(freight[cell]))];
        for (int round = 0, changes = 1; changes > 0 && round < MostRounds; round++)
        {
            changes =
                made.Count(point => Make(point, making[point], recipes[point]))
                + carried.Count(cell => Ship(cell, freight[cell]));
        }

        IEnumerable<int> single = made.Select(point => outline.ProductionLeadTime(point / products, point % products))
            .Concat(outline.Lanes.Select(lane => lane.LeadTime));
        LongestLead = routes.Select(route => route.Lead).Concat(single).Max();
    }

    /// <summary>In periods, from the first purchase to the end of any chain.</summary>
    public int LongestLead { get; }

    /// <summary>Infinite where nothing can supply it.</summary>
    public double CostAt(int site, int product) => routes[(site * products) + product].Cost;

    /// <summary>From the first purchase.</summary>
    public int LeadTo(int site, int product) => routes[(site * products) + product].Lead;

    /// <summary>From the nearest stock on the way.</summary>
    public int LeadFromStock(int site, int product) => routes[(site * products) + product].FromStock;

    private double[] CostsOf(ScenarioOutline[] scenarios, ScenarioNumber column, Coverage coverage, bool atLeastCost)
    {
        double[] costs = [.. Enumerable.Repeat(double.PositiveInfinity, outline.PlacesOf(column) * products)];
        int[] counts = new int[costs.Length];
        var tables = scenarios.Select(scenario =>
            KeyValuePair.Create(scenario[column], scenario.Conditions.Coverages[coverage.Slot])
        );
        foreach ((ColumnLayer layer, ByProduct<bool> isOpen) in tables.Distinct())
        {
            double[] values = [.. layer.Values];
            foreach (RandomCell cell in layer.RandomCells)
            {
                values[(cell.Place * layer.Width) + cell.Product] = atLeastCost
                    ? cell.Distribution.Quantile(1e-15)
                    : cell.Distribution.PartialMean(1);
            }

            for (int cell = 0; cell < costs.Length; cell++)
            {
                (int place, int product) = Math.DivRem(cell, products);
                if (isOpen[place, product])
                {
                    double cost = Math.Max(0, values[(place * layer.Width) + (layer.Width == 1 ? 0 : product)]);
                    costs[cell] =
                        ++counts[cell] == 1 || atLeastCost
                            ? Math.Min(costs[cell], cost)
                            : costs[cell] + ((cost - costs[cell]) / counts[cell]);
                }
            }
        }

        return costs;
    }

    private bool Make(int point, double cost, IEnumerable<Ingredient> parts)
    {
        var route = new SupplyRoute(cost, 0, 0);
        foreach (Ingredient part in parts)
        {
            SupplyRoute own = Onward(part.Site, part.Component);
            route = new SupplyRoute(
                route.Cost + (part.Quantity * own.Cost),
                Math.Max(route.Lead, own.Lead),
                Math.Max(route.FromStock, own.FromStock)
            );
        }

        return Offer(point, route, outline.ProductionLeadTime(point / products, point % products));
    }

    private bool Ship(int cell, double freight)
    {
        (int index, int product) = Math.DivRem(cell, products);
        Lane lane = outline.Lanes[index];
        SupplyRoute route = Onward(lane.From, product);
        int lead = lane.LeadTimeOf(product) + (outline.UsesOrders[lane.To, product] ? 1 : 0);
        return Offer(
            (lane.To * products) + product,
            route with
            {
                Cost = route.Cost + (freight * outline.Products[product].Size),
            },
            lead
        );
    }

    private SupplyRoute Onward(int site, int product)
    {
        SupplyRoute route = routes[(site * products) + product];
        return outline.Periods[0].CanStock[site, product] ? route with { FromStock = 0 } : route;
    }

    private bool Offer(int point, SupplyRoute before, int lead)
    {
        var route = new SupplyRoute(before.Cost, before.Lead + lead, before.FromStock + lead);
        bool isBetter =
            route.Cost < (1 - 1e-9) * routes[point].Cost || (route.Cost <= routes[point].Cost && route.Lead < routes[point].Lead);
        routes[point] = isBetter ? route : routes[point];
        return isBetter;
    }

    private readonly record struct SupplyRoute(double Cost, int Lead, int FromStock);
}

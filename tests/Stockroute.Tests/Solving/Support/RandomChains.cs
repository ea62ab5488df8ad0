using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;

namespace Stockroute.Tests.Solving.Support;

/// <summary>Small chains with stock at every tier: parts, a plant, depots and shops. Every one has a plan.</summary>
internal sealed class RandomChains
{
    private static readonly string[] Scenarios = ["low", "usual", "high"];

    private readonly Dice dice;
    private readonly int periods;
    private readonly string[] depots;
    private readonly string[] shops;
    private readonly string[] goods;
    private readonly bool hasParts;
    private readonly bool isDrawn;

    private RandomChains(int seed)
    {
        dice = new Dice(seed);
        periods = dice.Between(4, 6);
        depots = [.. Enumerable.Range(1, dice.Between(1, 2)).Select(depot => $"D{depot}")];
        shops = [.. Enumerable.Range(1, dice.Between(1, 3)).Select(shop => $"S{shop}")];
        goods = [.. Enumerable.Range(1, dice.Between(1, 2)).Select(good => $"G{good}")];
        hasParts = dice.Chance(0.5);
        isDrawn = dice.Chance(0.3);
    }

    public static CaseFile Open(int seed)
    {
        using var folder = CaseFolder.Of([.. new RandomChains(seed).Tables().Select(table => (table.Name, table.Text))]);
        return CaseReader.Read(folder.Path);
    }

    private IEnumerable<CsvTable> Tables()
    {
        yield return Table(
            "settings",
            "setting,value",
            [
                ["periods", periods],
                ["samples", 3],
                ["discount", dice.Pick(1, 1, 0.9)],
            ]
        );
        var products = goods.Concat(hasParts ? ["Part"] : []);
        yield return Table("products", "product", [.. products.Select(name => new object[] { name })]);
        yield return Table(
            "sites",
            "site,role,production_capacity,storage_capacity",
            [
                ["Plant", "plant", dice.Maybe(0.5, 20, 120)],
                .. depots.Select(depot => new object?[] { depot, "hub", null, dice.Maybe(0.2, 40, 100) }),
                .. shops.Select(shop => new object[] { shop, "market" }),
            ]
        );
        yield return Table(
            "production",
            "product,cost,lead_time",
            [.. products.Select(name => new object[] { name, dice.Amount(1, 3), dice.Between(0, 1) })]
        );
        if (hasParts)
        {
            yield return Table(
                "recipes",
                "product,component,quantity",
                [.. goods.Select(good => new object[] { good, "Part", dice.Pick(0.5, 1, 2) })]
            );
        }

        yield return Lanes();
        yield return Stock();
        yield return Demand();
        if (!isDrawn)
        {
            object?[][] chain = dice.Chance(0.5)
                ?
                [
                    [$"2..{periods}", "high", "high", 0.7],
                    [$"2..{periods}", "low", "high"],
                ]
                : [];
            yield return Table(
                "scenarios",
                "period,scenario,after,probability",
                [.. Scenarios.Select(name => new object[] { null!, name }), .. chain]
            );
        }

        if (dice.Chance(0.2))
        {
            yield return Table(
                "orders",
                "site,shortfall_cost",
                [
                    [shops[0], dice.Amount(0, 4)],
                ]
            );
        }
    }

    private static CsvTable Table(string name, string header, object?[][] rows)
    {
        var table = new CsvTable(name, header);
        Array.ForEach(rows, table.Add);
        return table;
    }

    private CsvTable Lanes()
    {
        var lanes = new CsvTable("lanes", "from,to,scenario,cost,capacity,lead_time");
        foreach (var depot in depots)
        {
            lanes.Add("Plant", depot, null, dice.Amount(0, 1), null, dice.Between(0, 2));
            if (!isDrawn && dice.Chance(0.25))
            {
                lanes.Add("Plant", depot, "high", dice.Maybe(0.5, 0, 2), dice.Amount(0, 30));
            }
        }

        foreach (var (index, shop) in shops.Index())
        {
            foreach (
                var (other, depot) in depots.Index().Where(depot => depot.Index == index % depots.Length || dice.Chance(0.6))
            )
            {
                lanes.Add(depot, shop, null, other == index % depots.Length ? 0.5 : 2, null, dice.Between(0, 1));
            }
        }

        return lanes;
    }

    private CsvTable Stock()
    {
        var stock = new CsvTable("stock", "site,product,initial,holding_cost,salvage_value,disposal_cost");
        foreach (var site in depots.Concat(shops))
        {
            Array.ForEach(goods, good =>
                stock.Add(site, good, dice.Amount(0, 40), dice.Amount(0.1, 0.6), dice.Maybe(0.5, 0, 1), 1)
            );
        }

        if (hasParts)
        {
            stock.Add("Plant", "Part", dice.Amount(0, 60), dice.Amount(0.05, 0.2));
        }

        return stock;
    }

    private CsvTable Demand()
    {
        var demand = new CsvTable(
            "demand",
            "site,product,scenario,quantity,price,lost_sale_cost,backlog_cost,market_size,price_slope"
        );
        foreach (var shop in shops)
        {
            foreach (var good in goods)
            {
                var mean = dice.Amount(5, 20);
                var setsPrice = dice.Chance(0.15);
                var backlog = dice.Maybe(0.4, 1, 5);
                var price = dice.Amount(10, 16);
                foreach (var scenario in isDrawn ? [null!] : Scenarios)
                {
                    var size = setsPrice ? 4 * mean : mean;
                    object amount = isDrawn
                        ? dice.DistributionAround(size)
                        : size * (0.4 + (0.5 * Array.IndexOf(Scenarios, scenario)) + dice.Amount(0, 0.4));
                    demand.Add(
                        setsPrice
                            ? [shop, good, scenario, null, null, null, null, amount, 0.4]
                            : [shop, good, scenario, amount, price, 1, backlog]
                    );
                }
            }
        }

        return demand;
    }
}

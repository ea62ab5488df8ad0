using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Running;

namespace Stockroute.Checking;

/// <summary>A site's demand for a product, over the whole season.</summary>
/// <param name="Site">Its position.</param>
/// <param name="Product">Its position.</param>
/// <param name="Quantity">The mean total that is wanted at given prices.</param>
/// <param name="BestPrice">The highest that a unit ever fetches; NaN if the case gives no price.</param>
internal sealed record Market(int Site, int Product, double Quantity, double BestPrice);

/// <summary>The best that a case ever offers, in any period and outcome. What is a problem even so is surely a slip.</summary>
internal sealed class BestConditions
{
    private readonly Case @case;

    public BestConditions(Case @case)
    {
        this.@case = @case;
        int products = @case.Products.Count;
        MakingCost = Filled(@case.Sites.Count, double.PositiveInfinity);
        LeastUse = Filled(@case.Sites.Count, double.PositiveInfinity);
        LaneCost = Filled(@case.Lanes.Count, double.PositiveInfinity);
        MostMade = Filled(@case.Sites.Count, 0);
        Given = Filled(@case.Sites.Count, 0);
        LaneCapacity = new double[@case.Lanes.Count];
        double[,] quantity = Filled(@case.Sites.Count, double.NaN);
        double[,] price = Filled(@case.Sites.Count, double.NaN);
        double[] chances = [1];
        foreach ((int index, Period period) in @case.Periods.Index())
        {
            chances = MeanConditions.Advance(period, chances);
            AddSupply(index, [.. period.Scenarios.SelectMany(scenario => scenario.Draws)]);
            foreach ((Scenario scenario, double chance) in period.Scenarios.Zip(chances))
            {
                foreach (Conditions draw in scenario.Draws)
                {
                    AddDemand(draw, chance / scenario.Draws.Count, quantity, price);
                }
            }
        }

        Markets =
        [
            .. from site in Enumerable.Range(0, @case.Sites.Count)
            from product in Enumerable.Range(0, products)
            where !double.IsNaN(quantity[site, product])
            select new Market(site, product, quantity[site, product], price[site, product]),
        ];
    }

    public IReadOnlyList<Market> Markets { get; }

    /// <summary>By site and product; infinite where it is never made.</summary>
    public double[,] MakingCost { get; }

    /// <summary>Of the site's production capacity, by a unit.</summary>
    public double[,] LeastUse { get; }

    /// <summary>Over the season, if nothing else were made.</summary>
    public double[,] MostMade { get; }

    /// <summary>Opening stock and arrivals.</summary>
    public double[,] Given { get; }

    /// <summary>By lane and product, for a unit; infinite where it is never open in time.</summary>
    public double[,] LaneCost { get; }

    /// <summary>Over the season.</summary>
    public double[] LaneCapacity { get; }

    private double[,] Filled(int places, double value)
    {
        double[,] table = new double[places, @case.Products.Count];
        ForEach(places, (place, product) => table[place, product] = value);
        return table;
    }

    private void ForEach(int places, Action<int, int> act)
    {
        for (int place = 0; place < places; place++)
        {
            for (int product = 0; product < @case.Products.Count; product++)
            {
                act(place, product);
            }
        }
    }

    private void AddDemand(Conditions draw, double chance, double[,] quantity, double[,] price) =>
        ForEach(@case.Sites.Count, (site, product) =>
        {
            double size = draw.MarketSize[site, product];
            double wanted = draw.Quantity[site, product];
            if (size > 0 || wanted > 0)
            {
                quantity[site, product] = double.MaxNumber(quantity[site, product], 0) + (wanted > 0 ? chance * wanted : 0);
                double highest = size > 0 ? size * draw.PriceSlope[site, product] : draw.Price[site, product];
                price[site, product] = double.MaxNumber(price[site, product], highest);
            }
        });

    private void AddSupply(int period, Conditions[] outcomes)
    {
        int left = @case.Periods.Count - period;
        Conditions[] plants =
        [
            .. outcomes.DistinctBy(all => new
            {
                all.CanProduce,
                all.ProductionCost,
                all.ProductionLimit,
                all.CapacityUse,
            }),
        ];
        ForEach(@case.Sites.Count, (site, product) =>
        {
            double most = 0;
            bool finishesInTime = @case.ProductionLeadTime(site, product) < left;
            foreach (Conditions all in plants.Where(all => finishesInTime && all.CanProduce[site, product]))
            {
                double use = all.CapacityUse[site, product];
                MakingCost[site, product] = Math.Min(MakingCost[site, product], all.ProductionCost[site, product]);
                LeastUse[site, product] = Math.Min(LeastUse[site, product], use);
                double byCapacity = use > 0 ? @case.Periods[period].ProductionCapacity[site] / use : double.NaN;
                most = Math.Max(most, double.MinNumber(all.ProductionLimit[site, product], byCapacity));
            }

            MostMade[site, product] += most;
            Given[site, product] += PeriodModel.Given(@case, period, site, product);
        });

        foreach (Conditions all in outcomes.DistinctBy(all => new { all.LaneOpen, all.LaneCost }))
        {
            ForEach(@case.Lanes.Count, (lane, product) =>
            {
                if (all.LaneOpen[lane, product] && @case.Lanes[lane].LeadTimeOf(product) < left)
                {
                    double cost = all.LaneCost[lane, product] * @case.Products[product].Size;
                    LaneCost[lane, product] = Math.Min(LaneCost[lane, product], cost);
                }
            });
        }

        for (int lane = 0; lane < LaneCapacity.Length; lane++)
        {
            LaneCapacity[lane] +=
                (@case.Lanes[lane].LeadTimes?.Min() ?? @case.Lanes[lane].LeadTime) < left
                    ? outcomes.Max(all => all.LaneCapacity[lane])
                    : 0;
        }
    }
}

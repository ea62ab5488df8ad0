using Stockroute.Cases;

namespace Stockroute.Running;

/// <summary>
/// A period with every uncertain value at its mean. What cannot be averaged, such as whether a lane is open or limited,
/// goes by the likelier side, and a value is averaged over the outcomes in which it means something.
/// </summary>
internal sealed class MeanConditions
{
    private readonly Case @case;
    private readonly List<Weighted> outcomes = [];

    private MeanConditions(Case @case, Period period, IReadOnlyList<double> probabilities)
    {
        this.@case = @case;
        foreach ((Scenario scenario, double probability) in period.Scenarios.Zip(probabilities).Where(pair => pair.Second > 0))
        {
            outcomes.AddRange(scenario.Draws.Select(draw => new Weighted(draw, probability / scenario.Draws.Count)));
        }
    }

    private delegate bool Applies(Conditions conditions, int place, int product);

    private int Sites => @case.Sites.Count;

    /// <summary>The probabilities are by scenario.</summary>
    public static Conditions Of(Case @case, int period, IReadOnlyList<double> probabilities) =>
        new MeanConditions(@case, @case.Periods[period], probabilities).Average();

    /// <summary>The probabilities of a period's scenarios, from those of the period before.</summary>
    public static double[] Advance(Period period, IReadOnlyList<double> before) =>
        [.. period.Scenarios.Select((_, scenario) => before.Select((probability, earlier) => probability * period.Probabilities[earlier][scenario]).Sum())];

    private static bool HasMarket(Conditions conditions, int site, int product) => !double.IsNaN(conditions.MarketSize[site, product]);

    private static bool HasQuantity(Conditions conditions, int site, int product) => !double.IsNaN(conditions.Quantity[site, product]);

    private static bool CanProduce(Conditions conditions, int site, int product) => conditions.CanProduce[site, product];

    private Conditions Average() => outcomes.Count == 1 ? outcomes[0].Conditions : new Conditions
    {
        MarketSize = Demand(all => all.MarketSize),
        PriceSlope = Mean(all => all.PriceSlope, Sites, HasMarket),
        MinPrice = Mean(all => all.MinPrice, Sites, HasMarket),
        Quantity = Demand(all => all.Quantity),
        Price = Mean(all => all.Price, Sites, HasQuantity),
        LostSaleCost = Mean(all => all.LostSaleCost, Sites, HasQuantity),
        BacklogCost = Mean(all => all.BacklogCost, Sites, HasQuantity),
        MinFill = Mean(all => all.MinFill, Sites, HasQuantity),
        LaneOpen = Mostly(all => all.LaneOpen, @case.Lanes.Count),
        LaneCost = Mean(all => all.LaneCost, @case.Lanes.Count, (all, lane, product) => all.LaneOpen[lane, product]),
        LaneCapacity = [.. @case.Lanes.Select((_, lane) => Mean(outcomes, all => all.LaneCapacity[lane]))],
        CanProduce = Mostly(all => all.CanProduce, Sites),
        ProductionCost = Mean(all => all.ProductionCost, Sites, CanProduce),
        ProductionLimit = Mean(all => all.ProductionLimit, Sites, CanProduce),
        CapacityUse = Mean(all => all.CapacityUse, Sites, CanProduce),
    };

    /// <summary>Infinite or not a number where most of the weight is.</summary>
    private static double Mean(IEnumerable<Weighted> some, Func<Conditions, double> read)
    {
        double sum = 0;
        double finite = 0;
        double other = 0;
        double otherValue = 0;
        foreach ((Conditions conditions, double weight) in some)
        {
            double value = read(conditions);
            sum += double.IsFinite(value) ? weight * value : 0;
            finite += double.IsFinite(value) ? weight : 0;
            other += double.IsFinite(value) ? 0 : weight;
            otherValue = double.IsFinite(value) ? otherValue : value;
        }

        return finite > 0 && finite >= other ? sum / finite : otherValue;
    }

    private ByProduct<double> Mean(Func<Conditions, ByProduct<double>> table, int places, Applies applies) =>
        Table(table, places, (place, product) =>
        {
            IEnumerable<Weighted> relevant = outcomes.Where(outcome => applies(outcome.Conditions, place, product));
            return Mean(relevant.Any() ? relevant : outcomes, all => table(all)[place, product]);
        });

    /// <summary>An outcome without demand counts as 0.</summary>
    private ByProduct<double> Demand(Func<Conditions, ByProduct<double>> table) => Table(table, Sites, (site, product) =>
        outcomes.TrueForAll(outcome => double.IsNaN(table(outcome.Conditions)[site, product]))
            ? double.NaN
            : Mean(outcomes, all => double.MaxNumber(table(all)[site, product], 0)));

    private ByProduct<bool> Mostly(Func<Conditions, ByProduct<bool>> table, int places) =>
        Table(table, places, (place, product) => Mean(outcomes, all => table(all)[place, product] ? 1 : 0) >= 0.5 - 1e-9);

    private ByProduct<T> Table<T>(Func<Conditions, ByProduct<T>> table, int places, Func<int, int, T> average)
    {
        ByProduct<T> first = table(outcomes[0].Conditions);
        return outcomes.TrueForAll(outcome => ReferenceEquals(table(outcome.Conditions), first)) ? first : ByProduct.Of(places, @case.Products.Count, average);
    }

    private readonly record struct Weighted(Conditions Conditions, double Weight);
}

using Stockroute.Cases;

namespace Stockroute.Model;

/// <summary>What can happen in at least one outcome of a period, which decides the columns and rows that it needs.</summary>
internal sealed class Possibilities
{
    private const double PenaltyRatio = 1e3;

    private readonly Conditions[] outcomes;
    private readonly double[] ordinaryCost;
    private readonly ByProduct<bool>[] laneOpen;
    private readonly ByProduct<bool>[] canProduce;
    private readonly ByProduct<double>[] marketSize;
    private readonly ByProduct<double>[] quantity;
    private readonly ByProduct<double>[] backlogCost;
    private readonly IReadOnlyList<double>[] laneCapacity;

    public Possibilities(Case @case, Period period)
    {
        // The draws of a scenario differ in their numbers alone.
        outcomes = [.. period.Scenarios.Select(scenario => scenario.Draws[0])];
        laneOpen = [.. outcomes.Select(outcome => outcome.LaneOpen).Distinct()];
        canProduce = [.. outcomes.Select(outcome => outcome.CanProduce).Distinct()];
        marketSize = [.. outcomes.Select(outcome => outcome.MarketSize).Distinct()];
        quantity = [.. outcomes.Select(outcome => outcome.Quantity).Distinct()];
        backlogCost = [.. outcomes.Select(outcome => outcome.BacklogCost).Distinct()];
        laneCapacity = [.. outcomes.Select(outcome => outcome.LaneCapacity).Distinct()];
        ordinaryCost =
        [
            .. Enumerable.Range(0, @case.Products.Count).Select(product => DearestToMake(@case.Sites.Count, product)),
        ];
    }

    public bool IsOpen(int lane, int product) => Any(laneOpen, lane, product);

    public bool CanProduce(int site, int product) => Any(canProduce, site, product);

    public bool HasMarket(int site, int product) => Any(marketSize, site, product);

    public bool HasMaxPrice(int site, int product) => outcomes.Any(outcome => double.IsFinite(outcome.MaxPrice[site, product]));

    public bool HasQuantity(int site, int product) => Any(quantity, site, product);

    public bool CanBacklog(int site, int product) => Any(backlogCost, site, product);

    /// <summary>
    /// Whether a lost sale costs so much that, added to the price, it would drown the case's other money in rounding.
    /// </summary>
    public bool HasLostSalePenalty(int site, int product) =>
        outcomes.Any(outcome =>
            outcome.LostSaleCost[site, product]
            > PenaltyRatio * double.MaxNumber(outcome.Price[site, product], ordinaryCost[product])
        );

    public bool HasFillRate(int site, int product) => outcomes[0].FillRate[site, product] > 0;

    public bool IsLimited(int lane) => laneCapacity.Any(capacity => double.IsFinite(capacity[lane]));

    private static bool Any(ByProduct<bool>[] tables, int place, int product)
    {
        foreach (ByProduct<bool> table in tables)
        {
            if (table[place, product])
            {
                return true;
            }
        }

        return false;
    }

    private static bool Any(ByProduct<double>[] tables, int place, int product)
    {
        foreach (ByProduct<double> table in tables)
        {
            if (!double.IsNaN(table[place, product]))
            {
                return true;
            }
        }

        return false;
    }

    private double DearestToMake(int sites, int product) =>
        Enumerable.Range(0, sites).Max(site => Math.Abs(outcomes[0].ProductionCost[site, product]));
}

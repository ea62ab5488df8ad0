using Stockroute.Cases;

namespace Stockroute.Model;

/// <summary>What can happen in at least one outcome of a period, which decides the columns and rows that it needs.</summary>
internal sealed class Possibilities
{
    private readonly ByProduct<bool>[] laneOpen;
    private readonly ByProduct<bool>[] canProduce;
    private readonly ByProduct<double>[] marketSize;
    private readonly ByProduct<double>[] quantity;
    private readonly ByProduct<double>[] backlogCost;
    private readonly IReadOnlyList<double>[] laneCapacity;

    public Possibilities(Period period)
    {
        // The draws of a scenario differ in their numbers alone.
        Conditions[] outcomes = [.. period.Scenarios.Select(scenario => scenario.Draws[0])];
        laneOpen = [.. outcomes.Select(outcome => outcome.LaneOpen).Distinct()];
        canProduce = [.. outcomes.Select(outcome => outcome.CanProduce).Distinct()];
        marketSize = [.. outcomes.Select(outcome => outcome.MarketSize).Distinct()];
        quantity = [.. outcomes.Select(outcome => outcome.Quantity).Distinct()];
        backlogCost = [.. outcomes.Select(outcome => outcome.BacklogCost).Distinct()];
        laneCapacity = [.. outcomes.Select(outcome => outcome.LaneCapacity).Distinct()];
    }

    public bool IsOpen(int lane, int product) => Any(laneOpen, lane, product);

    public bool CanProduce(int site, int product) => Any(canProduce, site, product);

    public bool HasMarket(int site, int product) => Any(marketSize, site, product);

    public bool HasQuantity(int site, int product) => Any(quantity, site, product);

    public bool CanBacklog(int site, int product) => Any(backlogCost, site, product);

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
}

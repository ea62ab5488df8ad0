using Stockroute.Results;

namespace Stockroute.Releases;

/// <summary>Finds what needs attention about an item, and the money at stake.</summary>
/// <param name="network">Of the case.</param>
/// <param name="ledger">Of the policy.</param>
/// <param name="periods">The first that count: shortages after those are due only to the end of the case.</param>
internal sealed class ItemConcerns(SupplyNetwork network, MeanLedger ledger, int periods)
{
    public IEnumerable<Concern> Of(int item, ItemPlan plan) =>
        new[] { Shortage(item, plan), Excess(item, plan), Expiry(item, plan) }.OfType<Concern>();

    /// <summary>Where a shortage has no cost, the goods' own value stands for it.</summary>
    private Concern? Shortage(int item, ItemPlan plan)
    {
        int[] likely =
        [
            .. Enumerable.Range(0, periods).Where(period => ledger.Entries[period][item].ShortChance >= Concern.LikelyChance),
        ];
        double units = likely.Sum(period => plan.Periods[period].Unserved);
        double loss = likely.Sum(period => ledger.Entries[period][item].Mean.Loss);
        return likely is [int first, ..]
            ? new Concern(
                ConcernKind.Shortage,
                plan.Site,
                plan.Product,
                first + 1,
                units,
                loss > 0 ? loss : units * plan.UnitValue
            )
            {
                Chance = plan.Periods[first].RunOutChance,
            }
            : null;
    }

    /// <summary>What is here or on order today, beyond the whole horizon's demand and the level after it.</summary>
    private Concern? Excess(int item, ItemPlan plan)
    {
        double given =
            ledger.Given.OnHand[item] + ledger.Given.OnOrder[item] - ledger.Given.DueAfter(item, plan.Periods.Length - 1);
        double discarded = ledger.Entries.Take(plan.Periods.Length).Sum(period => period[item].Mean.Discarded);
        double needed = plan.Periods.Sum(period => period.Demand) + discarded + plan.Periods[^1].OrderUpTo;
        double excess = given - needed;
        return excess > 0.05 * given && given > 0
            ? new Concern(ConcernKind.Excess, plan.Site, plan.Product, 1, excess, excess * plan.UnitValue)
            : null;
    }

    /// <summary>Where nothing can be kept, leftovers are the way of the business.</summary>
    private Concern? Expiry(int item, ItemPlan plan)
    {
        double[] discarded = [.. ledger.Entries.Take(plan.Periods.Length).Select(period => period[item].Mean.Discarded)];
        double total = discarded.Sum();
        if (!network.IsStocked(network.Items[item]) || total <= 0.01 * plan.Periods.Sum(period => period.Demand))
        {
            return null;
        }

        int first = Array.FindIndex(discarded, amount => amount >= 0.5 * total / discarded.Length);
        return new Concern(ConcernKind.Expiry, plan.Site, plan.Product, first + 1, total, total * plan.UnitValue);
    }
}

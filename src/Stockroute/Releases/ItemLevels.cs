using Stockroute.Cases;

namespace Stockroute.Releases;

/// <summary>An order-up-to level in its parts. The rest is held for later periods, or is missing if it is negative.</summary>
/// <param name="Periods">That the level must last, until the next order can arrive.</param>
/// <param name="Demand">The mean in those.</param>
/// <param name="Safety">Held against the spread of that demand, or by a rule.</param>
/// <param name="Rest">Of the level.</param>
internal readonly record struct LevelParts(int Periods, double Demand, double Safety, double Rest)
{
    public double Level => Demand + Safety + Rest;
}

/// <summary>
/// Reads an item's order-up-to levels and safety stocks from what a policy does, whichever method made it. They are the site's
/// own, and not its echelon's, since that is what other systems take.
/// </summary>
internal sealed class ItemLevels
{
    /// <summary>In standard deviations. No service needs more, so the rest is held for another reason.</summary>
    private const double MostSafety = 3.5;

    private readonly SupplyNetwork network;
    private readonly MeanLedger ledger;
    private readonly int item;
    private readonly int lead;
    private readonly double[] deviations;
    private readonly double safetyFactor;
    private readonly bool hasLots;

    /// <summary>The demand is by period, and the lead time is that of the item's main source.</summary>
    public ItemLevels(SupplyNetwork network, MeanLedger ledger, int item, double[] demand, int lead, bool hasLots)
    {
        this.hasLots = hasLots;
        this.network = network;
        this.ledger = ledger;
        this.item = item;
        this.lead = lead;
        Demand = demand;
        deviations = [.. demand.Select((_, period) => ledger.DeviationOf(item, FirstOf(period), LastOf(period)))];
        safetyFactor = UsualSafetyFactor();
    }

    public double[] Demand { get; }

    /// <summary>
    /// Where the policy never orders, it has more than its level, which is then taken to have the usual safety stock.
    /// </summary>
    public LevelParts In(int period)
    {
        MeanEntry entry = ledger.Entries[period][item];
        if (entry.OrderChance > 0)
        {
            return Split(period, PositionOf(period, (entry.OrderPosition + entry.Mean.Released) / entry.OrderChance));
        }

        double usual = DemandIn(FirstOf(period), LastOf(period)) + UsualSafety(period);
        return Split(period, Math.Clamp(PositionOf(period, entry.Mean.Position), 0, usual));
    }

    /// <summary>Goods that come later than a new order would do not help in the meantime.</summary>
    public double PositionOf(int period, double withAllOnOrder) => withAllOnOrder - ledger.Given.DueAfter(item, period + lead);

    public LevelParts Split(int period, double level)
    {
        double demand = DemandIn(FirstOf(period), LastOf(period));
        double surplus = Math.Abs(level - demand) > 1e-7 * Math.Max(demand, Demand[period]) ? level - demand : 0;
        double usual = UsualSafety(period);

        // Without lots, the level at which safety stock ends is not known, so all that could be safety stock counts as such.
        double deviation = deviations[period];
        double most = hasLots ? usual + (0.3 * deviation) : Math.Max(usual + (1.5 * deviation), MostSafety * deviation);
        double safety = surplus <= most ? Math.Max(0, surplus) : usual;
        return new LevelParts(LastOf(period) - FirstOf(period) + 1, demand, safety, surplus - safety);
    }

    /// <summary>At the rate of the periods that it must last, or else of the next one.</summary>
    public double? CoverOf(int period, LevelParts parts)
    {
        double rate = parts.Periods > 0 ? parts.Demand / parts.Periods : Demand[Math.Min(period + 1, Demand.Length - 1)];
        return rate > 0 ? parts.Level / rate : null;
    }

    private int FirstOf(int period) => network.OrdersFirst ? period : period + 1;

    private int LastOf(int period) => Math.Min(period + lead, Demand.Length - 1);

    private double DemandIn(int first, int last) => last < first ? 0 : Demand[first..(last + 1)].Sum();

    private double UsualSafety(int period)
    {
        Period last = network.Case.Periods[LastOf(period)];
        int site = network.SiteOf(network.Items[item]);
        int product = network.ProductOf(network.Items[item]);
        double byRule = Math.Max(last.MinStock[site, product], last.SafetyStock[site, product]);
        return Math.Max(byRule, safetyFactor * deviations[period]);
    }

    /// <summary>
    /// What is expected to be left just before an order arrives, in standard deviations. Lots do not raise that. Stock that is
    /// built ahead does, so it takes the lower third of the orders.
    /// </summary>
    private double UsualSafetyFactor()
    {
        var factors = new List<KeyValuePair<double, double>>();
        for (int period = 1; period < Demand.Length; period++)
        {
            MeanEntry entry = ledger.Entries[period][item];
            if (entry.OrderChance > 0 && deviations[period - 1] > 0)
            {
                double position = PositionOf(period, entry.OrderPosition / entry.OrderChance);
                double left = position - DemandIn(FirstOf(period), LastOf(period - 1));
                factors.Add(KeyValuePair.Create(left / deviations[period - 1], entry.OrderChance));
            }
        }

        double below = factors.Sum(factor => factor.Value) / 3;
        bool isEverOrdered = ledger.Entries[0][item].OrderChance > 0;
        IEnumerable<double> upper = factors
            .OrderBy(factor => factor.Key)
            .SkipWhile(factor => (below -= factor.Value) > 0)
            .Select(factor => factor.Key);
        return Math.Clamp(upper.FirstOrDefault(isEverOrdered ? MostSafety : 2), 0, MostSafety);
    }
}

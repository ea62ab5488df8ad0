using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Releases;

/// <summary>Turns a policy's mean ledger into each item's grid.</summary>
internal sealed class ItemPlans
{
    private readonly SupplyNetwork network;
    private readonly MeanLedger ledger;
    private readonly double[][] chances;

    /// <summary>By source, over all periods.</summary>
    private readonly double[] totals;
    private readonly Dictionary<int, double?[]> fillRates = [];

    public ItemPlans(SupplyNetwork network, MeanLedger ledger, Workers workers)
    {
        this.network = network;
        this.ledger = ledger;
        chances = network.Model.Lattice.OutcomeProbabilities();
        totals = [.. network.Sources.Select((_, source) => ledger.Amounts.Sum(period => period[source]))];
        ILookup<int, int> sources = Enumerable
            .Range(0, totals.Length)
            .ToLookup(source => network.ItemSuppliedBy(network.Sources[source]));
        Levels = workers.Map([.. Enumerable.Range(0, network.Items.Length)], item => LevelsOf(item, [.. sources[item]]));
    }

    /// <summary>By item.</summary>
    public ItemLevels[] Levels { get; }

    public ItemPlan Of(int item)
    {
        int point = network.Items[item];
        GridPeriod PeriodOf(int period)
        {
            MeanEntry entry = ledger.Entries[period][item];
            LevelParts level = Levels[item].In(period);
            return new GridPeriod
            {
                Demand = Levels[item].Demand[period],
                Receipts = entry.Mean.Received,
                Releases = entry.Mean.Released,
                Stock = entry.Mean.Stock,
                Unserved = entry.Mean.Unserved,
                RunOutChance = Math.Min(
                    1,
                    entry.Mean.Wanted > 0 || !network.IsStocked(point) ? entry.ShortChance : entry.EmptyChance
                ),
                OrderUpTo = Math.Max(0, level.Level),
                SafetyStock = level.Safety,
                Cover = Levels[item].CoverOf(period, level),
                FillRate = FillRatesAt(point)[period],
            };
        }

        GridPeriod[] periods = [.. Enumerable.Range(0, network.Case.Horizon).Select(PeriodOf)];
        return new ItemPlan(
            network.SiteName(point),
            network.ProductName(point),
            network.IsStocked(point),
            network.ValueAt(point),
            periods
        );
    }

    private ItemLevels LevelsOf(int item, int[] sources)
    {
        double[] demand = DemandOf(item);
        SupplySource[] byUse = [.. sources.OrderByDescending(source => totals[source]).Select(source => network.Sources[source])];
        int lead = Array.Find(byUse, network.IsNewOrder) is SupplySource main ? network.WholeLeadOf(main) : 0;
        bool hasLots = byUse
            .Select(network.LotRuleOf)
            .Any(rule => rule.SetupCost > 0 || rule.Least > Math.Max(1, 0.25 * demand.Average()));
        return new ItemLevels(network, ledger, item, demand, lead, hasLots);
    }

    /// <summary>Customers' mean demand is the case's own, which a planner can check, and not that of the paths.</summary>
    private double[] DemandOf(int item)
    {
        int point = network.Items[item];
        double WantedIn(int period)
        {
            double mean = 0;
            for (int outcome = 0; network.HasCustomers(point) && outcome < chances[period].Length; outcome++)
            {
                Conditions conditions = network.Model.Timeline.ConditionsOf(period, outcome);
                mean +=
                    chances[period][outcome]
                    * double.MaxNumber(0, conditions.Quantity[network.SiteOf(point), network.ProductOf(point)]);
            }

            return mean;
        }

        return [.. ledger.Entries.Select((entries, period) => WantedIn(period) + entries[item].Mean.Issued)];
    }

    /// <summary>By period. A point without customers has the mean of those that it supplies, by what it sends them.</summary>
    private double?[] FillRatesAt(int point)
    {
        if (fillRates.TryGetValue(point, out double?[]? known))
        {
            return known;
        }

        // It is listed before it is filled, which ends a circle of lanes.
        double?[] rates = fillRates[point] = new double?[ledger.Entries.Length];
        for (int period = 0; period < rates.Length; period++)
        {
            LedgerEntry own = network.ItemOf[point] is >= 0 and int item ? ledger.Entries[period][item].Mean : default;
            rates[period] = own.Wanted > 0 ? 1 - (own.Unserved / own.Wanted) : FillRateAfter(point, period);
        }

        return rates;
    }

    private double? FillRateAfter(int point, int period)
    {
        double served = 0;
        double sent = 0;
        foreach ((int index, double amount) in network.OutletsOf(point).Where(outlet => totals[outlet.Source] > 0))
        {
            SupplySource source = network.Sources[index];
            if (FillRatesAt(source.To).ElementAtOrDefault(period + source.Lead) is double rate)
            {
                served += rate * amount * totals[index];
                sent += amount * totals[index];
            }
        }

        return sent > 0 ? served / sent : null;
    }
}

using Stockroute.Cases;
using Stockroute.Model;

namespace Stockroute.Releases;

/// <summary>What happens to an item in one period of one path.</summary>
internal struct LedgerEntry
{
    /// <summary>By customers at a given price.</summary>
    public double Wanted;

    /// <summary>Of that, not served on time.</summary>
    public double Unserved;

    /// <summary>Sent on, used in production, or sold at a price that we set.</summary>
    public double Issued;

    public double Received;

    /// <summary>Newly ordered.</summary>
    public double Released;

    public double Discarded;

    public double Stock;

    public double Backlog;

    /// <summary>Stock and all that is on order, less backlog, just before ordering.</summary>
    public double Position;

    /// <summary>The margin and penalties that the unserved cost.</summary>
    public double Loss;
}

/// <summary>One path's decisions, booked by item and by source.</summary>
internal sealed class StockLedger
{
    private readonly SupplyNetwork network;

    /// <summary>
    /// By item: the stock less the backlog, and what is on order, as the last period that was booked left them.
    /// </summary>
    private readonly double[] onHand;
    private readonly double[] onOrder;
    private int booked;

    /// <summary>Only the first <paramref name="periods"/> are kept.</summary>
    public StockLedger(SupplyNetwork network, GivenGoods given, int periods)
    {
        this.network = network;
        Entries = new LedgerEntry[periods][];
        Amounts = new double[periods][];
        for (int period = 0; period < periods; period++)
        {
            Entries[period] = new LedgerEntry[network.Items.Length];
            Amounts[period] = new double[network.Sources.Count];
        }

        onHand = [.. given.OnHand];
        onOrder = [.. given.OnOrder];
    }

    /// <summary>By period and item.</summary>
    public LedgerEntry[][] Entries { get; }

    /// <summary>By period and source.</summary>
    public double[][] Amounts { get; }

    /// <summary>The next period, from levels without a solver's rounding.</summary>
    public void Book(Conditions conditions, double[] levels)
    {
        int period = booked++;
        Activity[] activities = network.Model.Periods[period].Activities;
        double[] sold = new double[network.Items.Length];
        double[] cancelled = new double[network.Items.Length];
        for (int column = 0; column < activities.Length; column++)
        {
            (ActivityKind kind, int site, int product) = activities[column];
            if (levels[column] == 0)
            {
                continue;
            }

            if (network.SourceOf[period][column] is >= 0 and int source)
            {
                BookSupply(period, source, levels[column]);
            }
            else if (kind is not (ActivityKind.Opening or ActivityKind.Closing))
            {
                BookUse(kind, network.PointOf(site, product), levels[column]);
            }
        }

        for (int item = 0; item < sold.Length; item++)
        {
            Close(period, item, FixedDemand.At(conditions, SiteOf(item), ProductOf(item)), sold[item], cancelled[item]);
        }

        void BookUse(ActivityKind kind, int point, double level)
        {
            if (network.ItemOf[network.DestinationOf(point).Point] is not (>= 0 and int item))
            {
                return;
            }

            ref LedgerEntry entry = ref Entries[period][item];
            bool isDiscarded = kind is ActivityKind.Dispose or ActivityKind.Expire;
            bool isOnTheWay = network.Items[item] != point;
            cancelled[item] += kind == ActivityKind.Shortfall || (isDiscarded && isOnTheWay) ? level : 0;
            entry.Discarded += isDiscarded && !isOnTheWay ? level : 0;
            sold[item] += kind == ActivityKind.SellFixed ? level : 0;
            entry.Issued += kind == ActivityKind.SellPriced ? level : 0;
            entry.Stock += kind == ActivityKind.Stock ? level : 0;
            entry.Backlog += kind == ActivityKind.Backlog ? level : 0;
        }
    }

    private int SiteOf(int item) => network.SiteOf(network.Items[item]);

    private int ProductOf(int item) => network.ProductOf(network.Items[item]);

    private void BookSupply(int period, int index, double level)
    {
        SupplySource source = network.Sources[index];
        Amounts[period][index] = level;
        if (network.IsNewOrder(source) && network.ItemSuppliedBy(source) is >= 0 and int supplied)
        {
            Entries[period][supplied].Released += level;
        }

        bool bringsGoods = source.Activity.Kind != ActivityKind.Order && period + source.Lead < Entries.Length;
        if (bringsGoods && network.ItemOf[source.To] is >= 0 and int reached)
        {
            Entries[period + source.Lead][reached].Received += level;
        }

        if (source.From >= 0)
        {
            Issue(period, source.From, level);
        }

        foreach (Ingredient part in source.Activity.Kind == ActivityKind.Make ? network.RecipeOf(source.To) : [])
        {
            Issue(period, network.PointOf(part.Site, part.Component), part.Quantity * level);
        }
    }

    private void Issue(int period, int point, double amount)
    {
        if (network.ItemOf[point] is >= 0 and int item)
        {
            Entries[period][item].Issued += amount;
        }
    }

    private void Close(int period, int item, FixedDemand demand, double sold, double cancelled)
    {
        ref LedgerEntry entry = ref Entries[period][item];
        Period own = network.Case.Periods[period];
        entry.Received += own.Arrivals[SiteOf(item), ProductOf(item)];
        entry.Wanted = demand.Quantity;
        double owed = own.OpeningBacklog[SiteOf(item), ProductOf(item)] + (period > 0 ? Entries[period - 1][item].Backlog : 0);
        entry.Unserved = demand.Quantity - demand.ServedOnTime(sold, owed);
        double margin = Math.Max(0, demand.Price - network.ValueAt(network.Items[item]));
        entry.Loss =
            demand.Unserved == Unserved.Owed
                ? entry.Backlog * demand.UnservedCost
                : entry.Unserved * (margin + demand.UnservedCost);

        double opening = onHand[item] + onOrder[item];
        onHand[item] = entry.Stock - entry.Backlog;
        onOrder[item] += entry.Released - entry.Received - cancelled;
        entry.Position = network.OrdersFirst ? opening : onHand[item] + onOrder[item] - entry.Released;
    }
}

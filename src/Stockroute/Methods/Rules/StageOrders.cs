using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>An amount that a stage settles under the rules of lots.</summary>
/// <param name="Rule">Its own, with those of the amounts that can only equal it.</param>
/// <param name="Chain">Its column, and then those upstream that move with it, by how much.</param>
/// <param name="Uses">Of the stage's limits.</param>
/// <param name="Costs">By which it is weighed.</param>
/// <param name="Position">The columns of the echelon position that it raises; none if it only follows the relaxation.</param>
/// <param name="Expiring">The stocks in that position which may expire before it arrives.</param>
internal sealed record LotOrder(
    LotRule Rule,
    SparseEntry[] Chain,
    SparseEntry[] Uses,
    OrderCosts Costs,
    SparseEntry[] Position,
    ExpiringStock[] Expiring
)
{
    public int Column => Chain[0].Index;
}

/// <param name="Amount">Of the position, for each unit of this stock.</param>
/// <param name="Ages">The columns of what must leave in time, the oldest first, each with the demand until then.</param>
internal sealed record ExpiringStock(double Amount, SparseEntry[] Ages)
{
    /// <summary>What the position will lose if demand is at its mean.</summary>
    public double WasteIn(double[] levels)
    {
        double old = 0;
        double waste = 0;
        foreach ((int column, double demand) in Ages)
        {
            old += levels[column];
            waste = Math.Max(waste, old - demand);
        }

        return Amount * waste;
    }
}

/// <summary>For a unit: the chain's mean cost, and what less or more than the relaxation asks for would lose.</summary>
internal readonly record struct OrderCosts(double Mean, double Shortage, double Surplus, double Holding);

internal enum LimitKind
{
    /// <summary>A row that holds a capacity.</summary>
    Capacity,

    /// <summary>A column's upper bound.</summary>
    Upper,

    /// <summary>A column of goods that are left over; -1 if none can be.</summary>
    Goods,
}

/// <summary>Something that orders compete for. The plan pays a rent for a capacity that is scarce.</summary>
internal readonly record struct OrderLimit(LimitKind Kind, int Index, double Rent);

/// <summary>A lot that several orders add up to, by how much of it each makes.</summary>
internal sealed record JointLot(LotRule Rule, int[] Columns, SparseEntry[] Orders);

/// <summary>All that a stage settles under the rules of lots. This is a released format: see docs/policy-file.md.</summary>
internal sealed record StageOrders(LotOrder[] Orders, OrderLimit[] Limits, JointLot[] JointLots)
{
    public static StageOrders None { get; } = new([], [], []);

    /// <summary>Orders that joint lots tie together, with those lots.</summary>
    public OrderGroup[] Groups => field ??= FindGroups();

    public HashSet<int> ChainColumns => field ??= [.. Orders.SelectMany(order => order.Chain).Select(link => link.Index)];

    public static StageOrders Read(PolicyReader reader)
    {
        LotRule Rule() => reader.Numbers<LotRule>(1)[0];
        ExpiringStock Expiring(int _) => new(reader.ReadDouble(), Terms(reader));
        LotOrder Order(int _) =>
            new(Rule(), Terms(reader), Terms(reader), reader.Numbers<OrderCosts>(1)[0], Terms(reader), reader.List(Expiring));
        return new StageOrders(
            reader.List(Order),
            reader.List(_ => new OrderLimit((LimitKind)reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble())),
            reader.List(_ => new JointLot(Rule(), reader.Numbers<int>(), Terms(reader)))
        );
    }

    public static SparseEntry[] Terms(PolicyReader reader) =>
        reader.List(_ => new SparseEntry(reader.ReadInt32(), reader.ReadDouble()));

    public static void Write(PolicyWriter writer, SparseEntry[] terms) => writer.List(terms, term =>
        {
            writer.Write(term.Index);
            writer.Write(term.Weight);
        });

    public void Write(PolicyWriter writer)
    {
        writer.List(Orders, order =>
        {
            writer.Numbers<LotRule>([order.Rule]);
            Write(writer, order.Chain);
            Write(writer, order.Uses);
            writer.Numbers<OrderCosts>([order.Costs]);
            Write(writer, order.Position);
            writer.List(order.Expiring, stock =>
            {
                writer.Write(stock.Amount);
                Write(writer, stock.Ages);
            });
        });
        writer.List(Limits, limit =>
        {
            writer.Write((int)limit.Kind);
            writer.Write(limit.Index);
            writer.Write(limit.Rent);
        });
        writer.List(JointLots, lot =>
        {
            writer.Numbers<LotRule>([lot.Rule]);
            writer.Numbers<int>(lot.Columns);
            Write(writer, lot.Orders);
        });
    }

    private OrderGroup[] FindGroups()
    {
        var sets = new DisjointSets(Orders.Length);
        Array.ForEach(JointLots, lot => Array.ForEach(lot.Orders, order => sets.Join(order.Index, lot.Orders[0].Index)));
        ILookup<int, int> lots = Enumerable.Range(0, JointLots.Length).ToLookup(lot => sets.Find(JointLots[lot].Orders[0].Index));
        int[] LimitsOf(IEnumerable<int> own) =>
            [.. own.SelectMany(order => Orders[order].Uses).Select(use => use.Index).Distinct()];
        return
        [
            .. Enumerable
                .Range(0, Orders.Length)
                .GroupBy(sets.Find)
                .Select(own => new OrderGroup([.. own], [.. lots[own.Key]], LimitsOf(own))),
        ];
    }
}

internal sealed record OrderGroup(int[] Orders, int[] JointLots, int[] Limits);

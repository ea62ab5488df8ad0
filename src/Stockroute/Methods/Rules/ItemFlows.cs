using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>A weighted sum of flows, and what an item's program may charge for a unit of it out of their reduced costs.</summary>
internal sealed class Charge(IEnumerable<SparseEntry> flows)
{
    public SparseEntry[] Flows { get; } = [.. flows];

    public double Rate { get; set; }

    /// <summary>How fast it rises beside the others.</summary>
    public double Pace { get; set; } = 1;

    /// <summary>A sum of no flows is 0, so any charge for it is fair.</summary>
    public double Cost => Flows.Length > 0 ? Rate : 1e30;
}

/// <summary>
/// How flows move an item's position, and what it leaves. In each period the position changes by the order, plus help, less leaks
/// and demand. Less a window's demand, it equals a surplus less a shortage. Each of those is a sum of flows, so is never below 0.
/// </summary>
internal sealed class ItemFlows
{
    private const int Deepest = 8;

    private readonly LotPlan plan;
    private readonly IReadOnlySet<int> roots;
    private readonly Func<int, Window?> windowOf;
    private readonly FlowNetwork network;

    /// <summary>The roots are those of all items that are charged for their orders.</summary>
    public ItemFlows(EchelonStock item, LotPlan plan, IReadOnlySet<int> roots, Func<int, Window?> windowOf)
    {
        this.roots = roots;
        this.windowOf = windowOf;
        this.plan = plan;
        Item = item;
        network = plan.Means.Network;
        Orders = [.. Enumerable.Range(0, network.Periods).Select(OrderIn)];
        ILookup<int, RowTerm> terms = (
            from period in Enumerable.Range(0, network.Periods)
            from row in item.RowsIn(period)
            from entry in network.ByRow.EntriesOf(row.Index)
            select KeyValuePair.Create(entry.Index, new RowTerm(period, -row.Weight * entry.Weight))
        ).ToLookup(term => term.Key, term => term.Value);

        // By period: the flows of its position, and those that change it.
        Dictionary<int, double>[] positions = [.. Orders.Select(_ => new Dictionary<int, double>())];
        List<SparseEntry>[] changes = [.. Orders.Select(_ => new List<SparseEntry>())];
        foreach (IGrouping<int, RowTerm> flow in terms)
        {
            int start = network.Flows[flow.Key].Period;
            changes[start].Add(new SparseEntry(flow.Key, Net(flow.Select(term => term.Gain))));
            for (int period = start; flow.Any(term => term.Period > period); period++)
            {
                positions[period][flow.Key] = Net(flow.Where(term => term.Period > period).Select(term => term.Gain));
            }
        }

        Moves = [.. changes.Select((own, period) => MoveOf(own, positions[period], period))];
        IEnumerable<int> ends = Enumerable.Range(0, network.Periods);
        Covers = [.. ends.Select(end => CoverOf(end, end < item.Lead ? [] : positions[end - item.Lead]))];
    }

    public EchelonStock Item { get; }

    /// <summary>By period: the order's flow and then those that must be at least in proportion to it; or none.</summary>
    public SparseEntry[][] Orders { get; }

    /// <summary>By period.</summary>
    public Move[] Moves { get; }

    /// <summary>By the period in which an order arrives.</summary>
    public Cover[] Covers { get; }

    private static double Net(IEnumerable<double> gains) =>
        gains.Sum() is double sum && Math.Abs(sum) > 1e-12 * gains.Sum(Math.Abs) ? sum : 0;

    private static Charge Part(IEnumerable<SparseEntry> terms, int sign) =>
        new(terms.Where(term => sign * term.Weight > 0).Select(term => term with { Weight = sign * term.Weight }));

    private SparseEntry[] OrderIn(int period) =>
        plan.Means.Routes.FlowInto(Item.Echelon.Root, period) is >= 0 and int flow ? [.. Upstream(flow, 1, depth: 0)] : [];

    private IEnumerable<SparseEntry> Upstream(int flow, double amount, int depth)
    {
        // Another item's order is its own to charge for.
        bool IsForced(SparseEntry input) =>
            depth < Deepest
            && plan.Lots.SoleSupplierOf(input.Index) is >= 0 and int supplier
            && network.Flows[supplier].Period == network.Flows[flow].Period
            && !roots.Contains(network.PointOf(input.Index));
        IEnumerable<SparseEntry> Before(SparseEntry input) =>
            Upstream(plan.Lots.SoleSupplierOf(input.Index), amount * input.Weight, depth + 1);
        return plan.Lots.InputsOf(flow).Where(IsForced).SelectMany(Before).Prepend(new SparseEntry(flow, amount));
    }

    private Move MoveOf(List<SparseEntry> changes, Dictionary<int, double> position, int period)
    {
        int order = Orders[period].Length > 0 ? Orders[period][0].Index : -1;

        // In a cycle of routes, an order can take from the echelon itself.
        if (order >= 0 && Math.Abs(changes.Find(change => change.Index == order).Weight - 1) > 1e-9)
        {
            Orders[period] = [];
            order = -1;
        }

        bool hasFloor = position.Values.All(weight => weight >= 0) && (order < 0 || position.GetValueOrDefault(order) >= 1);
        List<SparseEntry> others = changes.FindAll(change => change.Index != order);
        return new Move(Part(others, 1), Part(others, -1), hasFloor);
    }

    private Cover CoverOf(int end, Dictionary<int, double> position)
    {
        int period = Math.Max(-1, end - Item.Lead);
        Window? window = windowOf(end) is Window found && period < found.Last ? found : null;
        Dictionary<int, List<double>> gains = position.ToDictionary(term => term.Key, term => new List<double> { term.Value });
        for (int later = period + 1; later <= window?.Last; later++)
        {
            foreach ((int row, double weight) in window.WeightsIn(later))
            {
                foreach ((int flow, double coefficient) in network.ByRow.EntriesOf(row))
                {
                    gains.TryAdd(flow, []);
                    gains[flow].Add(weight * coefficient);
                }
            }
        }

        SparseEntry[] terms = [.. gains.Select(gain => new SparseEntry(gain.Key, Net(gain.Value)))];
        return new Cover(window, Part(terms, 1), Part(terms, -1));
    }

    private readonly record struct RowTerm(int Period, double Gain);
}

/// <summary>If it has a floor, the position is not below 0 before the period's order.</summary>
internal sealed record Move(Charge Help, Charge Leak, bool HasFloor);

/// <summary>Without a window, there is no demand to cover.</summary>
internal sealed record Cover(Window? Window, Charge Surplus, Charge Shortage);

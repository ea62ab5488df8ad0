using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>An order, and what an item's program needs to know of it.</summary>
/// <param name="Point">That it supplies.</param>
/// <param name="Flows">Of its chain.</param>
/// <param name="Most">At mean capacities.</param>
/// <param name="UpstreamHolding">What its inputs would cost to keep for a period.</param>
internal sealed record OrderSource(int Point, SparseEntry[] Flows, double Most, double UpstreamHolding);

/// <summary>
/// Finds a period's orders. Each supplies a point that keeps or sells goods, together with all upstream of it that only passes
/// them on.
/// </summary>
internal sealed class OrderFinder
{
    private const int Deepest = 8;

    /// <summary>In holding costs: what stands for a shortage that is not allowed.</summary>
    private const double Forbidding = 1e5;

    private readonly MeanPlan means;
    private readonly FlowNetwork network;
    private readonly FlowLots lots;
    private readonly ItemCosts costs;
    private readonly int period;
    private readonly HashSet<int> ruled;
    private readonly OrderedDictionary<LimitKey, int> limits = [];

    public OrderFinder(MeanPlan means, FlowLots lots, ItemCosts costs, int period, Func<Echelon, int, Window?> windowOf)
    {
        this.means = means;
        this.lots = lots;
        this.costs = costs;
        this.period = period;
        network = means.Network;
        IEnumerable<int> flows = Enumerable.Range(0, Model.Structure.Columns).Select(column => network.FlowOf(period, column));
        int[] roots = [.. flows.Where(flow => flow >= 0 && IsRoot(flow) && IsRuled(flow))];
        ruled = [.. roots];
        Footprint[] footprints = Array.ConvertAll(roots, FootprintOf);
        Sources = [.. roots.Zip(footprints, SourceOf)];
        LotOrder[] orders = [.. roots.Zip(footprints, (root, footprint) => OrderOf(root, footprint, windowOf))];
        Orders = new StageOrders(orders, [.. limits.Keys.Select(LimitOf)], JointLotsOf(roots, footprints));
    }

    public StageOrders Orders { get; }

    /// <summary>By order.</summary>
    public OrderSource[] Sources { get; }

    private PeriodModel Model => network.Model.Periods[period];

    private static SparseEntry[] Summed(IEnumerable<SparseEntry> terms) =>
        [.. terms.GroupBy(term => term.Index, (index, same) => new SparseEntry(index, same.Sum(term => term.Weight)))];

    private bool IsOrder(int flow) => network.Flows[flow].Kind == ActivityKind.Order;

    private int PointOf(int flow) =>
        IsOrder(flow)
            ? network.Model.Case.PointOf(network.ActivityOf(flow).Place, network.ActivityOf(flow).Product)
            : network.PointOf(lots.OutputOf(flow));

    private bool IsMain(int flow) => IsOrder(flow) || means.Routes.FlowInto(PointOf(flow), period) == flow;

    private bool IsRoot(int flow) =>
        IsOrder(flow)
        || (
            network.Flows[flow].Kind is ActivityKind.Make or ActivityKind.Ship
            && (!IsMain(flow) || means.Routes.HasTarget(PointOf(flow)) || lots.OnwardFlows(flow).Length == 0)
        );

    /// <summary>The shipment that an order leads to, or -1.</summary>
    private int ShipmentFor(int order) => means.Routes.FlowInto(PointOf(order), period + 1);

    private LotRule RuleOf(int root)
    {
        int flow = IsOrder(root) ? ShipmentFor(root) : root;
        bool isLater = flow >= 0 && network.PeriodOf[lots.OutputOf(flow)] > period;
        return flow < 0 ? default : lots.RuleWithTwins(flow).And(isLater ? lots.OnwardRule(flow) : default);
    }

    private bool IsRuled(int root) => !RuleOf(root).IsFree || TouchesLot(root, depth: 0);

    private bool TouchesLot(int flow, int depth) =>
        lots.Of(flow).Any()
        || (
            depth < Deepest
            && lots.InputsOf(flow)
                .Select(input => SupplierOf(input.Index))
                .Any(supplier => supplier >= 0 && !IsRoot(supplier) && TouchesLot(supplier, depth + 1))
        );

    /// <summary>The main flow that can still bring goods to a balance in this period, or -1.</summary>
    private int SupplierOf(int row) =>
        means.Routes.FlowInto(network.PointOf(row), period) is >= 0 and int flow && lots.OutputOf(flow) == row ? flow : -1;

    private Footprint FootprintOf(int root)
    {
        var footprint = new Footprint([], [], []);
        Trace(root, 1, footprint, depth: 0);
        if (!IsOrder(root) && !IsMain(root) && SupplierOf(lots.OutputOf(root)) is >= 0 and int main && !IsRoot(main))
        {
            // The main way makes up the difference.
            Trace(main, -1, footprint, depth: 1);
        }

        return footprint;
    }

    private void Trace(int flow, double amount, Footprint footprint, int depth)
    {
        void Use(LimitKind kind, int index, double weight)
        {
            limits.TryAdd(new LimitKey(kind, index), limits.Count);
            footprint.Uses.Add(new SparseEntry(limits[new LimitKey(kind, index)], amount * weight));
        }

        footprint.Flows.Add(new SparseEntry(flow, amount));
        if (double.IsFinite(network.Flows[flow].Upper))
        {
            Use(LimitKind.Upper, flow, 1);
        }

        foreach (SparseEntry entry in network.ByFlow.EntriesOf(flow).Where(entry => network.Constraints[entry.Index].IsCapacity))
        {
            Use(LimitKind.Capacity, entry.Index, entry.Weight);
        }

        foreach ((int row, double weight) in lots.InputsOf(flow))
        {
            footprint.Inputs.Add(new SparseEntry(row, amount * weight));
            if (SupplierOf(row) is >= 0 and int supplier && !ruled.Contains(supplier) && depth < Deepest)
            {
                Trace(supplier, amount * weight, footprint, depth + 1);
            }
            else
            {
                Use(LimitKind.Goods, row, weight);
            }
        }
    }

    private OrderLimit LimitOf(LimitKey key)
    {
        if (key.Kind != LimitKind.Goods)
        {
            return key.Kind == LimitKind.Upper
                ? new OrderLimit(key.Kind, network.Flows[key.Index].Column, 0)
                : new OrderLimit(key.Kind, key.Index - network.Links.FirstRow[period], costs.RentOf(key.Index));
        }

        if (network.PeriodOf[key.Index] > period)
        {
            return new OrderLimit(key.Kind, Model.Structure.Outgoing[network.Links.StateFor(period, key.Index)], 0);
        }

        int point = network.PointOf(key.Index);
        int stock = costs.FlowAt(period, point, ActivityKind.Stock);
        int column = stock < 0 ? -1 : network.Flows[stock].Column + (network.MinStockRow(period, point) >= 0 ? 1 : 0);
        return new OrderLimit(key.Kind, column, 0);
    }

    private OrderSource SourceOf(int root, Footprint footprint)
    {
        double HoldingOf(SparseEntry input) =>
            means.Routes.EchelonAt(network.PointOf(input.Index)) is { KeepsStock: true } own
                ? input.Weight * costs.Targets.HoldingOf(own)
                : 0;
        SparseEntry[] flows = Summed(footprint.Flows);
        double most = flows.Where(flow => flow.Weight > 0).Min(flow => lots.MostOf(flow.Index) / flow.Weight);
        SparseEntry[] onward = IsOrder(root) ? [] : lots.OnwardFlows(root);
        most = onward.Length > 0 ? Math.Min(most, onward.Sum(next => next.Weight * lots.MostOf(next.Index))) : most;
        return new OrderSource(PointOf(root), flows, most, footprint.Inputs.Sum(HoldingOf));
    }

    /// <summary>Whether it must take what an earlier period ordered, or sent to a place that cannot keep it.</summary>
    private bool IsForced(int root, Footprint footprint)
    {
        bool CannotWait(SparseEntry input) =>
            SupplierOf(input.Index) < 0 && !means.Routes.KeepsStock(network.PointOf(input.Index));
        bool isDelivery = network.Flows[root].Kind == ActivityKind.Ship && means.Routes.EchelonAt(PointOf(root)).UsesOrders;
        return isDelivery || footprint.Inputs.Exists(CannotWait);
    }

    private LotOrder OrderOf(int root, Footprint footprint, Func<Echelon, int, Window?> windowOf)
    {
        Echelon echelon = means.Routes.EchelonAt(PointOf(root));
        int arrival = IsOrder(root)
            ? Math.Min(network.Periods - 1, period + echelon.Leads[0])
            : network.PeriodOf[lots.OutputOf(root)];
        double holding = costs.Targets.HoldingOf(echelon);
        bool isForced = IsForced(root, footprint);
        bool isKept = echelon.Members.Any(member => means.Routes.KeepsStock(member.Point));
        bool isOfUse = echelon.Members.Any(member =>
            costs.Targets.DemandAt(member.Point) > 0 && arrival + member.Delay < network.Periods
        );
        bool isSized = IsMain(root) && echelon.HasTarget && isKept && isOfUse && !isForced;
        SparseEntry[] position = isSized ? PositionOf(echelon, windowOf(echelon, arrival)) : [];

        double shortage = double.MinNumber(
            isForced ? double.NaN : costs.ShortageOf(echelon, arrival, withoutRents: true).Cost,
            Forbidding * holding
        );
        double waste = Math.Min(
            costs.WasteAt(arrival, echelon.Root, ActivityKind.Dispose),
            costs.WasteAt(arrival, echelon.Root, ActivityKind.Expire)
        );
        double kept = costs.FlowAt(arrival, echelon.Root, ActivityKind.Stock) is >= 0 and int stock
            ? Math.Max(2 * holding, costs[stock])
            : waste;
        SparseEntry[] flows = Summed(footprint.Flows);
        double mean = flows.Sum(flow => flow.Weight * network.Flows[flow.Index].Cost);

        // Goods that other orders take in the same period are one of their limits.
        if (!IsOrder(root) && limits.TryGetValue(new LimitKey(LimitKind.Goods, lots.OutputOf(root)), out int supplied))
        {
            footprint.Uses.Add(new SparseEntry(supplied, -1));
        }

        return new LotOrder(
            RuleOf(root),
            Array.ConvertAll(flows, flow => flow with { Index = network.Flows[flow.Index].Column }),
            Summed(footprint.Uses),
            new OrderCosts(mean, shortage, isForced ? double.PositiveInfinity : kept, holding),
            position,
            isSized ? ExpiringOf(echelon) : []
        );
    }

    private SparseEntry[] PositionOf(Echelon echelon, Window? window)
    {
        SparseEntry[] states = window?.SupplyAt(period) ?? [];
        List<SparseEntry> columns = [.. states.Select(state => state with { Index = Model.Structure.Outgoing[state.Index] })];
        foreach (EchelonMember member in echelon.Members.Where(member => member.Delay + echelon.Leads[0] == 0))
        {
            int demand = network.DemandRow(period, member.Point);
            IEnumerable<int> owed = (demand < 0 ? [] : network.ByRow.EntriesOf(demand))
                .Select(entry => entry.Index)
                .Where(flow => network.Flows[flow].Kind == ActivityKind.Backlog && network.Flows[flow].Period == period);
            columns.AddRange(owed.Select(flow => new SparseEntry(network.Flows[flow].Column, -member.Amount)));
            if (costs.FlowAt(period, member.Point, ActivityKind.Stock) is >= 0 and int stock)
            {
                columns.Add(new SparseEntry(network.Flows[stock].Column, member.Amount));
            }
        }

        return [.. columns];
    }

    /// <summary>Only the last stocks before the customers count. One further up can still send its old goods on.</summary>
    private ExpiringStock[] ExpiringOf(Echelon echelon)
    {
        bool IsLast(EchelonMember member) =>
            means.Routes.KeepsStock(member.Point)
            && means.Routes.EchelonAt(member.Point).Members.Count(later => means.Routes.KeepsStock(later.Point)) == 1
            && double.IsFinite(network.Model.Case.ShelfLife[network.SiteOf(member.Point), network.ProductOf(member.Point)]);
        ExpiringStock StockOf(EchelonMember member)
        {
            var kept = new Activity(ActivityKind.KeepAged, network.SiteOf(member.Point), network.ProductOf(member.Point));
            double demand = costs.DemandOf(means.Routes.EchelonAt(member.Point));
            SparseEntry OfLife(int life) => new(Array.IndexOf(Model.Activities, kept with { Life = life }), life * demand);
            IEnumerable<int> lives = Enumerable.Range(1, Math.Max(0, echelon.Leads[0] + member.Delay - 1));
            return new ExpiringStock(member.Amount, [.. lives.Select(OfLife).Where(term => term.Index >= 0)]);
        }

        return [.. echelon.Members.Where(IsLast).Select(StockOf).Where(stock => stock.Ages.Length > 0)];
    }

    private JointLot[] JointLotsOf(int[] roots, Footprint[] footprints)
    {
        var members = new OrderedDictionary<Lot, List<SparseEntry>>();
        foreach ((int order, Footprint footprint) in footprints.Index())
        {
            HashSet<int> twins = IsOrder(roots[order]) ? [] : [.. lots.Twins(roots[order]).Select(twin => twin.Index)];
            foreach (SparseEntry flow in Summed(footprint.Flows))
            {
                foreach (Lot lot in lots.Of(flow.Index).Where(lot => lot.Columns.Length > 1 || !twins.Contains(flow.Index)))
                {
                    members.TryAdd(lot, []);
                    members[lot].Add(flow with { Index = order });
                }
            }
        }

        return [.. members.Select(lot => new JointLot(lot.Key.Rule, lot.Key.Columns, Summed(lot.Value)))];
    }

    /// <summary>Its index is a flow for an upper bound, and otherwise a row of the network.</summary>
    private readonly record struct LimitKey(LimitKind Kind, int Index);

    private sealed record Footprint(List<SparseEntry> Flows, List<SparseEntry> Inputs, List<SparseEntry> Uses);
}

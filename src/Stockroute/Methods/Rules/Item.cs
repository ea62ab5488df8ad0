using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>What an item's position means in one period.</summary>
internal sealed record ItemPeriod
{
    /// <summary>In the period's <see cref="StageOrders"/>; -1 if none is sized then.</summary>
    public int Order { get; init; } = -1;

    /// <summary>With the item's share of any joint lot.</summary>
    public LotRule Rule { get; init; }

    public double Most { get; init; }

    /// <summary>For a unit that is ordered, beyond the plan's duals.</summary>
    public double Premium { get; init; }

    public double Holding { get; init; }

    public Shortage Shortage { get; init; }

    /// <summary>The position in the plan.</summary>
    public double Planned { get; init; }
}

/// <summary>An echelon that is ordered in lots, seen as one stock.</summary>
internal sealed class Item
{
    /// <summary>Of its own holding cost, that counts however much its inputs cost to keep.</summary>
    private const double LeastEchelonShare = 0.3;

    private readonly MeanPlan means;
    private readonly ItemCosts costs;

    public Item(MeanPlan means, ItemCosts costs, Echelon echelon, OrderFinder[] stages, double[][] planned)
    {
        this.means = means;
        this.costs = costs;
        Echelon = echelon;
        Stocked = Array.FindAll(echelon.Members, member => means.Routes.KeepsStock(member.Point));
        Demand = Math.Max(costs.DemandOf(echelon), 1e-9);
        Holding = costs.Targets.HoldingOf(echelon);
        int[] orders = Array.ConvertAll(stages, OrderIn);
        IsAlone = Stocked.Length == 1 && stages.Zip(orders).All(own => own.Second < 0 || StandsAlone(own.First, own.Second)) && !GetsHelp();
        Periods = [.. stages.Select((stage, period) => PeriodOf(stage, period, orders[period], planned[period]))];
        ItemPeriod[] ordering = Array.FindAll(Periods, period => period.Order >= 0);
        double setup = ordering.Average(period => period.Rule.SetupCost);
        EconomicQuantity = Math.Min(Math.Sqrt(2 * setup * Demand / Holding), Demand * Periods.Length);
        Batch = Math.Max(EconomicQuantity, ordering.Max(period => period.Rule.Least));
        Demands = [.. Enumerable.Range(0, Periods.Length).Select(DemandsIn)];
    }

    public Echelon Echelon { get; }

    public int Lead => Echelon.Leads[0];

    /// <summary>The members that keep stock.</summary>
    public EchelonMember[] Stocked { get; }

    /// <summary>In an average period.</summary>
    public double Demand { get; }

    public double Holding { get; }

    public double EconomicQuantity { get; }

    /// <summary>About what one order comes to.</summary>
    public double Batch { get; }

    /// <summary>Whether it has one stock, one source and nothing in common with others, so that its program tells all.</summary>
    public bool IsAlone { get; }

    public ItemPeriod[] Periods { get; }

    /// <summary>By period and outcome: what leaves the position, less what is given to it.</summary>
    public double[][] Demands { get; }

    private FlowNetwork Network => means.Network;

    private int OrderIn(OrderFinder stage) =>
        Enumerable.Range(0, stage.Sources.Length).Where(order => stage.Sources[order].Point == Echelon.Root && stage.Orders.Orders[order].Position.Length > 0).DefaultIfEmpty(-1).First();

    private static bool StandsAlone(OrderFinder stage, int order) =>
        stage.Sources[order].UpstreamHolding == 0
        && !stage.Orders.JointLots.Any(lot => lot.Orders.Any(member => member.Index == order))
        && stage.Orders.Orders[order].Uses.All(use => stage.Orders.Limits[use.Index].Rent <= 1e-3 * stage.Orders.Orders[order].Costs.Holding);

    private bool GetsHelp()
    {
        bool IsSupply(SparseEntry entry) => entry.Weight < 0 && Network.Flows[entry.Index].Kind is ActivityKind.Make or ActivityKind.Ship;
        IEnumerable<int> rows = Echelon.Members.SelectMany(member => Enumerable.Range(0, Network.Periods).Select(period => Network.BalanceRow(period, member.Point)));
        return rows.Any(row => row >= 0 && Network.ByRow.EntriesOf(row).Count(IsSupply) > 1);
    }

    private ItemPeriod PeriodOf(OrderFinder stage, int period, int order, double[] planned)
    {
        int arrival = period + Lead;
        double StockCostOf(EchelonMember member) =>
            costs.FlowAt(Math.Min(Network.Periods - 1, arrival + member.Delay), member.Point, ActivityKind.Stock) is >= 0 and int flow
                ? costs[flow] / member.Amount
                : double.PositiveInfinity;
        double stockCost = Stocked.Min(StockCostOf);
        stockCost = double.IsFinite(stockCost) ? stockCost : Holding;
        var own = new ItemPeriod { Holding = IsAlone ? stockCost : Math.Max(stockCost, Holding), Shortage = costs.ShortageOf(Echelon, arrival) };
        if (order < 0)
        {
            return own;
        }

        OrderSource source = stage.Sources[order];
        double premium = source.Flows.Sum(flow => flow.Weight * costs[flow.Index]);
        return own with
        {
            Order = order,
            Rule = stage.Orders.JointLots.Aggregate(stage.Orders.Orders[order].Rule, (rule, lot) => rule.And(ShareOf(lot, stage, order))),
            Most = source.Most,
            Premium = IsAlone ? premium : Math.Max(0, premium),
            Holding = Math.Max(own.Holding - source.UpstreamHolding, Math.Min(own.Holding, LeastEchelonShare * Holding)),
            Planned = stage.Orders.Orders[order].Position.Sum(term => term.Weight * planned[term.Index]),
        };
    }

    /// <summary>Shares that give all members the same cycle. A joint minimum acts as the set-up that would lead to it.</summary>
    private LotRule ShareOf(JointLot lot, OrderFinder stage, int order)
    {
        double DemandOf(SparseEntry member) => costs.DemandOf(means.Routes.EchelonAt(stage.Sources[member.Index].Point));
        SparseEntry[] members = Array.FindAll(lot.Orders, member => member.Weight > 0);
        double carrying = members.Sum(member => DemandOf(member) * stage.Orders.Orders[member.Index].Costs.Holding);
        if (carrying <= 0 || !members.Any(member => member.Index == order))
        {
            return default;
        }

        double cycle = lot.Rule.Least / members.Sum(member => member.Weight * DemandOf(member));
        return new LotRule(Demand * Holding * Math.Max(lot.Rule.SetupCost / carrying, cycle * (cycle - 1) / 2), 0, 0);
    }

    private double[] DemandsIn(int period)
    {
        double[] demands = new double[Network.Model.Lattice.Layers[period].Outcomes];
        foreach (SparseEntry row in RowsIn(period))
        {
            for (int outcome = 0; outcome < demands.Length; outcome++)
            {
                demands[outcome] -= row.Weight * (Network.RightSides[row.Index]?[outcome] ?? Network.MeanRightSides[row.Index]);
            }
        }

        return demands;
    }

    /// <summary>The rows whose weighted sum is the change in the position.</summary>
    public IEnumerable<SparseEntry> RowsIn(int period) =>
        from member in Echelon.Members
        from row in new SparseEntry[] { new(Network.BalanceRow(period, member.Point), member.Amount), new(Network.DemandRow(period, member.Point), -member.Amount) }
        where row.Index >= 0
        select row;
}

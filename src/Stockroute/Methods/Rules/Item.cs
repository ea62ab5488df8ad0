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

    /// <summary>Less what the worth of the goods rises by.</summary>
    public double Holding { get; init; }

    public double UpstreamHolding { get; init; }

    public Shortage Shortage { get; init; }

    /// <summary>The position in the plan.</summary>
    public double Planned { get; init; }

    /// <summary>Whether the plan orders. If not, its position may only be what is left of the opening stock.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>The planned position without what is built ahead.</summary>
    public double SafeLevel { get; init; }
}

/// <summary>An echelon that is ordered in lots.</summary>
internal sealed class Item : EchelonStock
{
    private readonly MeanPlan means;
    private readonly ItemCosts costs;

    public Item(
        MeanPlan means,
        ItemCosts costs,
        Echelon echelon,
        OrderFinder[] stages,
        double[][] planned,
        Func<int, LossFunction?> demandOf
    )
        : base(means.Network, costs, echelon)
    {
        this.means = means;
        this.costs = costs;
        Stocked = Array.FindAll(echelon.Members, member => means.Routes.KeepsStock(member.Point));
        int[] orders = Array.ConvertAll(stages, OrderIn);
        IsAlone =
            Stocked.Length == 1
            && stages.Zip(orders).All(own => own.Second < 0 || StandsAlone(own.First, own.Second))
            && !GetsHelp();
        PaysRent = stages.Zip(orders).Any(own => own.Second >= 0 && HasRent(own.First, own.Second));
        Periods = [.. stages.Select((stage, period) => PeriodOf(stage, period, orders[period], planned[period]))];
        Periods = WithSafeLevels(Periods, demandOf);
        ItemPeriod[] ordering = Array.FindAll(Periods, period => period.Order >= 0);
        double setup = ordering.Average(period => period.Rule.SetupCost);
        EconomicQuantity = EconomicQuantityFor(setup);
        Batch = Math.Max(EconomicQuantity, ordering.Max(period => period.Rule.Least));
    }

    /// <summary>The members that keep stock.</summary>
    public EchelonMember[] Stocked { get; }

    public double EconomicQuantity { get; }

    /// <summary>About what one order comes to.</summary>
    public double Batch { get; }

    /// <summary>Whether it has one stock, one source and nothing in common with others, so that its program tells all.</summary>
    public bool IsAlone { get; }

    /// <summary>Whether it shares a scarce capacity.</summary>
    public bool PaysRent { get; }

    public ItemPeriod[] Periods { get; }

    private int OrderIn(OrderFinder stage) =>
        Enumerable
            .Range(0, stage.Sources.Length)
            .Where(order => stage.Sources[order].Point == Echelon.Root && stage.Orders.Orders[order].Position.Length > 0)
            .DefaultIfEmpty(-1)
            .First();

    private static bool StandsAlone(OrderFinder stage, int order) =>
        stage.Sources[order].UpstreamHolding == 0
        && !stage.Orders.JointLots.Any(lot => lot.Orders.Any(member => member.Index == order))
        && !HasRent(stage, order);

    private static bool HasRent(OrderFinder stage, int order) =>
        stage
            .Orders.Orders[order]
            .Uses.Any(use => stage.Orders.Limits[use.Index].Rent > 1e-3 * stage.Orders.Orders[order].Costs.Holding);

    /// <summary>The periods in which the plan holds least show how much of its stock is for safety.</summary>
    private static ItemPeriod[] WithSafeLevels(ItemPeriod[] periods, Func<int, LossFunction?> demandOf)
    {
        double FactorIn(ItemPeriod own, int period) =>
            own.Order >= 0 && demandOf(period) is { Deviation: > 0 } demand
                ? (own.Planned - demand.Mean) / demand.Deviation
                : double.NaN;
        double[] factors = [.. periods.Select(FactorIn).Where(factor => factor > 0).Order()];
        double usual = factors.Length > 0 ? factors[factors.Length / 5] : 0;
        double SafeIn(int period) => demandOf(period) is LossFunction demand ? demand.Mean + (usual * demand.Deviation) : 0;
        return [.. periods.Select((own, period) => own with { SafeLevel = Math.Min(own.Planned, SafeIn(period)) })];
    }

    private bool GetsHelp()
    {
        bool IsSupply(SparseEntry entry) =>
            entry.Weight < 0 && Network.Flows[entry.Index].Kind is ActivityKind.Make or ActivityKind.Ship;
        IEnumerable<int> rows = Echelon.Members.SelectMany(member =>
            Enumerable.Range(0, Network.Periods).Select(period => Network.BalanceRow(period, member.Point))
        );
        return rows.Any(row => row >= 0 && Network.ByRow.EntriesOf(row).Count(IsSupply) > 1);
    }

    private ItemPeriod PeriodOf(OrderFinder stage, int period, int order, double[] planned)
    {
        int arrival = period + Lead;
        double StockCostOf(EchelonMember member) =>
            costs.FlowAt(Math.Min(Network.Periods - 1, arrival + member.Delay), member.Point, ActivityKind.Stock)
                is >= 0
                    and int flow
                ? costs[flow] / member.Amount
                : double.PositiveInfinity;
        double stockCost = Stocked.Min(StockCostOf);
        stockCost = double.IsFinite(stockCost) ? stockCost : Holding;
        var own = new ItemPeriod { Holding = stockCost, Shortage = costs.ShortageOf(Echelon, arrival, withoutRents: !IsAlone) };
        if (order < 0)
        {
            return own;
        }

        OrderSource source = stage.Sources[order];
        double premium = source.Flows.Sum(flow => flow.Weight * costs[flow.Index]);
        return own with
        {
            Order = order,
            Rule = stage.Orders.JointLots.Aggregate(stage.Orders.Orders[order].Rule, (rule, lot) =>
                rule.And(ShareOf(lot, stage, order))
            ),
            Most = source.Most,
            Premium = IsAlone ? premium : Math.Max(0, premium),
            UpstreamHolding = source.UpstreamHolding,
            IsOrdered = planned[stage.Orders.Orders[order].Column] > 1e-3 * Demand,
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
}

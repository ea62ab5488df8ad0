using Stockroute.Cases;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// What stock and shortages cost an echelon beside the plan on means. Duals of the rules on stock, and of a capacity that only
/// one flow uses, are left out: an item's own program keeps those itself.
/// </summary>
internal sealed class ItemCosts
{
    private readonly FlowNetwork network;
    private readonly MeanPlan means;
    private readonly SupplyTerms terms;
    private readonly double[] flowCosts;
    private readonly double[] reduced;

    public ItemCosts(MeanPlan means, ExpectedPlan withCuts)
    {
        this.means = means;
        network = means.Network;
        Targets = new TargetReader(means.Plan, means.Routes);
        double[] duals = [.. means.Plan.Duals.Select((dual, row) => IsOwn(row) ? 0 : dual)];
        terms = new SupplyTerms(network.Model);
        flowCosts = withCuts.FlowCosts();
        reduced = [.. flowCosts.Select((cost, flow) => cost - network.ByFlow.Dot(flow, duals))];
    }

    public TargetReader Targets { get; }

    public double this[int flow] => reduced[flow];

    /// <summary>Of a unit of a capacity that several flows share.</summary>
    public double RentOf(int row) => IsOwn(row) ? 0 : Math.Max(0, -means.Plan.Duals[row]);

    /// <summary>The flow of a kind that leaves a point in a period, or -1.</summary>
    public int FlowAt(int period, int point, ActivityKind kind) =>
        FlowsIn(network.BalanceRow(period, point))
            .Where(entry => entry.Weight > 0 && network.Flows[entry.Index].Kind == kind)
            .Select(entry => entry.Index)
            .DefaultIfEmpty(-1)
            .First();

    /// <summary>What it loses to throw a unit away; infinite if none may be.</summary>
    public double WasteAt(int period, int point, ActivityKind kind) =>
        FlowAt(period, point, kind) is >= 0 and int flow ? Math.Max(0, reduced[flow]) : double.PositiveInfinity;

    /// <summary>In an average period, in units of the root.</summary>
    public double DemandOf(Echelon echelon) =>
        echelon.Members.Sum(member => member.Amount * Math.Max(0, Targets.DemandAt(member.Point)));

    /// <summary>Of a unit of the root that would have arrived in a period; infinite if demand must be met. Rents can price a
    /// whole market out, which is right only while the capacity is really full.</summary>
    public Shortage ShortageOf(Echelon echelon, int arrival, bool withoutRents)
    {
        double cost = 0;
        double total = 0;
        bool isOwed = false;
        foreach (EchelonMember member in echelon.Members.Where(member => Targets.DemandAt(member.Point) > 0))
        {
            int period = Math.Min(network.Periods - 1, arrival + member.Delay);
            int row = network.DemandRow(period, member.Point) is >= 0 and int tracked
                ? tracked
                : network.BalanceRow(period, member.Point);
            double demand = Targets.DemandAt(member.Point);
            int[] unserved = [.. FlowsIn(row).Select(entry => entry.Index).Where(flow => IsUnservedIn(flow, period))];

            // Where we set the price, the first unit short costs nothing and later ones more.
            double CostOf(int flow) =>
                Math.Max(
                    0,
                    (withoutRents ? MarginOf(flow, member.Point) : reduced[flow]) + (0.5 * network.Flows[flow].Square * demand)
                );
            bool isWanted = row >= 0 && network.DemandIn(row) > 0;
            cost +=
                unserved.Length > 0 || isWanted
                    ? demand * unserved.Select(CostOf).DefaultIfEmpty(double.PositiveInfinity).Min()
                    : 0;
            total += unserved.Length > 0 || isWanted ? demand * member.Amount : 0;
            isOwed |= Array.Exists(unserved, flow => network.Flows[flow].Kind == ActivityKind.Backlog);
        }

        return total > 0 ? new Shortage(cost / total, isOwed) : new Shortage(double.NaN, IsOwed: false);
    }

    private double MarginOf(int flow, int point)
    {
        double unitCost = terms[new SiteProduct(network.SiteOf(point), network.ProductOf(point))].UnitCost;
        double cost = network.Model.Periods[network.Flows[flow].Period].Discount * unitCost;
        double price = network.Flows[flow].Sign < 0 ? 0 : PriceFor(flow);
        return network.Flows[flow].Kind == ActivityKind.Backlog || unitCost == 0
            ? reduced[flow]
            : Math.Max(reduced[flow], flowCosts[flow] + price - cost);
    }

    /// <summary>Where lost sales have a column of their own, the price stands on the sales.</summary>
    private double PriceFor(int lost)
    {
        IEnumerable<SparseEntry> demand = FlowsIn(network.ByFlow.IndicesOf(lost)[0]);
        return -demand
            .Where(entry => network.Flows[entry.Index].Kind == ActivityKind.SellFixed)
            .Sum(entry => network.Flows[entry.Index].Cost);
    }

    private bool IsUnservedIn(int flow, int period) => network.Flows[flow] is { IsUnserved: true } own && own.Period == period;

    private IEnumerable<SparseEntry> FlowsIn(int row) => row < 0 ? [] : network.ByRow.EntriesOf(row);

    private bool IsOwn(int row) =>
        network.Constraints[row].IsStockRule || (network.Constraints[row].IsCapacity && network.ByRow.LengthOf(row) == 1);
}

/// <summary>The cost is for each period if the unit is owed, and NaN if nothing is wanted then.</summary>
internal readonly record struct Shortage(double Cost, bool IsOwed);

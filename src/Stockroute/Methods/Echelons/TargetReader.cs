using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>Reads each <see cref="Target"/> from a plan.</summary>
internal sealed class TargetReader
{
    /// <summary>Stands in for a holding cost that is about 0, as a share of what the goods are worth.</summary>
    private const double LeastHolding = 1e-3;

    private readonly ExpectedPlan plan;
    private readonly FlowNetwork network;
    private readonly MainRoutes routes;
    private readonly double[] reducedCosts;
    private readonly double[] meanDemand;
    private readonly double[] holding;

    /// <summary>
    /// By row: the least that it costs to leave a unit of its demand unserved, net of the goods that this saves.
    /// </summary>
    private readonly double[] margins;

    public TargetReader(ExpectedPlan plan, MainRoutes routes)
    {
        this.plan = plan;
        this.routes = routes;
        network = plan.Network;
        reducedCosts = plan.ReducedCosts();
        double[] costs = plan.FlowCosts();
        margins = [.. Enumerable.Repeat(double.PositiveInfinity, network.Constraints.Length)];
        foreach ((int index, _) in network.Flows.Index().Where(flow => flow.Item.IsUnserved && flow.Item.Square == 0))
        {
            int row = network.ByFlow.IndicesOf(index)[0];
            margins[row] = Math.Min(margins[row], costs[index] - network.ByFlow.Dot(index, plan.Duals));
        }

        meanDemand = [.. Enumerable.Range(0, network.Points).Select(MeanDemandAt)];
        holding = [.. Enumerable.Range(0, network.Points).Select(HoldingAt)];
        double least = holding.Where(cost => cost > 0).DefaultIfEmpty(LeastHolding).Min();
        holding = Array.ConvertAll(holding, cost => Math.Max(cost, least));
    }

    /// <summary>Of the root; or, if it keeps none, of the cheapest point after it that does.</summary>
    public double HoldingOf(Echelon echelon)
    {
        if (echelon.KeepsStock)
        {
            return holding[echelon.Root];
        }

        IEnumerable<EchelonMember> stocked = echelon.Members.Where(member => routes.KeepsStock(member.Point));
        IEnumerable<double> costs = stocked.Select(member => holding[member.Point] / member.Amount);
        return costs.DefaultIfEmpty(holding[echelon.Members[0].Point]).Min();
    }

    /// <summary>In an average period.</summary>
    public double DemandAt(int point) => meanDemand[point];

    /// <summary>A period's holding cost for each period's worth of goods by which a point is off its plan.</summary>
    public double StiffnessAt(int site, int product)
    {
        int point = network.Model.Case.PointOf(site, product);
        return holding[point] / Math.Max(Math.Max(routes.InflowAt(point), meanDemand[point]), 0.05 * network.Volumes[product]);
    }

    /// <summary>Null unless the window is the one that an order in this period must cover.</summary>
    public Target? Of(Window window, int period)
    {
        Echelon echelon = window.Echelon;
        if (!echelon.HasTarget || window.End != period + echelon.Leads[0])
        {
            return null;
        }

        int order = routes.FlowInto(echelon.Root, period + (echelon.UsesOrders ? 1 : 0));
        double throughput = echelon.Members.Sum(member => member.Amount * meanDemand[member.Point]);
        double MarginOf(EchelonMember member) =>
            MarginAt(member.Point, Math.Min(window.Last, window.End + member.Delay)) / member.Amount;
        return new Target(
            window,
            HoldingOf(echelon),
            Math.Max(throughput, 1e-3 * network.Volumes[network.ProductOf(echelon.Root)]),
            Premium: SumUpstream(order, flow => Math.Max(0, reducedCosts[flow]), depth: 0),
            CapacityValue: SumUpstream(order, RentOf, depth: 0),
            Margin: echelon.Members.Min(MarginOf)
        );
    }

    private double MarginAt(int point, int period) =>
        network.DemandRow(period, point) is >= 0 and int tracked ? margins[tracked]
        : network.BalanceRow(period, point) is >= 0 and int row ? margins[row]
        : double.PositiveInfinity;

    private double RentOf(int flow)
    {
        SparseMatrix matrix = network.ByFlow;
        double rent = Math.Max(0, -reducedCosts[flow]);
        for (int entry = matrix.Start[flow]; entry < matrix.Start[flow + 1]; entry++)
        {
            int row = matrix.Index[entry];
            rent -= network.Constraints[row].IsCapacity ? matrix.Value[entry] * plan.Duals[row] : 0;
        }

        return Math.Max(0, rent);
    }

    /// <summary>Over a flow, and those that must go with it because its inputs have no target of their own.</summary>
    private double SumUpstream(int flow, Func<int, double> valueOf, int depth)
    {
        const int Deepest = 8;
        if (flow < 0 || depth > Deepest)
        {
            return 0;
        }

        int period = network.Flows[flow].Period;
        double SumFrom(SparseEntry input) => input.Weight * SumUpstream(routes.FlowInto(input.Index, period), valueOf, depth + 1);
        return valueOf(flow) + routes.InputsOf(flow).Where(input => !routes.HasTarget(input.Index)).Sum(SumFrom);
    }

    private double MeanDemandAt(int point)
    {
        Case @case = network.Model.Case;
        int site = network.SiteOf(point);
        int product = network.ProductOf(point);
        double total = 0;
        for (int period = 0; period < network.Periods; period++)
        {
            int balance = network.BalanceRow(period, point);
            int demand = network.DemandRow(period, point);
            total += balance < 0 ? 0 : network.DemandIn(balance) + PeriodModel.Given(@case, period, site, product);
            total += demand < 0 ? 0 : network.DemandIn(demand);
        }

        return total / network.Periods;
    }

    private double HoldingAt(int point)
    {
        double cost = 0;
        double worth = 0;
        for (int period = 0; period < network.Periods && routes.KeepsStock(point); period++)
        {
            double perUnit = network.Model.Case.Periods[period].HoldingCost[network.SiteOf(point), network.ProductOf(point)];
            cost += network.Model.Periods[period].Discount * perUnit;
            worth -= network.BalanceRow(period, point) is >= 0 and int row ? plan.Duals[row] : 0;
        }

        return (cost > 0 ? cost : LeastHolding * Math.Abs(worth)) / network.Periods;
    }
}

using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// A bound that counts lots. On every path, the cost is the bound of the plan on means, plus each flow times its reduced cost, plus
/// the set-ups. Those costs are shared out among the items, and each item's least is found by an <see cref="ItemBound"/>.
/// </summary>
internal static class LotBound
{
    private const int Rounds = 6;

    /// <summary>Minus infinity if there is none.</summary>
    public static double Of(LotPlan plan, Workers workers)
    {
        FlowNetwork network = plan.Means.Network;
        Item[] items = Array.FindAll(plan.Items, item => !item.Echelon.UsesOrders);
        if (network.HasRandomTerms || items.Length == 0)
        {
            return double.NegativeInfinity;
        }

        double[] left = [.. plan.Means.Plan.ReducedCosts().Select((cost, flow) => network.Flows[flow].Square > 0 ? 0 : Math.Max(0, cost))];
        ItemFlows[] flows = workers.Map(items, item => new ItemFlows(item, plan));
        ShareOut([.. flows.SelectMany(own => own.Charges)], left);
        Dictionary<Lot, double> weights = SetupWeights(flows, plan);
        double[] least = workers.Map(flows, own => new ItemBound(own, plan, Array.ConvertAll(own.Orders, order => TermsOf(own.Item, order, left, weights, plan))).Solve());
        return plan.Means.Plan.Bound + least.Sum(cost => Math.Max(0, cost));
    }

    /// <summary>Raises all charges together, each until one of its flows has no reduced cost left.</summary>
    private static void ShareOut(Charge[] charges, double[] left)
    {
        double[] demand = new double[left.Length];
        for (int round = 0; round < Rounds; round++)
        {
            Charge[] open = Array.FindAll(charges, charge => charge.Flows.Length > 0 && Array.TrueForAll(charge.Flows, flow => left[flow.Index] > 1e-4 * charge.Rate * flow.Weight));
            Array.Clear(demand);
            Array.ForEach(open, charge => Array.ForEach(charge.Flows, flow => demand[flow.Index] += flow.Weight));
            double[] rises = Array.ConvertAll(open, charge => charge.Flows.Min(flow => left[flow.Index] / demand[flow.Index]));
            foreach ((Charge charge, double rise) in open.Zip(rises))
            {
                charge.Rate += rise;
                Array.ForEach(charge.Flows, flow => left[flow.Index] = Math.Max(0, left[flow.Index] - (rise * flow.Weight)));
            }
        }
    }

    private static IEnumerable<Lot> LotsOf(SparseEntry[] order, LotPlan plan) => order.SelectMany(flow => plan.Lots.Of(flow.Index)).Distinct();

    private static Dictionary<Lot, double> SetupWeights(ItemFlows[] items, LotPlan plan)
    {
        var weights = new Dictionary<Lot, double>(ReferenceEqualityComparer.Instance);
        foreach (ItemFlows own in items)
        {
            own.Orders.SelectMany(order => LotsOf(order, plan)).ToList().ForEach(lot => weights[lot] = weights.GetValueOrDefault(lot) + WeightOf(own.Item));
        }

        return weights;
    }

    private static double WeightOf(Item item) => item.Demand * item.Holding;

    private static OrderTerms? TermsOf(Item item, SparseEntry[] order, double[] left, Dictionary<Lot, double> weights, LotPlan plan)
    {
        if (order.Length == 0)
        {
            return null;
        }

        double setup = LotsOf(order, plan).Sum(lot => lot.Rule.SetupCost * WeightOf(item) / weights[lot]);
        LotRule rule = plan.Lots.RuleWithTwins(order[0].Index) with { SetupCost = setup };
        return new OrderTerms(rule, order.Sum(flow => flow.Weight * left[flow.Index]));
    }
}

internal sealed record OrderTerms(LotRule Rule, double UnitCost);

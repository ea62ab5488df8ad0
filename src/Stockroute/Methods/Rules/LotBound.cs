using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>
/// A bound that counts lots. On every path, the cost is at least a plan's bound, plus each flow times its reduced cost, plus the
/// set-ups. Those costs are shared out among the echelons. One with lots has its least found by an <see cref="ItemBound"/>, and
/// any other is a newsvendor in each period.
/// </summary>
internal sealed class LotBound
{
    private const int Rounds = 6;

    private readonly LotPlan plan;
    private readonly FlowNetwork network;
    private readonly ItemFlows[] items;
    private readonly ItemFlows[] others;
    private readonly Dictionary<Lot, double> weights = new(ReferenceEqualityComparer.Instance);

    private LotBound(LotPlan plan, Workers workers)
    {
        this.plan = plan;
        network = plan.Means.Network;
        Echelon[] pooled = [.. PooledEchelons()];
        HashSet<int> within = [.. pooled.SelectMany(echelon => echelon.Members).Select(member => member.Point)];
        Echelon[] ruled =
        [
            .. plan.Items.Select(item => item.Echelon).Where(own => !own.UsesOrders && !within.Contains(own.Root)),
            .. pooled,
        ];
        HashSet<int> roots = [.. ruled.Select(echelon => echelon.Root)];
        var truth = new TrueDemands(network);
        ItemFlows FlowsOf(Echelon echelon)
        {
            Dictionary<int, Window>? own = pooled.Contains(echelon)
                ? EchelonCut.WindowsOf(network, truth, echelon).ToDictionary(window => window.End)
                : null;
            return new ItemFlows(new EchelonStock(network, plan.Costs, echelon), plan, roots, end =>
                own?.GetValueOrDefault(end) ?? plan.WindowOf(echelon, end)
            );
        }

        items = workers.Map(ruled, FlowsOf);
        IEnumerable<Echelon> all = plan.Means.Windows.Select(window => window.Echelon).Distinct();
        others = workers.Map(
            [.. all.Where(own => own is { KeepsStock: true, UsesOrders: false } && !roots.Contains(own.Root))],
            FlowsOf
        );
        foreach (ItemFlows own in items)
        {
            own.Orders.SelectMany(LotsOf)
                .ToList()
                .ForEach(lot => weights[lot] = weights.GetValueOrDefault(lot) + WeightOf(own.Item));
        }
    }

    /// <summary>Minus infinity if there is none.</summary>
    public static double Of(LotPlan plan, Workers workers)
    {
        if (plan.Means.Network.HasRandomTerms || plan.Items.Length == 0)
        {
            return double.NegativeInfinity;
        }

        var bound = new LotBound(plan, workers);
        ExpectedPlan limited = plan.Means.Plan;
        double best = bound.From(limited, limited, 1, workers);

        // Rents that rise make stock look cheap to hold, and lots with it. Lower ones give up less than that gains.
        if (
            plan.Items.Any(item => item.PaysRent)
            && ExpectedFlowProgram.Unlimited(plan.Means.Network, workers) is ExpectedPlan unlimited
        )
        {
            double free = bound.From(limited, unlimited, 0, workers);
            best = Math.Max(Math.Max(best, free), bound.From(limited, unlimited, free > best ? 0.25 : 0.7, workers));
        }

        return best;
    }

    private static double WeightOf(EchelonStock item) => item.Demand * item.Holding;

    /// <summary>Raises some charges together, each until one of its flows has no reduced cost left.</summary>
    private static void ShareOut(IEnumerable<Charge> some, double[] left)
    {
        Charge[] open = [.. some.Where(charge => charge.Flows.Length > 0)];
        double[] claims = new double[left.Length];
        for (int round = 0; round < Rounds; round++)
        {
            open = Array.FindAll(open, charge =>
                Array.TrueForAll(charge.Flows, flow => left[flow.Index] > 1e-4 * charge.Rate * flow.Weight)
            );
            Array.Clear(claims);
            Array.ForEach(open, charge => Array.ForEach(charge.Flows, flow => claims[flow.Index] += charge.Pace * flow.Weight));
            double[] rises = Array.ConvertAll(open, charge =>
                charge.Pace * charge.Flows.Min(flow => left[flow.Index] / claims[flow.Index])
            );
            foreach ((Charge charge, double rise) in open.Zip(rises))
            {
                charge.Rate += rise;
                Array.ForEach(charge.Flows, flow => left[flow.Index] = Math.Max(0, left[flow.Index] - (rise * flow.Weight)));
            }
        }
    }

    /// <summary>Those whose set-up serves several items. Between its own members, such an echelon cannot be helped out.</summary>
    private IEnumerable<Echelon> PooledEchelons()
    {
        IEnumerable<int> flows =
            from stage in plan.Stages.Index()
            from lot in stage.Item.JointLots
            where lot is { Columns.Length: 1, Orders.Length: > 1 }
            select network.FlowOf(stage.Index, lot.Columns[0]);
        IEnumerable<int> points = flows.Select(flow => network.PointOf(plan.Lots.OutputOf(flow))).Distinct();
        return points
            .Where(point => plan.ItemAt(point) is null)
            .Select(plan.Means.Routes.EchelonAt)
            .Where(echelon => !echelon.UsesOrders);
    }

    /// <summary>What holds for each of two plans holds for a mix of them.</summary>
    private double From(ExpectedPlan first, ExpectedPlan second, double share, Workers workers)
    {
        double Mix(double one, double other) => (share * one) + ((1 - share) * other);
        double[] left =
        [
            .. first.ReducedCosts().Zip(second.ReducedCosts(), (one, other) => Mix(Math.Max(0, one), Math.Max(0, other))),
        ];
        network.Flows.Index().Where(flow => flow.Item.Square > 0).ToList().ForEach(flow => left[flow.Index] = 0);
        ShareAll(left);
        int cells = Math.Clamp(60_000 / Math.Max(1, items.Length), 400, 8 * plan.Cells);
        double[] least = workers.Map(items, own =>
            new ItemBound(own, plan, Array.ConvertAll(own.Orders, order => TermsOf(own.Item, order, left)), cells).Solve()
        );
        return Mix(first.Bound, second.Bound) + least.Sum(cost => Math.Max(0, cost)) + others.Sum(LeastWithoutLots);
    }

    /// <summary>Holding goes to the lots first. Shortages are then shared in the same proportions.</summary>
    private void ShareAll(double[] left)
    {
        Charge[] Surpluses(ItemFlows own) => Array.ConvertAll(own.Covers, cover => cover.Surplus);
        IEnumerable<Charge> Moves(ItemFlows own) =>
            items.Contains(own) ? own.Moves.SelectMany(move => new[] { move.Help, move.Leak }) : [];
        Charge[] Rest(ItemFlows own) => [.. own.Covers.Select(cover => cover.Shortage), .. Moves(own)];
        ItemFlows[] all = [.. items, .. others];
        all.SelectMany(own => Surpluses(own).Concat(Rest(own))).ToList().ForEach(charge => charge.Rate = 0);
        ShareOut(items.SelectMany(Surpluses), left);
        ShareOut(others.SelectMany(Surpluses), left);
        foreach (ItemFlows own in all)
        {
            double pace =
                Surpluses(own).Select(charge => charge.Rate).Order().ElementAt(own.Covers.Length / 2) + (1e-3 * own.Item.Holding);
            Array.ForEach(Rest(own), charge => charge.Pace = pace);
        }

        ShareOut(all.SelectMany(Rest), left);
    }

    private double LeastWithoutLots(ItemFlows own)
    {
        double LeastAt(Cover cover, int end)
        {
            if (cover.Window is null || end < own.Item.Lead)
            {
                return 0;
            }

            LossFunction loss = cover.Window.SampledLossAfter(end - own.Item.Lead);
            return Math.Max(
                0,
                loss.LeastCost(cover.Surplus.Rate, cover.Surplus.Rate + cover.Shortage.Rate) - (cover.Surplus.Rate * loss.Mean)
            );
        }

        return own.Covers.Select(LeastAt).Sum();
    }

    private IEnumerable<Lot> LotsOf(SparseEntry[] order) => order.SelectMany(flow => plan.Lots.Of(flow.Index)).Distinct();

    private OrderTerms? TermsOf(EchelonStock item, SparseEntry[] order, double[] left)
    {
        if (order.Length == 0)
        {
            return null;
        }

        double setup = LotsOf(order).Sum(lot => lot.Rule.SetupCost * WeightOf(item) / weights[lot]);
        LotRule rule = plan.Lots.RuleWithTwins(order[0].Index) with { SetupCost = setup };
        return new OrderTerms(rule, order.Sum(flow => flow.Weight * left[flow.Index]));
    }
}

internal sealed record OrderTerms(LotRule Rule, double UnitCost);

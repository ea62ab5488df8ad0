using Stockroute.Cases;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Rules;

/// <summary>
/// Sizes one item's lots by dynamic programming on its position. An item that does not stand alone is centred on the plan, which
/// knows what it shares.
/// </summary>
internal sealed class ItemProgram
{
    /// <summary>Of its holding cost, that an item feels however much its inputs cost to keep.</summary>
    private const double LeastEchelonShare = 0.3;

    /// <summary>In holding costs, for a unit that the plan would have built ahead by now.</summary>
    private const double Urge = 2.5;

    private readonly Item item;
    private readonly LotPlan plan;
    private readonly PolicyParameters parameters;
    private readonly FlowNetwork network;
    private readonly Grid grid;

    /// <summary>For a unit that breaks a hard constraint: far more than any way around it.</summary>
    private readonly double forbidden;

    public ItemProgram(Item item, LotPlan plan, PolicyParameters parameters)
    {
        this.item = item;
        this.plan = plan;
        this.parameters = parameters;
        network = plan.Means.Network;
        double batch = item.Batch * Math.Max(1, Math.Sqrt(parameters.Batching));
        double largest = item.Demands.Max(demands => demands.Max());
        double season = item.Demands.Sum(demands => Math.Max(0, demands.Max()));
        double highest = Enumerable.Range(0, network.Periods).Max(TopOf);
        double least = item.Periods.Max(period => period.Rule.Least);
        bool isOwed = Array.Exists(item.Periods, period => period.Shortage.IsOwed);
        double multiple = item.Periods.First(period => period.Order >= 0).Rule.Multiple;
        double span = Math.Min(season, (2.5 * batch) + (2 * largest)) + (1.1 * least);
        grid = Grid.Over(-largest - (isOwed ? largest + batch : 0), highest + span, plan.Cells, multiple);
        forbidden =
            200
            * (
                (item.Holding * (1 + (batch / item.Demand)))
                + item.Periods.Max(period => Math.Max(Math.Abs(period.Premium), period.Holding))
            );
    }

    /// <summary>By period and node; null where no order is sized.</summary>
    public PositionCurve[]?[] Solve()
    {
        var curves = new PositionCurve[]?[network.Periods];
        LatticeLayer[] layers = network.Model.Lattice.Layers;
        double[][]? later = null;
        for (int period = Array.FindLastIndex(item.Periods, own => own.Order >= 0); period >= 0; period--)
        {
            double[][] values = new double[layers[period].Nodes][];
            curves[period] = new PositionCurve[values.Length];
            for (int node = 0; node < values.Length; node++)
            {
                DemandDistribution? lasting = DemandWhileFresh(period, node);
                double[] waste = WasteOf(period, lasting);
                double[] costs = PeriodCosts(period, node);
                for (int cell = 0; cell < costs.Length; cell++)
                {
                    costs[cell] += waste[cell] + (item.Periods[period].Premium * grid[cell]);
                }

                if (later is not null)
                {
                    AddFuture(costs, period, node, later, lasting?.Atoms[^1].Value ?? double.PositiveInfinity);
                }

                curves[period]![node] = new PositionCurve(grid, costs);
                values[node] = BeforeOrdering(costs, waste, item.Periods[period]);
            }

            later = values;
        }

        return curves;
    }

    /// <summary>The same for the rule: below its level, an item is ordered up to that and an economic quantity more.</summary>
    public PositionCurve[]?[] OfSafetyStockRule() =>
        [
            .. item.Periods.Select(
                (own, period) =>
                    own.Order < 0
                        ? null
                        : Enumerable
                            .Range(0, network.Model.Lattice.Layers[period].Nodes)
                            .Select(node => RuleCurve(period, node))
                            .ToArray()
            ),
        ];

    private PositionCurve RuleCurve(int period, int node)
    {
        double left = Enumerable
            .Range(0, network.Periods)
            .Skip(period + item.Lead + item.Echelon.Depth + 1)
            .Sum(later => item.Demands[later].Average());

        // No planner orders more than can be used before it expires.
        double life = network.Model.Case.ShelfLife[network.SiteOf(item.Echelon.Root), network.ProductOf(item.Echelon.Root)];
        double batch = Math.Min(item.EconomicQuantity, life * item.Demand);
        double quantity = Math.Clamp(left, 0, Math.Max(0, batch - item.Demand));
        double level = LevelOf(period, node) - SurplusIn(period);
        double setup = item.Periods[period].Rule.SetupCost;
        double slope = quantity > 0 ? 0.99 * setup / quantity : 0;
        double shortage = slope + double.MinNumber(item.Periods[period].Shortage.Cost, forbidden);
        double CostAt(int cell) =>
            (shortage * Math.Max(0, level - grid[cell]))
            + (slope * Math.Clamp(level + quantity - grid[cell], 0, quantity))
            + (HoldingIn(item.Periods[period]) * Math.Max(0, grid[cell] - level - quantity));
        return new PositionCurve(grid, [.. Enumerable.Range(0, grid.Count).Select(CostAt)]);
    }

    /// <summary>
    /// What the plan holds beyond need without wanting to. The rule must not put its safety stock on top of that.
    /// </summary>
    private double SurplusIn(int period)
    {
        Window? window = plan.WindowOf(item.Echelon, period + item.Lead);
        double demand = window is not null && period < window.Last ? window.MeanLossAfter(period).Mean : 0;
        double byRule = LevelAt(period, own => own.MinStock) + LevelAt(period, own => own.SafetyStock);
        return item.Periods[period].IsOrdered ? 0 : Math.Max(0, item.Periods[period].Planned - demand - byRule);
    }

    private double HoldingIn(ItemPeriod own)
    {
        double holding = item.IsAlone ? own.Holding : Math.Max(own.Holding, item.Holding);
        return Math.Max(holding - own.UpstreamHolding, Math.Min(holding, LeastEchelonShare * item.Holding));
    }

    private double TopOf(int period)
    {
        IEnumerable<int> nodes = Enumerable.Range(0, network.Model.Lattice.Layers[period].Nodes);
        double covered = nodes.Max(node =>
            DemandOf(period, node, item.Lead).Atoms[^1].Value + Math.Max(0, ShiftOf(period, node))
        );
        return Math.Max(
            covered + LevelAt(period, own => own.SafetyStock),
            item.Periods[period].Order < 0 ? 0 : nodes.Max(node => LevelOf(period, node))
        );
    }

    /// <summary>
    /// From the end of a period until an order that takes this long has reached all members, with any min_stock.
    /// </summary>
    private DemandDistribution DemandOf(int period, int node, int lead)
    {
        bool isHard = double.IsInfinity(item.Periods[period].Shortage.Cost);
        return plan.WindowOf(item.Echelon, period + lead) is Window window && period >= window.First && period < window.Last
            ? window.DemandAfter(period, node, asDrawn: isHard)
            : DemandDistribution.Of([new Atom(LevelAt(period, own => own.MinStock), 1)]);
    }

    private double ShiftOf(int period, int node) =>
        plan.WindowOf(item.Echelon, period + item.Lead) is Window window && period >= window.First && period < window.Last
            ? parameters.ShiftOf(window, period, window.LossAfter(period, node).Deviation)
            : plan.CoverOf(item.Echelon, period, parameters);

    private double LevelOf(int period, int node)
    {
        Window? window = plan.WindowOf(item.Echelon, period + item.Lead);
        double ofNode =
            window is not null && period < window.Last
                ? window.LossAfter(period, node).Mean - window.MeanLossAfter(period).Mean
                : 0;
        return item.Periods[period].Planned + ofNode + ShiftOf(period, node);
    }

    private int ArrivalAt(int period, EchelonMember member) => Math.Min(network.Periods - 1, period + item.Lead + member.Delay);

    /// <summary>The sum of a level over the members that keep stock, when an order of this period would reach them.</summary>
    private double LevelAt(int period, Func<Period, ByProduct<double>> table) =>
        item.Stocked.Sum(member =>
            member.Amount
            * table(network.Model.Case.Periods[ArrivalAt(period, member)])[
                network.SiteOf(member.Point),
                network.ProductOf(member.Point)
            ]
        );

    /// <summary>Of the stock and the shortage in the period that an order reaches.</summary>
    private double[] PeriodCosts(int period, int node)
    {
        double[] costs = StockCosts(period, node, item.IsAlone ? ShiftOf(period, node) : 0);
        if (!item.IsAlone && item.Periods[period].Order >= 0)
        {
            int best = Array.IndexOf(costs, costs.Min());
            double level = LevelOf(period, node);
            double ahead = item.PaysRent ? item.Periods[period].Planned - item.Periods[period].SafeLevel : 0;
            costs = best > 0 ? StockCosts(period, node, level - ahead - grid[best]) : costs;

            // Falling behind with what is built ahead is no shortage yet.
            double urge = Urge * HoldingIn(item.Periods[period]) * Math.Min(1, ahead / item.Demand);
            for (int cell = 0; cell < costs.Length; cell++)
            {
                costs[cell] += urge * Math.Max(0, level - grid[cell]);
            }
        }

        if (item.Stocked is [EchelonMember only])
        {
            AddOverflow(costs, period, node, only);
        }

        return costs;
    }

    private double[] StockCosts(int period, int node, double shift)
    {
        ItemPeriod own = item.Periods[period];
        DemandDistribution demand = DemandOf(period, node, item.Lead);
        double[] shortages = grid.Shortages(demand.Atoms, shift);

        // A sale is lost only once, so what was short a period earlier does not count again.
        bool isLost = !own.Shortage.IsOwed && double.IsFinite(own.Shortage.Cost) && item.Lead + item.Echelon.Depth > 1;
        double[]? earlier = isLost ? grid.Shortages(DemandOf(period, node, item.Lead - 1).Atoms, shift) : null;
        double shortageCost =
            double.IsNaN(own.Shortage.Cost) ? 0
            : double.IsFinite(own.Shortage.Cost) ? own.Shortage.Cost
            : forbidden;
        shortageCost = plan.HasTarget(item)
            ? Math.Max(shortageCost, 2 * item.Holding * (1 + (item.Batch / item.Demand)))
            : shortageCost;
        double minimum = LevelAt(period, stock => stock.MinStock);
        double safety = Math.Max(0, LevelAt(period, stock => stock.SafetyStock) - minimum);
        double[]? belowSafety = safety > 0 ? grid.Shortages(demand.Atoms, shift + safety) : null;
        double safetyCost =
            safety > 0
                ? item.Stocked.Max(member => plan.Goals.SafetyCost(ArrivalAt(period, member), member.Point) / member.Amount)
                : 0;
        double holding = HoldingIn(own);
        double[] costs = new double[grid.Count];
        for (int cell = 0; cell < costs.Length; cell++)
        {
            double left = grid[cell] - shift - demand.Mean + shortages[cell];
            costs[cell] =
                (holding * left)
                + (shortageCost * (shortages[cell] - (earlier?[cell] ?? 0)))
                + (safetyCost * (belowSafety?[cell] ?? 0));
        }

        return costs;
    }

    private void AddOverflow(double[] costs, int period, int node, EchelonMember member)
    {
        int arrival = ArrivalAt(period, member);
        int stock = plan.Costs.FlowAt(arrival, member.Point, ActivityKind.Stock);
        double room = (stock < 0 ? 0 : member.Amount * plan.Lots.MostOf(stock)) - LevelAt(period, own => own.MinStock);
        if (double.IsFinite(room))
        {
            DemandDistribution demand = DemandOf(period, node, item.Lead);
            double waste = Math.Min(forbidden, plan.Costs.WasteAt(arrival, member.Point, ActivityKind.Dispose) / member.Amount);
            double[] shortages = grid.Shortages(demand.Atoms, room);
            for (int cell = 0; cell < costs.Length; cell++)
            {
                costs[cell] += waste * Math.Max(0, grid[cell] - room - demand.Mean + shortages[cell]);
            }
        }
    }

    /// <summary>Until an order of this period expires; null if it outlasts the case.</summary>
    private DemandDistribution? DemandWhileFresh(int period, int node)
    {
        EchelonMember first = item.Stocked[0];
        double last =
            ArrivalAt(period, first) + network.Model.Case.ShelfLife[network.SiteOf(first.Point), network.ProductOf(first.Point)];
        if (item.Stocked.Length > 1 || last >= network.Periods)
        {
            return null;
        }

        LatticeLayer[] layers = network.Model.Lattice.Layers;
        DemandDistribution[] later = [.. Enumerable.Repeat(DemandDistribution.None, layers[(int)last].Nodes)];
        for (int next = (int)last; next > period; next--)
        {
            later = Array.ConvertAll(layers[next].Probabilities, row =>
                DemandDistribution.Of(row, item.Demands[next], layers[next].NodeOf, later)
            );
        }

        return later[node];
    }

    /// <summary>The cost of all that would expire from a position. An order pays for what it adds to that.</summary>
    private double[] WasteOf(int period, DemandDistribution? lasting)
    {
        if (lasting is null)
        {
            return new double[grid.Count];
        }

        EchelonMember member = item.Stocked[0];
        double cost = Math.Min(
            forbidden,
            plan.Costs.WasteAt(ArrivalAt(period, member), member.Point, ActivityKind.Expire) / member.Amount
        );
        double[] shortages = grid.Shortages(lasting.Atoms, 0);
        return [.. shortages.Select((shortage, cell) => cost * (grid[cell] - lasting.Mean + shortage))];
    }

    private void AddFuture(double[] costs, int period, int node, double[][] later, double usable)
    {
        LatticeLayer layer = network.Model.Lattice.Layers[period + 1];
        ItemPeriod own = item.Periods[period];

        // Where sales are lost, the position cannot fall below what must be kept.
        double floor = own.Shortage.IsOwed ? double.NegativeInfinity : LevelAt(period, stock => stock.MinStock);
        double nextFloor = item.Lead + item.Echelon.Depth > 0 ? floor : double.NegativeInfinity;
        foreach ((int outcome, double probability) in layer.Probabilities[node].Index().Where(outcome => outcome.Item > 0))
        {
            double[] values = later[layer.NodeOf[outcome]];
            double demand = item.Demands[period + 1][outcome];
            for (int cell = 0; cell < costs.Length; cell++)
            {
                double next = double.MaxNative(double.MaxNative(double.MinNative(grid[cell], usable), floor) - demand, nextFloor);
                costs[cell] += probability * grid.Interpolate(values, next);
            }
        }
    }

    private double[] BeforeOrdering(double[] costs, double[] waste, ItemPeriod own)
    {
        int stride = Math.Max(1, (int)Math.Round(own.Rule.Multiple / grid.Step));
        int least = stride * (int)Math.Clamp(Math.Ceiling((own.Rule.Least / grid.Step / stride) - 1e-6), 1, grid.Count);
        double[] ordered = Grid.LeastAhead(costs, least, (int)Math.Min(grid.Count, (own.Most / grid.Step) + 1e-6), stride);
        double setup = own.Order < 0 ? double.PositiveInfinity : parameters.Batching * own.Rule.SetupCost;
        return
        [
            .. costs.Select((cost, cell) => Math.Min(cost, setup + ordered[cell]) - waste[cell] - (own.Premium * grid[cell])),
        ];
    }
}

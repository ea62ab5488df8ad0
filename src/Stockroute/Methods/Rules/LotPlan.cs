using System.Collections.Concurrent;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Rules;

/// <summary>A plan's orders and items. Policies that differ in their parameters share it.</summary>
internal sealed class LotPlan
{
    private readonly Dictionary<WindowKey, Window> windows;
    private readonly Dictionary<int, Item> byRoot;
    private readonly HashSet<int> targeted;
    private readonly ConcurrentDictionary<Echelon, double> cycleStocks = new(ReferenceEqualityComparer.Instance);

    public LotPlan(MeanPlan means, ExpectedPlan plan, RuleGoals goals, Workers workers)
    {
        Means = means;
        Goals = goals;
        FlowNetwork network = means.Network;
        windows = means
            .Windows.Where(window => window.Echelon.Root >= 0)
            .ToDictionary(window => new WindowKey(window.Echelon.Root, window.End));
        targeted =
        [
            .. network.Model.Targets.Select(target => network.Model.Case.PointOf(target.Market.Site, target.Market.Product)),
        ];
        Lots = new FlowLots(network);
        Costs = new ItemCosts(means, plan);
        OrderFinder[] stages = workers.Map([.. Enumerable.Range(0, network.Periods)], period => new OrderFinder(
            means,
            Lots,
            Costs,
            period,
            WindowOf
        ));
        Stages = Array.ConvertAll(stages, stage => stage.Orders);
        double[][] planned = PlannedLevels(plan);
        int[] roots =
        [
            .. stages
                .SelectMany(stage => stage.Sources.Where((_, order) => stage.Orders.Orders[order].Position.Length > 0))
                .Select(source => source.Point)
                .Distinct(),
        ];
        Items = workers.Map(roots, root =>
        {
            Echelon echelon = means.Routes.EchelonAt(root);
            LossFunction? DemandAfter(int period) =>
                WindowOf(echelon, period + echelon.Leads[0]) is Window window && period < window.Last
                    ? window.MeanLossAfter(period)
                    : null;
            return new Item(means, Costs, echelon, stages, planned, DemandAfter);
        });
        byRoot = Items.ToDictionary(item => item.Echelon.Root);
        double outcomes = network.Model.Lattice.Layers.Sum(layer => (double)layer.Outcomes * layer.Probabilities.Length);
        Cells = (int)Math.Clamp(1.2e7 / (Math.Max(1, Items.Length) * outcomes), 160, 1500);
    }

    /// <summary>By item and period; null for an item that goes by its position alone.</summary>
    public AgeTable[]?[] AgeTables => field ??= Array.ConvertAll(Items, item => PerishableProgram.Solve(item, this));

    public MeanPlan Means { get; }

    public RuleGoals Goals { get; }

    public FlowLots Lots { get; }

    public ItemCosts Costs { get; }

    public StageOrders[] Stages { get; }

    public Item[] Items { get; }

    /// <summary>About how many an item's grid has.</summary>
    public int Cells { get; }

    public Window? WindowOf(Echelon echelon, int end) => windows.GetValueOrDefault(new WindowKey(echelon.Root, end));

    public Item? ItemAt(int point) => byRoot.GetValueOrDefault(point);

    public bool HasTarget(Item item) => targeted.Count > 0 && item.Echelon.Members.Any(member => targeted.Contains(member.Point));

    /// <summary>What an echelon holds on top of its level because points after its root are ordered in lots.</summary>
    public double CoverOf(Echelon echelon, int period, PolicyParameters parameters)
    {
        double stock = cycleStocks.GetOrAdd(echelon, CycleStockAfter);
        double demandLeft =
            Math.Max(0, Means.Network.Periods - 1 - period - echelon.Leads[0] - echelon.Depth) * Costs.DemandOf(echelon);
        return stock == 0 ? 0 : Math.Min(parameters.LotCover * stock, 0.5 * demandLeft);
    }

    /// <summary>By period and order; null for an order that only follows the relaxation.</summary>
    public OrderValues?[][] Values(PolicyParameters parameters, bool isPlainRule, Workers workers)
    {
        PositionCurve[]?[][] byItem = workers.Map(Items, item =>
            new ItemProgram(item, this, parameters) is var program && isPlainRule ? program.OfSafetyStockRule() : program.Solve()
        );
        OrderValues?[][] values = Array.ConvertAll(Stages, stage => new OrderValues?[stage.Orders.Length]);
        foreach ((int index, Item item) in Items.Index())
        {
            foreach ((int period, ItemPeriod sized) in item.Periods.Index().Where(period => period.Item.Order >= 0))
            {
                AgeTable? ages = isPlainRule ? null : AgeTables[index]?[period];
                values[period][sized.Order] = new OrderValues(
                    ages is null ? byItem[index][period]! : [],
                    ages,
                    ages is null ? 0 : sized.Premium
                );
            }
        }

        return values;
    }

    /// <summary>By period and column.</summary>
    private static double[][] PlannedLevels(ExpectedPlan plan)
    {
        PeriodModel[] periods = plan.Network.Model.Periods;
        double[][] levels = Array.ConvertAll(periods, period => new double[period.Structure.Columns]);
        foreach ((int index, Flow flow) in plan.Network.Flows.Index())
        {
            levels[flow.Period][flow.Column] = plan.Levels[index];
        }

        foreach ((int period, double[] states) in plan.States().Index())
        {
            states
                .Index()
                .ToList()
                .ForEach(state => levels[period][periods[period].Structure.Outgoing[state.Index]] = state.Item);
        }

        return levels;
    }

    private double CycleStockAfter(Echelon echelon)
    {
        double CycleStockOf(Item item) =>
            0.5 * Math.Max(item.Batch - item.Demand, item.Periods.Max(period => period.Rule.Multiple));
        IEnumerable<EchelonMember> later = echelon.Members.Where(member =>
            member.Point != echelon.Root && byRoot.ContainsKey(member.Point)
        );
        return later.Sum(member => member.Amount * CycleStockOf(byRoot[member.Point]));
    }

    private readonly record struct WindowKey(int Root, int End);
}

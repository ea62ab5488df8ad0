using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;

namespace Stockroute.Model;

/// <summary>
/// Keeps a decision out of dead ends by appending costless copies of the next periods at their worst. Scarcity has the
/// highest needs and lets goods vanish; a glut has the lowest sales and no needs. Both have the lowest capacities.
/// </summary>
/// <param name="model">The case.</param>
/// <param name="unused">By period and closing state: those that the policy keeps at 0, which need no guard.</param>
internal sealed class FeasibilityLookahead(CaseModel model, bool[][]? unused = null)
{
    private const double Unlimited = double.PositiveInfinity;

    private readonly Lazy<Worst>[] worst =
    [
        .. model.Periods.Select((_, period) => new Lazy<Worst>(() => FindWorst(model, period))),
    ];
    private readonly ConcurrentDictionary<int, bool> unhindered = new();

    /// <summary>Null if the next periods are feasible whatever is decided now.</summary>
    public DecisionProblem? Guard(int period, DecisionProblem real, bool toTheEnd)
    {
        int ArrivalOf(Position position) =>
            position.Kind == PositionKind.Expiring
                ? period
                : position.Due + (position.Kind == PositionKind.Order ? LongestLane(position.Site) : 0);
        int lastArrival = model.Periods[period].Closing.Select(ArrivalOf).DefaultIfEmpty(period).Max();
        int last = Math.Min(model.Periods.Length - 1, toTheEnd && lastArrival > period ? int.MaxValue : lastArrival);
        int[] ahead = [.. Enumerable.Range(period + 1, last - period)];
        var wider = new WiderProblem(real);
        foreach (bool isGlut in new[] { false, true })
        {
            if (ahead.Any(later => isGlut ? MayOverflow(later) : MayRunShort(later)))
            {
                int[] state = real.Structure.Outgoing;
                Array.ForEach(ahead, later => state = Append(wider, later, state, isGlut, isLast: later == last));
            }
            else if (!isGlut && ahead.Length > 0 && CountsOnLanes(period + 1))
            {
                Append(wider, period + 1, real.Structure.Outgoing, isGlut, isLast: true);
            }
        }

        return wider.IsWider ? wider.Build() : null;
    }

    private static Worst FindWorst(CaseModel model, int index)
    {
        PeriodModel period = model.Periods[index];
        var found = new Worst(new StageData(period.Structure));
        var data = new StageData(period.Structure);
        period.Write(model.Timeline.ConditionsOf(index, 0), found.Data);
        for (int outcome = 1; outcome < model.Lattice.Layers[index].Outcomes; outcome++)
        {
            period.Write(model.Timeline.ConditionsOf(index, outcome), data);
            Tighten(found.Data.Lower, data.Lower, upwards: true);
            Tighten(found.Data.Upper, data.Upper, upwards: false);
            Tighten(found.Data.RowUpper, data.RowUpper, upwards: false);
            Tighten(found.Data.Coefficient, data.Coefficient, upwards: true);
        }

        return found;
    }

    private static void Tighten(Span<double> known, Span<double> other, bool upwards)
    {
        for (int i = 0; i < known.Length; i++)
        {
            known[i] = upwards ? double.MaxNative(known[i], other[i]) : double.MinNative(known[i], other[i]);
        }
    }

    private static bool MustSell(Activity sales, Conditions conditions) =>
        FixedDemand.At(conditions, sales.Place, sales.Product).Unserved == Unserved.Forbidden
        || conditions.MinFill[sales.Place, sales.Product] > 0;

    private int LongestLane(int site) =>
        model.Case.Lanes.Where(lane => lane.To == site).Select(lane => lane.LeadTime).DefaultIfEmpty().Max();

    /// <summary>Whether commitments may take goods that only the period's own shipments will bring.</summary>
    private bool CountsOnLanes(int index) =>
        model
            .Periods[index]
            .Structure.Incoming.Any(column => model.Periods[index].DrawnPositions.GetValueOrDefault(column).Lower == -Unlimited);

    private bool MayRunShort(int index)
    {
        PeriodModel period = model.Periods[index];
        Conditions[] scenarios = [.. model.Case.Periods[index].Scenarios.Select(scenario => scenario.Draws[0])];
        bool IsNeed(Activity activity) =>
            activity.Kind == ActivityKind.SellFixed && scenarios.Any(conditions => MustSell(activity, conditions));
        bool IsAtRisk(Position position) => position.Kind == PositionKind.Order && !CanAlwaysBeSent(index, position);
        return period.Activities.Any(activity => IsNeed(activity) || activity.Kind == ActivityKind.AboveMinimum)
            || period.Opening.Any(IsAtRisk);
    }

    /// <summary>Either it may fall short, or every lane and plant is open without limit.</summary>
    private bool CanAlwaysBeSent(int index, Position order) =>
        !double.IsNaN(PeriodModel.ShortfallCost(model.Case, index, order.Site, order.Product))
        || unhindered.GetOrAdd(index, IsUnhindered);

    private bool IsUnhindered(int index)
    {
        PeriodModel period = model.Periods[index];
        IReadOnlyList<Scenario> scenarios = model.Case.Periods[index].Scenarios;
        static bool LimitsSupply(PeriodConstraint row) =>
            row.Kind is ConstraintKind.LaneCapacity or ConstraintKind.ProductionCapacity;
        bool IsUnlimited(Activity activity) =>
            scenarios.All(scenario => period.TermsOf(activity, scenario.Draws[0]).Upper == Unlimited);
        return model.Case.Recipes.Count == 0
            && model.Case.Commitments is null
            && !period.Constraints.Any(LimitsSupply)
            && period.Closing.All(position => position.Due == index + 1)
            && model.Case.Lanes.All(lane => lane.LeadTime == 0)
            && period.Activities.Where(activity => activity.Kind is ActivityKind.Make or ActivityKind.Ship).All(IsUnlimited);
    }

    private bool MayOverflow(int index)
    {
        Period period = model.Case.Periods[index];
        IEnumerable<Position> used = model.Periods[index].Opening.Where((_, state) => unused?[index - 1][state] != true);
        return used.Any(position =>
            position.Kind is PositionKind.Goods or PositionKind.Order && !TakesAnyAmount(position.Site, position.Product)
        );

        bool TakesAnyAmount(int site, int product) =>
            !double.IsNaN(period.DisposalCost[site, product]) || KeepsAnyAmount(site, product);

        bool KeepsAnyAmount(int site, int product) =>
            period.CanStock[site, product]
            && period.StockCapacity[site, product] == Unlimited
            && period.StorageCapacity[site] == Unlimited;
    }

    /// <summary>Returns the copy's outgoing columns; -1 stands for one that is always 0.</summary>
    private int[] Append(WiderProblem wider, int index, int[] state, bool isGlut, bool isLast)
    {
        PeriodModel period = model.Periods[index];
        Structure structure = period.Structure;
        StageData data = worst[index].Value.Data;
        int[] columns = new int[structure.Columns];
        for (int column = 0; column < columns.Length; column++)
        {
            ActivityKind kind = period.Activities[column].Kind;
            double need = isGlut ? Math.Min(0, data.Lower[column]) : data.Lower[column];
            bool isIdle = kind switch
            {
                ActivityKind.Opening or ActivityKind.Lose or ActivityKind.Backlog => true,
                ActivityKind.Closing => isLast,
                ActivityKind.Order => isLast || isGlut,
                ActivityKind.Stock => isLast && !isGlut && !HasMinimum(period.Activities[column]),
                ActivityKind.AboveMinimum => isGlut,
                ActivityKind.Expire => !isGlut
                    || model.Case.ShelfLife[period.Activities[column].Place, period.Activities[column].Product] > 0,
                > ActivityKind.AboveMinimum => true,
                ActivityKind.SellPriced or ActivityKind.SellAtMaxPrice or ActivityKind.SellFixed or ActivityKind.Dispose =>
                    !isGlut && need == 0,
                _ => data.Upper[column] == 0,
            };
            bool isLimitedByDemand = kind == ActivityKind.SellFixed && double.IsInfinity(data.Upper[column]);
            double most = isLimitedByDemand ? LeastQuantity(index, period.Activities[column]) : data.Upper[column];
            columns[column] = isIdle ? -1 : wider.AddColumn(need, need > 0 ? need : most);
        }

        for (int i = 0; i < state.Length; i++)
        {
            columns[structure.Incoming[i]] = state[i];
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            ConstraintKind kind = period.Constraints[row].Kind;
            bool isEquation =
                kind is ConstraintKind.Delivery or ConstraintKind.Carry or ConstraintKind.MinStock
                || (kind == ConstraintKind.Balance && isGlut);
            bool isLeftOut = period.Constraints[row].IsStockRule && (isGlut || kind != ConstraintKind.MinStock);
            if (!isLeftOut && kind != ConstraintKind.Demand && !(kind == ConstraintKind.Carry && isLast))
            {
                wider.AddRow(data, row, columns, isEquation, period.MayBeOverdrawn(row));
            }
        }

        return Array.ConvertAll(structure.Outgoing, column => columns[column]);

        bool HasMinimum(Activity stock) => model.Case.Periods[index].MinStock[stock.Place, stock.Product] > 0;
    }

    private double LeastQuantity(int index, Activity sales)
    {
        IEnumerable<Conditions> draws = model.Case.Periods[index].Scenarios.SelectMany(scenario => scenario.Draws);
        return draws.Min(conditions => FixedDemand.At(conditions, sales.Place, sales.Product).Quantity);
    }

    private sealed record Worst(StageData Data);
}

using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Problems;

namespace Stockroute.Analysis;

/// <summary>The capacities of one period, and how much of each a policy uses.</summary>
internal sealed class PeriodCapacities
{
    /// <summary>Use within this share of a capacity is all of it.</summary>
    private const double Full = 1e-6;

    private readonly Case @case;
    private readonly PeriodModel period;
    private readonly int index;

    public PeriodCapacities(CaseModel model, int index)
    {
        @case = model.Case;
        period = model.Periods[index];
        this.index = index;
        Conditions[] scenarios = [.. @case.Periods[index].Scenarios.Select(scenario => scenario.Draws[0])];
        IEnumerable<Slot> rows = period
            .Constraints.Index()
            .Where(row => row.Item.IsCapacity)
            .Select(row => new Slot(DataField.RowUpper, row.Index));
        IEnumerable<Slot> columns = period
            .Activities.Index()
            .Where(column => column.Item.Kind is ActivityKind.Make or ActivityKind.Stock or ActivityKind.Order)
            .Select(column => new Slot(DataField.Upper, column.Index));
        Slots = [.. rows.Concat(columns).Where(slot => scenarios.Any(conditions => double.IsFinite(LimitOf(slot, conditions))))];
    }

    public Slot[] Slots { get; }

    /// <summary>Infinite where there is no limit, and where production is not possible at all.</summary>
    public double LimitOf(Slot slot, Conditions conditions)
    {
        if (slot.Field == DataField.RowUpper)
        {
            return period.LimitOf(period.Constraints[slot.Index], conditions);
        }

        Activity activity = period.Activities[slot.Index];
        bool isClosed = activity.Kind == ActivityKind.Make && !conditions.CanProduce[activity.Place, activity.Product];
        return isClosed ? double.PositiveInfinity : period.TermsOf(activity, conditions).Upper;
    }

    /// <summary>The worths are by slot.</summary>
    public IEnumerable<CapacityRow> Describe(List<WeightedDecision> decisions, double[]? worths) =>
        Slots.Select((slot, position) => Describe(slot, decisions, worths?[position]));

    /// <summary>The columns that are at their own limit, or draw on a capacity that is full.</summary>
    public IEnumerable<int> LimitedColumns(WeightedDecision decision)
    {
        Structure structure = period.Structure;
        IEnumerable<int> ColumnsOf(Slot slot) =>
            slot.Field == DataField.Upper
                ? [slot.Index]
                : structure.EntriesOf(slot.Index).Select(entry => structure.EntryColumn[entry]);
        return Slots.Where(slot => IsFull(UseOf(slot, decision), LimitOf(slot, decision.Conditions))).SelectMany(ColumnsOf);
    }

    private static bool IsFull(double use, double limit) => use >= (1 - Full) * limit;

    private CapacityRow Describe(Slot slot, List<WeightedDecision> decisions, double? worth)
    {
        double total = 0;
        double limited = 0;
        double capacity = 0;
        double use = 0;
        double full = 0;
        foreach (WeightedDecision decision in decisions)
        {
            double limit = LimitOf(slot, decision.Conditions);
            double used = UseOf(slot, decision);
            total += decision.Weight;
            use += decision.Weight * used;
            limited += double.IsFinite(limit) ? decision.Weight : 0;
            capacity += double.IsFinite(limit) ? decision.Weight * limit : 0;
            full += IsFull(used, limit) ? decision.Weight : 0;
        }

        Subject subject = SubjectOf(slot);
        return new CapacityRow(subject.Kind, index + 1, @case.Sites[subject.Site].Name, subject.To, subject.Product)
        {
            Capacity = limited > 0 ? capacity / limited : UnmetLimitOf(slot),
            MeanUse = use / total,
            ShareFull = full / total,
            Worth = worth,
        };
    }

    /// <summary>A limit that holds only in scenarios too rare for any path to have met.</summary>
    private double UnmetLimitOf(Slot slot)
    {
        IEnumerable<Conditions> outcomes = @case.Periods[index].Scenarios.SelectMany(scenario => scenario.Draws);
        return outcomes.Select(conditions => LimitOf(slot, conditions)).Where(double.IsFinite).Average();
    }

    private double UseOf(Slot slot, WeightedDecision decision)
    {
        if (slot.Field == DataField.Upper)
        {
            return decision.Levels[slot.Index];
        }

        double use = 0;
        Structure structure = period.Structure;
        foreach (int column in structure.EntryColumn.AsSpan(structure.RowStart[slot.Index]..structure.RowStart[slot.Index + 1]))
        {
            (ActivityKind kind, int place, int product) = period.Activities[column];
            double perUnit =
                kind == ActivityKind.Make ? decision.Conditions.CapacityUse[place, product] : @case.Products[product].Size;
            use += decision.Levels[column] * perUnit;
        }

        return use;
    }

    private Subject SubjectOf(Slot slot)
    {
        if (slot.Field == DataField.Upper)
        {
            (ActivityKind activity, int site, int product) = period.Activities[slot.Index];
            CapacityKind kind =
                activity == ActivityKind.Make ? CapacityKind.ProductionOfProduct
                : activity == ActivityKind.Stock ? CapacityKind.StockOfProduct
                : CapacityKind.Order;
            return new Subject(kind, site, Product: @case.Products[product].Name);
        }

        PeriodConstraint constraint = period.Constraints[slot.Index];
        if (constraint.Kind == ConstraintKind.LaneCapacity)
        {
            Lane lane = @case.Lanes[constraint.Place];
            return new Subject(CapacityKind.Lane, lane.From, To: @case.Sites[lane.To].Name);
        }

        bool isProduction = constraint.Kind == ConstraintKind.ProductionCapacity;
        return new Subject(isProduction ? CapacityKind.Production : CapacityKind.Storage, constraint.Place);
    }

    private readonly record struct Subject(CapacityKind Kind, int Site, string? To = null, string? Product = null);
}

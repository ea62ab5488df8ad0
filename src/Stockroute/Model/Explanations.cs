using System.Globalization;
using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>Puts the engine's proofs of infeasibility and unboundedness into the case's own words.</summary>
internal sealed class Explanations(CaseModel model)
{
    private const int MostLines = 12;

    private Case Case => model.Case;

    public IReadOnlyList<string> Infeasible(IReadOnlyList<Witness> witnesses)
    {
        List<string> needs = Lines(witnesses, Need);
        List<string> limits = Lines(witnesses, Limit);
        if (limits.Count == 0)
        {
            limits.Add(
                witnesses.Any(IsSurplus)
                    ? "no open lane, demand, stock row or disposal cost gives those goods anywhere to go"
                    : "no production, stock or open lane can supply it in time"
            );
        }

        return ["No plan can meet every requirement. These cannot all hold:", .. needs, .. limits];
    }

    public string Unbounded(IReadOnlyList<Witness> witnesses)
    {
        string[] lines =
        [
            "The profit has no limit, because doing more of all of these always pays:",
            .. Lines(witnesses, Opportunity).Select(line => "  " + line),
            "Give one of them a capacity, or check the signs of their costs and the salvage value.",
        ];
        return string.Join('\n', lines);
    }

    private static string Number(double value) => value.ToString("#,0.######", CultureInfo.InvariantCulture);

    private List<string> Lines(IReadOnlyList<Witness> witnesses, Func<Witness, string?> describe)
    {
        List<string> lines =
        [
            .. witnesses
                .OrderBy(witness => witness.Stage)
                .Select(witness => describe(witness) is string text ? $"{When(witness)}: {text}" : null)
                .OfType<string>()
                .Distinct(),
        ];
        return lines.Count <= MostLines ? lines : [.. lines.Take(MostLines), $"and {lines.Count - MostLines} more like these"];
    }

    private string When(Witness witness)
    {
        if (Case.Commitments is Commitments early && IsCommitted(early, witness))
        {
            return $"period {witness.Stage + 1}";
        }

        string name = model.Timeline.ScenarioOf(witness.Stage, witness.Outcome).Name;
        string scenario = name.Length > 0 ? $", scenario {name}" : "";
        string draw = model.Timeline.DrawOf(witness.Stage, witness.Outcome) is int number ? $", draw {number}" : "";
        return $"period {witness.Stage + 1 - Case.FirstStage}{scenario}{draw}";
    }

    private bool IsCommitted(Commitments early, Witness witness) =>
        witness.Stage < Case.Periods.Count - 1
        && (
            witness.Slot.Field is DataField.RowLower or DataField.RowUpper
                ? Staging.IsCommitted(early, ConstraintOf(witness))
                : Staging.IsCommitted(early, ActivityOf(witness))
        );

    private bool IsSurplus(Witness witness) =>
        witness.Slot.Field == DataField.RowLower && ConstraintOf(witness).Kind == ConstraintKind.Balance && LimitOf(witness) > 0;

    /// <summary>Something that must happen.</summary>
    private string? Need(Witness witness)
    {
        if (witness.Slot.Field == DataField.Lower && TermsOf(witness).Lower > 0)
        {
            Activity sales = ActivityOf(witness);
            FixedDemand demand = FixedDemand.At(ConditionsOf(witness), sales.Place, sales.Product);
            string what = $"the demand for {Number(demand.Quantity)} of {Goods(sales)}";
            return demand.LeastSales == demand.Quantity
                ? $"{what} must be met in full"
                : $"at least {Number(demand.LeastSales)} of {what} must be met (min_fill)";
        }

        if (witness.Slot.Field != DataField.RowLower || LimitOf(witness) <= 0)
        {
            return null;
        }

        PeriodConstraint constraint = ConstraintOf(witness);
        string amount = $"{Number(LimitOf(witness))} of {Goods(constraint)}";
        return constraint.Kind switch
        {
            ConstraintKind.Balance => $"the opening stock and arrivals, {amount}, must be sold, sent on, stored or thrown away",
            ConstraintKind.MinStock => $"{amount} must be in stock (min_stock)",
            ConstraintKind.Age => $"{amount} must leave before its shelf_life is over",
            ConstraintKind.SafetyStock => null,
            ConstraintKind.Delivery => $"the open order for {amount} must be sent in full",
            _ => $"the demand for {amount} must be served or owed",
        };
    }

    /// <summary>Something that stands in its way.</summary>
    private string? Limit(Witness witness) =>
        witness.Slot.Field switch
        {
            DataField.RowUpper => ConstraintLimit(witness),
            DataField.Upper => ActivityLimit(witness),
            DataField.RowLower when ConstraintOf(witness).Kind == ConstraintKind.Delivery && witness.Stage > Case.FirstStage =>
                $"the order for {Goods(ConstraintOf(witness))}, placed a period earlier, must be sent in full",
            _ => null,
        };

    private string? ConstraintLimit(Witness witness)
    {
        PeriodConstraint constraint = ConstraintOf(witness);
        string limit = Number(LimitOf(witness));
        return constraint.Kind switch
        {
            ConstraintKind.LaneCapacity => $"the lane {Lane(constraint.Place)} has a capacity of {limit}",
            ConstraintKind.ProductionCapacity => $"{Case.Sites[constraint.Place].Name} has a production capacity of {limit}",
            ConstraintKind.StorageCapacity => $"{Case.Sites[constraint.Place].Name} has a storage capacity of {limit}",
            ConstraintKind.Delivery when witness.Stage == Case.FirstStage =>
                $"only the open order, {limit} of {Goods(constraint)}, can be sent there",
            ConstraintKind.Delivery => $"only what was ordered a period earlier of {Goods(constraint)} can be sent there",
            ConstraintKind.Balance when LimitOf(witness) > 0 =>
                $"the opening stock and arrivals are only {limit} of {Goods(constraint)}",
            ConstraintKind.Issue =>
                $"{Goods(constraint)} has a shelf_life of {Number(Case.ShelfLife[constraint.Place, constraint.Product])}",
            ConstraintKind.Demand => $"the demand is only {limit} of {Goods(constraint)}",
            _ => null,
        };
    }

    private string? ActivityLimit(Witness witness)
    {
        Activity activity = ActivityOf(witness);
        if (activity.Kind == ActivityKind.Ship)
        {
            return $"the lane {Lane(activity.Place)} is closed to {Case.Products[activity.Product].Name}";
        }

        string goods = Goods(activity);
        string most = Number(TermsOf(witness).Upper);
        return activity.Kind switch
        {
            ActivityKind.Make => $"production of {goods} has a capacity of {most}",
            ActivityKind.Stock => $"stock of {goods} has a capacity of {most}",
            ActivityKind.Order => $"the order for {goods} has a limit of {most}",
            ActivityKind.SellPriced or ActivityKind.SellAtMaxPrice or ActivityKind.SellFixed =>
                $"at most {most} of {goods} can be sold",
            ActivityKind.Backlog => $"demand for {goods} cannot be put off",
            ActivityKind.Lose => $"demand for {goods} cannot be dropped",
            _ => null,
        };
    }

    private string? Opportunity(Witness witness)
    {
        Activity activity = ActivityOf(witness);
        double cost = TermsOf(witness).Cost;
        string money = cost < 0 ? $"which earns {Number(-cost)} a unit" : $"at {Number(cost)} a unit";
        bool IsSalvaged() => model.Periods[witness.Stage].SalvageValue(activity.Place, activity.Product) != 0;
        return activity.Kind switch
        {
            ActivityKind.Make => $"make {Goods(activity)}, {money}",
            ActivityKind.Ship => $"ship {Case.Products[activity.Product].Name} {Lane(activity.Place)}, {money}",
            ActivityKind.Stock => $"keep {Goods(activity)}, {money}{(IsSalvaged() ? " with its salvage value" : "")}",
            ActivityKind.Dispose => $"throw away {Goods(activity)}, {money}",
            ActivityKind.Order => $"order {Goods(activity)}",
            ActivityKind.Shortfall => $"leave the order for {Goods(activity)} unsent, {money}",
            _ => null,
        };
    }

    private string Goods(PeriodConstraint constraint) => Goods(constraint.Place, constraint.Product);

    private string Goods(Activity activity) => Goods(activity.Place, activity.Product);

    private string Goods(int site, int product) => $"{Case.Products[product].Name} at {Case.Sites[site].Name}";

    private string Lane(int lane) => $"from {Case.Sites[Case.Lanes[lane].From].Name} to {Case.Sites[Case.Lanes[lane].To].Name}";

    private Conditions ConditionsOf(Witness witness) => model.Timeline.ConditionsOf(witness.Stage, witness.Outcome);

    private Activity ActivityOf(Witness witness) => model.Periods[witness.Stage].Activities[witness.Slot.Index];

    private PeriodConstraint ConstraintOf(Witness witness) => model.Periods[witness.Stage].Constraints[witness.Slot.Index];

    private Terms TermsOf(Witness witness) => model.Periods[witness.Stage].TermsOf(ActivityOf(witness), ConditionsOf(witness));

    private double LimitOf(Witness witness) => model.Periods[witness.Stage].LimitOf(ConstraintOf(witness), ConditionsOf(witness));
}

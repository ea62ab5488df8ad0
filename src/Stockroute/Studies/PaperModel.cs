using Stockroute.Cases;
using Stockroute.Model;

namespace Stockroute.Studies;

/// <summary>Finds where a case goes beyond the model for which Theorem 1 is proved.</summary>
internal static class PaperModel
{
    /// <summary>Each completes "the case has ...". Empty if the case is within the model.</summary>
    public static IReadOnlyList<string> Departures(CaseModel model)
    {
        Case @case = model.Case;
        Activity[] activities = [.. model.Periods.SelectMany(period => period.Activities).Distinct()];
        bool Any(ActivityKind kind, Func<Activity, bool>? test = null) =>
            activities.Any(activity => activity.Kind == kind && (test?.Invoke(activity) ?? true));
        bool Ever(ActivityKind kind, Func<Terms, bool> test) => TermsOf(model, kind).Any(found => test(found.Terms));
        bool Orders(int site, int product) => @case.UsesOrders[site, product];
        bool HasCapacity() =>
            model.Periods.Any(period => period.Constraints.Any(constraint => constraint.IsCapacity))
            || Ever(ActivityKind.Make, terms => terms.Upper > 0 && double.IsFinite(terms.Upper))
            || Ever(ActivityKind.Stock, terms => double.IsFinite(terms.Upper));

        Dictionary<string, bool> found = new()
        {
            ["markets that are supplied without orders"] =
                !StageModels.HasOrders(@case)
                || Any(ActivityKind.SellPriced, sales => !Orders(sales.Place, sales.Product))
                || Any(ActivityKind.Make, make => Orders(make.Place, make.Product)),
            ["markets that send goods on"] = Any(ActivityKind.Ship, ship => Orders(@case.Lanes[ship.Place].From, ship.Product)),
            ["demand at given prices"] = Any(ActivityKind.SellFixed),
            ["prices below 0"] = TermsOf(model, ActivityKind.SellPriced).Any(sales => AllowsNegativePrice(sales.Terms)),
            ["unit costs that vary"] = HasVaryingUnitCosts(model),
            ["a discount"] = @case.Settings.Discount != 1,
            ["lead times"] =
                @case.Lanes.Any(lane => lane.LeadTime > 0)
                || Any(ActivityKind.Make, make => @case.ProductionLeadTime(make.Place, make.Product) > 0),
            ["capacities"] = HasCapacity(),
            ["a planner's rules"] = model.HasRules || model.Periods.Any(period => period.HasStockRules),
            ["recipes"] = @case.Recipes.Count > 0,
            ["stock away from the markets"] =
                Any(ActivityKind.Stock, stock => !Orders(stock.Place, stock.Product))
                || StageModels.Cells(@case).Any(cell => !Orders(cell.Site, cell.Product) && IsEverGiven(@case, cell)),
            ["holding costs below 0"] = TermsOf(model, ActivityKind.Stock)
                .Any(stock => stock.Terms.Cost < 0 && stock.Period + 1 < model.Periods.Length),
            ["disposal, or orders that may fall short"] = Any(ActivityKind.Dispose) || Any(ActivityKind.Shortfall),
            ["scenarios that depend on the last"] = model.Lattice.Layers.Any(layer => layer.Nodes > 1),
            ["risk aversion"] = !model.Risk.IsNeutral,
        };
        return [.. found.Where(departure => departure.Value).Select(departure => departure.Key)];
    }

    private static bool AllowsNegativePrice(Terms sales) => sales.Upper * sales.Square > -sales.Cost * (1 + 1e-12);

    private static bool HasVaryingUnitCosts(CaseModel model)
    {
        bool SkipsAPeriod(IEnumerable<Found> plant) =>
            plant.Select(make => make.Period).Distinct().Count() < model.Periods.Length - 1;
        static bool Varies(IEnumerable<Found> plant) => plant.Any(make => make.Terms != plant.First().Terms);

        var plants = TermsOf(model, ActivityKind.Make).Where(make => make.Period > 0).GroupBy(make => make.Activity);
        return plants.Any(plant => SkipsAPeriod(plant) || Varies(plant));
    }

    private static bool IsEverGiven(Case @case, SiteProduct cell) =>
        Enumerable.Range(0, @case.Periods.Count).Any(period => PeriodModel.Given(@case, period, cell.Site, cell.Product) > 0);

    private static IEnumerable<Found> TermsOf(CaseModel model, ActivityKind kind) =>
        from period in Enumerable.Range(0, model.Periods.Length)
        from activity in model.Periods[period].Activities
        where activity.Kind == kind
        from outcome in Enumerable.Range(0, model.Lattice.Layers[period].Outcomes)
        select new Found(period, activity, model.Periods[period].TermsOf(activity, model.Timeline.ConditionsOf(period, outcome)));

    private readonly record struct Found(int Period, Activity Activity, Terms Terms);
}

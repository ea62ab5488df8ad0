using Stockroute.Cases;
using Stockroute.Model;

namespace Stockroute.Solving;

/// <summary>The features of a case that decide which methods suit it.</summary>
internal sealed class CaseShape(CaseModel model)
{
    public bool SetsPrices { get; } = model.Has(ActivityKind.SellPriced);

    public bool HasGivenPrices { get; } = model.Has(ActivityKind.SellFixed);

    public bool HasLongLeadTimes { get; } =
        model.Periods.Index().Any(period => period.Item.Closing.Any(position => position.Due > period.Index + 1));

    public bool HasRandomCosts { get; } =
        model.Case.Periods.Any(period =>
            Varies(period, conditions => conditions.LaneCost)
            || Varies(period, conditions => conditions.ProductionCost)
            || Varies(period, conditions => conditions.Price)
        );

    /// <summary>Whether a site keeps a product that it also sends on or makes something of.</summary>
    public bool HasUpstreamStock { get; } = model.Periods.Any(period => KeepsUpstream(model.Case, period));

    private static bool Varies(Period period, Func<Conditions, ByProduct<double>> tableOf) =>
        period.Scenarios.SelectMany(scenario => scenario.Draws).Select(tableOf).Distinct().Skip(1).Any();

    private static bool KeepsUpstream(Case @case, PeriodModel period)
    {
        HashSet<Activity> stocks = [.. period.Activities.Where(activity => activity.Kind == ActivityKind.Stock)];
        return @case.Recipes.Any(part => stocks.Contains(new Activity(ActivityKind.Stock, part.Site, part.Component)))
            || period.Activities.Any(activity =>
                activity.Kind == ActivityKind.Ship
                && stocks.Contains(new Activity(ActivityKind.Stock, @case.Lanes[activity.Place].From, activity.Product))
            );
    }
}

using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Results;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Rules;

/// <summary>Lays random rules over any case.</summary>
internal static class RandomRules
{
    public static Case Over(Case @case, int seed)
    {
        var dice = new Dice(-seed);
        var rules = CaseFormat.Rules;
        ByProduct<double> Table(StoredNumber column, double chance, params double[] choices) =>
            ByProduct.Of(@case.PlacesOf(column), column.IsByPlace ? 1 : @case.Products.Count, (_, _) =>
                dice.Chance(chance) ? dice.Pick(choices) : column.Default
            );
        var tables = new Dictionary<PeriodNumber, ByProduct<double>>
        {
            [rules.SharedSetupCost] = Table(rules.SharedSetupCost, 0.2, 5, 30),
            [rules.MinStock] = Table(rules.MinStock, 0.05, 2),
        };
        foreach (var lots in new[] { rules.OfProduction, rules.OfLanes })
        {
            tables[lots.SetupCost] = Table(lots.SetupCost, 0.3, 5, 30);
            tables[lots.Minimum] = Table(lots.Minimum, 0.2, 10, 25);
            tables[lots.Multiple] = Table(lots.Multiple, 0.2, 4, 10);
        }

        Period Ruled(Period period) => tables.Aggregate(period, (own, table) => own.With(table.Key, table.Value));
        return @case.With(rules.ShelfLife, Table(rules.ShelfLife, 0.15, 1, 2)) with
        {
            Periods = [.. @case.Periods.Select(Ruled)],
            Settings = @case.Settings with { Timing = dice.Pick(Timing.AfterDemand, Timing.BeforeDemand) },
        };
    }

    /// <summary>Checks a period's decisions against the case's own tables.</summary>
    public static void AssertKept(Case @case, int index, IEnumerable<Decision> decisions)
    {
        var period = @case.Periods[index];
        int SiteOf(string? name) => @case.Sites.ToList().FindIndex(site => site.Name == name);
        foreach (var decision in decisions.Where(decision => decision.Kind is DecisionKind.Make or DecisionKind.Ship))
        {
            var product = @case.Products.ToList().FindIndex(own => own.Name == decision.Product);
            var isMade = decision.Kind == DecisionKind.Make;
            var place = isMade
                ? SiteOf(decision.Site)
                : @case.Lanes.ToList().FindIndex(lane => lane.From == SiteOf(decision.Site) && lane.To == SiteOf(decision.To));
            var lots = isMade ? CaseFormat.Rules.OfProduction : CaseFormat.Rules.OfLanes;
            var multiple = period[lots.Multiple][place, product];
            Assert.True(decision.Quantity >= period[lots.Minimum][place, product] * (1 - 1e-9), decision.ToString());
            Assert.True(multiple == 0 || Math.Abs(Math.IEEERemainder(decision.Quantity, multiple)) < 1e-9, decision.ToString());
        }
    }
}

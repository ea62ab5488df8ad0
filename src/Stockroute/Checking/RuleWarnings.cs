using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;

namespace Stockroute.Checking;

/// <summary>Finds a planner's rules that collide, or that make an item not worth having.</summary>
internal sealed class RuleWarnings(Case @case, BestConditions best)
{
    private readonly Lazy<CaseModel> model = new(() => new CaseModel(@case));

    /// <summary>Most cases have none, and then no model need be built.</summary>
    public IEnumerable<string> All() =>
        HasRules() ? [.. new LotExplanations(model.Value).Conflicts(), .. NeverWorthOrdering(), .. Risk()] : [];

    private bool HasRules()
    {
        RuleColumns rules = CaseFormat.Rules;
        PeriodNumber[] columns =
        [
            rules.MinStock,
            rules.SafetyStock,
            rules.SharedSetupCost,
            .. new[] { rules.OfProduction, rules.OfLanes }.SelectMany(lots =>
                new[] { lots.SetupCost, lots.Minimum, lots.Multiple }
            ),
        ];
        bool IsSet(ByProduct<double> table) => table.Values.AsSpan().ContainsAnyExcept(0);
        return @case.Periods.SelectMany(period => columns.Select(column => period[column])).Distinct().Any(IsSet)
            || @case.Products.Any(product => product.IsWhole)
            || Array.Exists(@case.ShelfLife.Values, double.IsFinite)
            || Array.Exists(@case.Periods[0].Scenarios[0].Draws[0].FillRate.Values, rate => rate > 0);
    }

    private IEnumerable<string> Risk()
    {
        if (!model.Value.Risk.IsNeutral && model.Value.HasRules)
        {
            yield return "with a planner's rules, only a small scenario tree is planned for the risk_weight; "
                + "a larger one is planned for its mean profit";
        }
    }

    /// <summary>One lot, with its set-up, costs more than the whole season's demand could bring in.</summary>
    private IEnumerable<string> NeverWorthOrdering()
    {
        var terms = new SupplyTerms(model.Value);
        HashSet<int> components = [.. @case.Recipes.Select(part => part.Component)];
        IEnumerable<Market> finished = best.Markets.Where(market => !components.Contains(market.Product));
        foreach (IGrouping<int, Market> markets in finished.GroupBy(market => market.Product))
        {
            Supply[] supplies = [.. markets.Select(market => terms[new SiteProduct(market.Site, market.Product)])];
            double unitCost = supplies.Min(supply => supply.UnitCost);
            double salvage = Enumerable.Range(0, @case.Sites.Count).Max(site => @case.SalvageValue[site, markets.Key]);
            double least = Math.Max(supplies.Min(supply => supply.Rule.Least), LeastMade(markets.Key));
            double demand = markets.Sum(market => market.Quantity);
            double worth = markets.Sum(market => market.Quantity * (WorthOf(market) - unitCost));
            double cost =
                supplies.Min(supply => supply.Rule.SetupCost) + (Math.Max(0, least - demand) * Math.Max(0, unitCost - salvage));
            if (demand > 0 && worth > 0 && cost > worth)
            {
                string? lot =
                    least > demand ? $"its smallest lot of {LotExplanations.Number(least)} (min_quantity or multiple)" : null;
                string? setup = supplies.All(supply => supply.Rule.SetupCost > 0) ? "its setup_cost" : null;
                IEnumerable<string> names = new[] { lot, setup }.OfType<string>();
                string product = @case.Products[markets.Key].Name;
                yield return $"{product} is never worth ordering: {string.Join(" and ", names)} would cost "
                    + $"{LotExplanations.Number(cost)}, and the whole season's demand of "
                    + $"{LotExplanations.Number(Math.Round(demand, 1))} is worth {LotExplanations.Number(Math.Round(worth, 2))}";
            }
        }
    }

    /// <summary>At any plant and in any period.</summary>
    private double LeastMade(int product)
    {
        IEnumerable<double> leasts =
            from site in Enumerable.Range(0, @case.Sites.Count)
            where double.IsFinite(best.MakingCost[site, product])
            from period in @case.Periods
            select PeriodLots.RuleOf(@case, period, new Activity(ActivityKind.Make, site, product)).Least;
        return leasts.DefaultIfEmpty().Min();
    }

    /// <summary>The most that serving a unit can bring; infinite if it must be served, or we set its price.</summary>
    private double WorthOf(Market market)
    {
        double WorthIn(Conditions conditions)
        {
            FixedDemand demand = FixedDemand.At(conditions, market.Site, market.Product);
            bool isNeeded =
                demand.LeastSales > 0
                || conditions.FillRate[market.Site, market.Product] > 0
                || conditions.MarketSize[market.Site, market.Product] > 0;
            return isNeeded
                ? double.PositiveInfinity
                : demand.Price + (demand.UnservedCost * (demand.Unserved == Unserved.Owed ? @case.Periods.Count : 1));
        }

        return @case.Periods.SelectMany(period => period.Scenarios).Max(scenario => WorthIn(scenario.Draws[0]));
    }
}

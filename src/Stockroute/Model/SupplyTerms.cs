using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>
/// The cheapest way to have a product at a site: its cost for a unit, and the lots on its last stretch from a stock.
/// </summary>
internal readonly record struct Supply(double UnitCost, LotRule Rule);

/// <summary>Rough figures on each product's supply, at the numbers of each period's first outcome.</summary>
internal sealed class SupplyTerms
{
    private const int MostRounds = 64;

    private readonly Case @case;
    private readonly Dictionary<SiteProduct, Supply> supplies = [];
    private readonly HashSet<SiteProduct> stocks = [];

    public SupplyTerms(CaseModel model)
    {
        @case = model.Case;
        var ways = new Dictionary<Activity, Supply>();
        foreach ((int index, PeriodModel period) in model.Periods.Index())
        {
            foreach (Activity activity in period.Activities)
            {
                if (activity.Kind == ActivityKind.Stock)
                {
                    stocks.Add(new SiteProduct(activity.Place, activity.Product));
                }
                else if (activity.Kind is ActivityKind.Make or ActivityKind.Ship && !ways.ContainsKey(activity))
                {
                    AddWay(ways, activity, period.TermsOf(activity, model.Timeline.ConditionsOf(index, 0)), @case.Periods[index]);
                }
            }
        }

        ILookup<SiteProduct, Ingredient> recipes = @case.Recipes.ToLookup(part => new SiteProduct(part.Site, part.Product));
        foreach (bool isLenient in new[] { false, true })
        {
            // Each round finds the routes that are a step longer.
            bool isBetter = true;
            for (int round = 0; round < MostRounds && isBetter; round++)
            {
                isBetter = ways.Aggregate(false, (found, way) => Offer(way.Key, way.Value, recipes, isLenient) || found);
            }
        }
    }

    /// <summary>Free of cost and rules where nothing supplies it.</summary>
    public Supply this[SiteProduct point] => supplies.GetValueOrDefault(point);

    private void AddWay(Dictionary<Activity, Supply> ways, Activity activity, Terms terms, Period period)
    {
        if (terms.Upper > 0)
        {
            ways[activity] = new Supply(Math.Max(0, terms.Cost), PeriodLots.RuleAloneOf(@case, period, activity));
        }
    }

    private bool Offer(Activity way, Supply own, ILookup<SiteProduct, Ingredient> recipes, bool isLenient)
    {
        var point = new SiteProduct(way.Kind == ActivityKind.Ship ? @case.Lanes[way.Place].To : way.Place, way.Product);
        if (way.Kind == ActivityKind.Make)
        {
            SiteProduct PointOf(Ingredient part) => new(part.Site, part.Component);

            // A component that nothing supplies can still be in stock, which is only known once the others have settled.
            bool isReady = isLenient || recipes[point].All(part => supplies.ContainsKey(PointOf(part)));
            double parts = recipes[point].Sum(part => part.Quantity * this[PointOf(part)].UnitCost);
            return isReady && Keep(point, own with { UnitCost = own.UnitCost + parts });
        }

        var origin = new SiteProduct(@case.Lanes[way.Place].From, way.Product);
        if (!supplies.TryGetValue(origin, out Supply before))
        {
            return false;
        }

        return Keep(
            point,
            new Supply(own.UnitCost + before.UnitCost, stocks.Contains(origin) ? own.Rule : own.Rule.And(before.Rule))
        );
    }

    private bool Keep(SiteProduct point, Supply offer)
    {
        bool isCheaper = !supplies.TryGetValue(point, out Supply known) || offer.UnitCost < known.UnitCost;
        supplies[point] = isCheaper ? offer : known;
        return isCheaper;
    }
}

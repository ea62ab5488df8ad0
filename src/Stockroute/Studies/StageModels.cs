using Stockroute.Cases;
using Stockroute.Cases.Format;

namespace Stockroute.Studies;

/// <summary>Derives from a case the model in which the last supply reaches the markets in period k.</summary>
internal static class StageModels
{
    public static bool HasOrders(Case @case) => Cells(@case).Any(cell => @case.UsesOrders[cell.Site, cell.Product]);

    public static IEnumerable<SiteProduct> Cells(Case @case) =>
        Enumerable
            .Range(0, @case.Sites.Count)
            .SelectMany(site => Enumerable.Range(0, @case.Products.Count).Select(product => new SiteProduct(site, product)));

    /// <summary>The most that can be ordered in a period, counted from 0.</summary>
    public static double LimitOf(Case @case, int period, SiteProduct cell) =>
        @case.Periods[period].CanOrder[cell.Site, cell.Product] ? @case.Periods[period].OrderLimit[cell.Site, cell.Product] : 0;

    public static Case Of(Case @case, int stages)
    {
        bool hasOrders = HasOrders(@case);
        Period Derive(int period) =>
            hasOrders ? WithOrdersUntil(@case, period, stages - 2) : WithSupplyUntil(@case, period, stages - 1);
        return @case with { Periods = [.. Enumerable.Range(0, @case.Periods.Count).Select(Derive)] };
    }

    /// <summary>The paper's rule: the last order may be as large as all the later ones together.</summary>
    private static Period WithOrdersUntil(Case @case, int period, int last)
    {
        if (period < last)
        {
            return @case.Periods[period];
        }

        int[] merged = period == last ? [.. Enumerable.Range(last, @case.Periods.Count - last)] : [];
        bool CanOrder(int site, int product) => merged.Any(later => @case.Periods[later].CanOrder[site, product]);
        double Limit(int site, int product) => merged.Sum(later => LimitOf(@case, later, new SiteProduct(site, product)));
        return @case
            .Periods[period]
            .With(CaseFormat.CanOrder, ByProduct.Of(@case.Sites.Count, @case.Products.Count, CanOrder))
            .With(CaseFormat.OrderLimit, ByProduct.Of(@case.Sites.Count, @case.Products.Count, Limit));
    }

    /// <summary>
    /// Without orders: a market gets nothing, by lane or its own production, that would be there after the last period of supply.
    /// </summary>
    private static Period WithSupplyUntil(Case @case, int period, int last)
    {
        bool IsLate(int site, int leadTime) => @case.Sites[site].Role == SiteRole.Market && period + leadTime > last;
        var lanes = new Dictionary<ByProduct<bool>, ByProduct<bool>>();
        var plants = new Dictionary<ByProduct<bool>, ByProduct<bool>>();
        ByProduct<bool> Without(
            Dictionary<ByProduct<bool>, ByProduct<bool>> known,
            ByProduct<bool> table,
            int places,
            Func<int, int, bool> isLate
        )
        {
            if (!known.TryGetValue(table, out ByProduct<bool>? closed))
            {
                bool StaysOpen(int place, int product) => table[place, product] && !isLate(place, product);
                closed = known[table] = ByProduct.Of(places, @case.Products.Count, StaysOpen);
            }

            return closed;
        }
        bool ArrivesLate(int lane, int product) => IsLate(@case.Lanes[lane].To, @case.Lanes[lane].LeadTimeOf(product));
        bool FinishesLate(int site, int product) => IsLate(site, @case.ProductionLeadTime(site, product));
        Conditions Close(Conditions all) =>
            all.With(CaseFormat.LaneOpen, Without(lanes, all.LaneOpen, @case.Lanes.Count, ArrivesLate))
                .With(CaseFormat.CanProduce, Without(plants, all.CanProduce, @case.Sites.Count, FinishesLate));

        Period own = @case.Periods[period];
        return own with
        {
            Scenarios = [.. own.Scenarios.Select(scenario => scenario with { Draws = [.. scenario.Draws.Select(Close)] })],
        };
    }
}

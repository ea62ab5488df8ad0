using Stockroute.Cases;
using Stockroute.Model;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>
/// Finds the sites and products that can be solved as stores: those that sell and supply nobody else. The rest of the
/// network is valued linearly by its duals, which is valid for anything but blind to the worth of safety stock.
/// </summary>
internal sealed class StoreSelection
{
    private readonly int products;
    private readonly int[] storeOf;
    private readonly Traits[] traits;

    public StoreSelection(CaseModel model)
    {
        Case @case = model.Case;
        products = @case.Products.Count;
        traits = new Traits[@case.Sites.Count * products];
        foreach (Ingredient ingredient in @case.Recipes)
        {
            At(ingredient.Site, ingredient.Component).IsUnfit = true;
        }

        for (int period = 0; period < model.Periods.Length; period++)
        {
            foreach (Activity activity in model.Periods[period].Activities)
            {
                Note(model, period, activity);
            }
        }

        storeOf = new int[traits.Length];
        for (int point = 0; point < traits.Length; point++)
        {
            Traits found = traits[point];
            bool isStore =
                found.Sells && !found.IsUnfit && !(found.SetsPrice && found.Owes) && !(found.FallsShort && found.OrderLead > 0);
            storeOf[point] = isStore ? Points.Count : -1;
            if (isStore)
            {
                Points.Add(new SiteProduct(point / products, point % products));
            }
        }
    }

    /// <summary>By store.</summary>
    public List<SiteProduct> Points { get; } = [];

    /// <summary>-1 if it is not a store.</summary>
    public int StoreAt(int site, int product) => storeOf[(site * products) + product];

    /// <summary>The lead time of every lane that brings a store its orders.</summary>
    public int OrderLead(int site, int product) => At(site, product).OrderLead ?? 0;

    /// <summary>Netting stock against backlog is exact only if holding both at once never pays.</summary>
    private static bool PaysToHoldAndOwe(CaseModel model, int period, Activity backlog)
    {
        (_, int site, int product) = backlog;
        double[] Series(int index, Func<FixedDemand, double> read)
        {
            IEnumerable<Conditions> draws = model.Case.Periods[index].Scenarios.SelectMany(scenario => scenario.Draws);
            return [.. draws.Select(draw => model.Periods[index].Discount * read(FixedDemand.At(draw, site, product)))];
        }

        PeriodModel now = model.Periods[period];
        double holding = now.Discount * (model.Case.Periods[period].HoldingCost[site, product] - now.SalvageValue(site, product));
        double[] owing = Series(period, demand =>
            demand.Unserved == Unserved.Owed ? demand.Price + demand.UnservedCost : double.PositiveInfinity
        );
        double dearest = 0;
        if (period + 1 < model.Periods.Length)
        {
            double[] later = Series(period + 1, demand => demand.Price);
            double MeanPrice(double[] probabilities) => probabilities.Zip(later, (mass, price) => mass * price).Sum();
            dearest = model.Lattice.Layers[period + 1].Probabilities.Max(MeanPrice);
        }

        return model.Case.Periods[period].CanStock[site, product]
            && holding + owing.Min() < dearest - (1e-12 * Math.Abs(dearest));
    }

    private ref Traits At(int site, int product) => ref traits[(site * products) + product];

    private void Note(CaseModel model, int period, Activity activity)
    {
        (ActivityKind kind, int place, int product) = activity;
        if (kind == ActivityKind.Ship)
        {
            Lane lane = model.Case.Lanes[place];
            At(lane.From, product).IsUnfit = true;
            if (model.Case.UsesOrders[lane.To, product])
            {
                ref Traits to = ref At(lane.To, product);
                to.IsUnfit |= (to.OrderLead ??= lane.LeadTimeOf(product)) != lane.LeadTimeOf(product);
            }

            return;
        }

        ref Traits point = ref At(place, product);
        if (kind is ActivityKind.SellPriced or ActivityKind.SellFixed)
        {
            // A store has one kind of sales in a period.
            point.IsUnfit |= point.Sells && point.LastSale == period;
            point.Sells = true;
            point.SetsPrice |= kind == ActivityKind.SellPriced;
            point.LastSale = period;
        }

        point.IsUnfit |= kind == ActivityKind.SellAtMaxPrice;
        point.FallsShort |= kind == ActivityKind.Shortfall;
        point.Owes |= kind == ActivityKind.Backlog;
        point.IsUnfit |= kind == ActivityKind.Backlog && PaysToHoldAndOwe(model, period, activity);
    }

    private struct Traits
    {
        public bool Sells;
        public bool SetsPrice;
        public bool Owes;
        public bool FallsShort;
        public bool IsUnfit;
        public int LastSale;
        public int? OrderLead;
    }
}

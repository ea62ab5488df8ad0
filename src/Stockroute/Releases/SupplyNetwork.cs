using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Model;
using Stockroute.Sddp.Problems;

namespace Stockroute.Releases;

/// <summary>A production, a lane or an order that brings a product to a point, which is a product at a site.</summary>
/// <param name="Activity">Its column in any period.</param>
/// <param name="From">The point that a lane starts from; -1 for the others.</param>
/// <param name="To">The point that it reaches.</param>
/// <param name="Lead">To there.</param>
internal sealed record SupplySource(Activity Activity, int From, int To, int Lead);

/// <summary>A source that draws on a point, by this much for each unit.</summary>
internal readonly record struct Outlet(int Source, double Amount);

/// <summary>Where goods end up if they can only go on, and how much later.</summary>
internal readonly record struct Destination(int Point, int Lead);

/// <summary>
/// A case's network as a planner orders on it. A site that can only pass a product on, such as a supplier with one lane, is no
/// item of its own: what it has counts as under way to the next.
/// </summary>
internal sealed class SupplyNetwork
{
    private readonly SupplyRoutes routes;
    private readonly bool[] isStocked;
    private readonly bool[] hasCustomers;
    private readonly List<Outlet>?[] outlets;
    private readonly Destination[] destinations;
    private readonly ILookup<int, Ingredient> recipes;
    private readonly HashSet<int> components;
    private readonly bool hasSuppliers;

    public SupplyNetwork(CaseModel model, SupplyRoutes routes)
    {
        Model = model;
        this.routes = routes;
        int points = Case.Sites.Count * Case.Products.Count;
        isStocked = new bool[points];
        hasCustomers = new bool[points];
        outlets = new List<Outlet>?[points];
        recipes = Case.Recipes.ToLookup(part => PointOf(part.Site, part.Product));
        components = [.. Case.Recipes.Select(part => part.Component)];
        hasSuppliers = Case.Sites.Any(site => site.IsSupplier);

        var known = new Dictionary<Activity, int>();
        SourceOf = Array.ConvertAll(model.Periods, period => Array.ConvertAll(period.Activities, column => Add(column, known)));
        destinations = [.. Enumerable.Range(0, points).Select(FindDestination)];
        Items = [.. Enumerable.Range(0, points).Where(point => isStocked[point] || hasCustomers[point])];
        ItemOf = [.. Enumerable.Repeat(-1, points)];
        foreach ((int item, int point) in Items.Index())
        {
            ItemOf[point] = item;
        }
    }

    public CaseModel Model { get; }

    public Case Case => Model.Case;

    public List<SupplySource> Sources { get; } = [];

    /// <summary>By period and column; -1 for a column that is no source.</summary>
    public int[][] SourceOf { get; }

    /// <summary>The points that keep stock or have customers.</summary>
    public int[] Items { get; }

    /// <summary>By point; -1 for any other.</summary>
    public int[] ItemOf { get; }

    /// <summary>Whether an order must also cover the period in which it is placed.</summary>
    public bool OrdersFirst => Case.Settings.Timing == Timing.BeforeDemand;

    public int PointOf(int site, int product) => Case.PointOf(site, product);

    public int SiteOf(int point) => point / Case.Products.Count;

    public int ProductOf(int point) => point % Case.Products.Count;

    public string SiteName(int point) => Case.Sites[SiteOf(point)].Name;

    public string ProductName(int point) => Case.Products[ProductOf(point)].Name;

    public bool IsStocked(int point) => isStocked[point];

    public bool HasCustomers(int point) => hasCustomers[point];

    public IReadOnlyList<Outlet> OutletsOf(int point) => outlets[point] ?? (IReadOnlyList<Outlet>)[];

    public IEnumerable<Ingredient> RecipeOf(int point) => recipes[point];

    public Destination DestinationOf(int point) => destinations[point];

    /// <summary>The item that a source supplies in the end, or -1.</summary>
    public int ItemSuppliedBy(SupplySource source) => ItemOf[destinations[source.To].Point];

    public int WholeLeadOf(SupplySource source) => source.Lead + destinations[source.To].Lead;

    /// <summary>False for a shipment of goods that are on order already.</summary>
    public bool IsNewOrder(SupplySource source) =>
        source.From < 0 || (destinations[source.From].Point == source.From && !UsesOrders(source.To));

    public bool UsesOrders(int point) => Case.UsesOrders[SiteOf(point), ProductOf(point)];

    /// <summary>In period 1, with any set-up that a lane's products share.</summary>
    public LotRule LotRuleOf(SupplySource source) =>
        source.Activity.Kind == ActivityKind.Order ? default : PeriodLots.RuleAloneOf(Case, Case.Periods[0], source.Activity);

    /// <summary>What a unit costs by its cheapest route, or else would fetch as salvage.</summary>
    public double ValueAt(int point) =>
        routes.CostAt(SiteOf(point), ProductOf(point)) is double cost and < double.PositiveInfinity
            ? cost
            : Math.Max(0, Case.SalvageValue[SiteOf(point), ProductOf(point)]);

    /// <summary>Whether a point's production stands for a purchase.</summary>
    public bool IsBought(int point)
    {
        Site site = Case.Sites[SiteOf(point)];
        bool isUsedThere = OutletsOf(point).Any(outlet => Sources[outlet.Source].From < 0);
        bool isPart = components.Contains(ProductOf(point)) && (isUsedThere || !hasSuppliers);
        bool isTrader = site.Role != SiteRole.Plant && double.IsInfinity(Case.Periods[0].ProductionCapacity[SiteOf(point)]);
        return site.IsSupplier || (!recipes.Contains(point) && (isTrader || isPart));
    }

    private int Add(Activity activity, Dictionary<Activity, int> known)
    {
        (ActivityKind kind, int place, int product) = activity;
        if (kind is ActivityKind.Stock or ActivityKind.SellFixed or ActivityKind.SellPriced)
        {
            (kind == ActivityKind.Stock ? isStocked : hasCustomers)[PointOf(place, product)] = true;
        }

        if (kind is not (ActivityKind.Make or ActivityKind.Ship or ActivityKind.Order))
        {
            return -1;
        }

        if (known.TryAdd(activity, Sources.Count))
        {
            SupplySource source = Describe(activity);
            void AddOutlet(int point, double amount) => (outlets[point] ??= []).Add(new Outlet(Sources.Count, amount));
            if (kind == ActivityKind.Ship)
            {
                AddOutlet(source.From, 1);
            }

            foreach (Ingredient part in kind == ActivityKind.Make ? recipes[source.To] : [])
            {
                AddOutlet(PointOf(place, part.Component), part.Quantity);
            }

            Sources.Add(source);
        }

        return known[activity];
    }

    private SupplySource Describe(Activity activity)
    {
        (ActivityKind kind, int place, int product) = activity;
        if (kind == ActivityKind.Ship)
        {
            Lane lane = Case.Lanes[place];
            return new SupplySource(activity, PointOf(lane.From, product), PointOf(lane.To, product), lane.LeadTimeOf(product));
        }

        IEnumerable<int> laneLeads = Case.Lanes.Where(lane => lane.To == place).Select(lane => lane.LeadTimeOf(product));
        int lead = kind == ActivityKind.Make ? Case.ProductionLeadTime(place, product) : 1 + laneLeads.DefaultIfEmpty().Min();
        return new SupplySource(activity, From: -1, PointOf(place, product), lead);
    }

    private Destination FindDestination(int point)
    {
        var found = new Destination(point, 0);
        for (int step = 0; step < Case.Sites.Count; step++)
        {
            bool hasOwnUse = isStocked[found.Point] || hasCustomers[found.Point];
            SupplySource? onward = !hasOwnUse && outlets[found.Point] is [Outlet only] ? Sources[only.Source] : null;
            if (onward is not { From: >= 0 } || UsesOrders(onward.To))
            {
                return found;
            }

            found = new Destination(onward.To, found.Lead + onward.Lead);
        }

        // The lanes go round in a circle.
        return new Destination(point, 0);
    }
}

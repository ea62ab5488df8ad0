using Stockroute.Cases;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>
/// A case with its shared capacities, and the goods at every site but the stores, dualized. Whatever reaches a site in the
/// same period is a route, so the dual at a hub that keeps nothing is the cost of its shortest path.
/// </summary>
internal sealed class DualizedNetwork
{
    private readonly CaseModel model;
    private readonly StoreSelection selection;
    private readonly Magnitudes magnitudes;
    private readonly PeriodResources[] periodResources;
    private readonly ResourceRegistry registry;
    private readonly StoreColumns[][] storeColumns;
    private readonly ILookup<SiteProduct, Ingredient> recipes;

    public DualizedNetwork(
        CaseModel model,
        StoreSelection selection,
        Magnitudes magnitudes,
        ExpandedLattice expanded,
        Workers workers
    )
    {
        this.model = model;
        this.selection = selection;
        this.magnitudes = magnitudes;
        int[] periods = [.. Enumerable.Range(0, model.Periods.Length)];
        PeriodSeries SeriesOf(int period) => new(model, period, expanded.Layers[period]);
        periodResources = workers.Map(periods, period => new PeriodResources(SeriesOf(period)));
        registry = new ResourceRegistry(model, selection, magnitudes, periodResources);
        storeColumns = [.. selection.Points.Select(_ => Array.ConvertAll(periods, _ => new StoreColumns()))];
        recipes = Case.Recipes.ToLookup(ingredient => new SiteProduct(ingredient.Site, ingredient.Product));
        Array.ForEach(periods, AddPeriod);

        var draft = new StoreDraft(model, selection, magnitudes, periodResources, expanded);
        Store[] stores = [.. selection.Points.Select((point, store) => draft.Build(point, storeColumns[store], registry))];
        var states = new ClosingStates(selection, periodResources, registry);
        var stages = new DualizedStage[periods.Length];
        for (int period = stages.Length - 1; period >= 0; period--)
        {
            StateWorth[] closing = Array.ConvertAll(model.Periods[period].Closing, position => states.WorthOf(period, position));
            OrderReservations.Add(periodResources, period, expanded, selection);
            stages[period] = periodResources[period].Close(closing);
        }

        Problem = new DualizedProblem(expanded, stages, stores);
    }

    public DualizedProblem Problem { get; }

    private Case Case => model.Case;

    public static double WhereOpen(double cost, double upper) => upper > 0 ? cost : double.PositiveInfinity;

    private void AddPeriod(int period)
    {
        foreach (PeriodConstraint constraint in model.Periods[period].Constraints)
        {
            // Rows that no column touches still have to hold.
            bool isStore =
                constraint.Kind is ConstraintKind.Balance or ConstraintKind.Delivery
                && selection.StoreAt(constraint.Place, constraint.Product) >= 0;
            if (constraint.Kind == ConstraintKind.Delivery || (constraint.Kind == ConstraintKind.Balance && !isStore))
            {
                ResourceName name = constraint.Kind == ConstraintKind.Balance ? ResourceName.Goods : ResourceName.Delivery;
                registry.Get(period, new ResourceKey(name, constraint.Place, constraint.Product));
            }
        }

        Activity[] activities = model.Periods[period].Activities;
        for (int column = 0; column < activities.Length; column++)
        {
            Activity activity = activities[column];
            ColumnSeries series = periodResources[period].Series.Columns[column];
            if (activity.Kind == ActivityKind.Make)
            {
                AddProduction(period, activity, series);
            }
            else if (activity.Kind == ActivityKind.Ship)
            {
                AddShipment(period, activity, series);
            }
            else if (selection.StoreAt(activity.Place, activity.Product) is >= 0 and int store)
            {
                AddToStore(period, activity, series, ref storeColumns[store][period], column);
            }
            else if (activity.Kind is not (ActivityKind.Opening or ActivityKind.Closing))
            {
                bool isGoods = activity.Kind is ActivityKind.Stock or ActivityKind.Dispose;
                AddLink(period, activity.Product, series, UsesAwayFromStores(period, activity), isGoods);
            }
        }
    }

    private void AddProduction(int period, Activity activity, ColumnSeries series)
    {
        (_, int site, int product) = activity;
        Use UseOf(Ingredient part) =>
            registry.Use(period, period, new ResourceKey(ResourceName.Goods, site, part.Component), part.Quantity);
        List<Use> uses = [.. recipes[new SiteProduct(site, product)].Select(UseOf)];
        if (Case.Periods[period].ProductionCapacity[site] is double capacity && double.IsFinite(capacity))
        {
            var key = new ResourceKey(ResourceName.ProductionCapacity, site);
            double[] amount = periodResources[period].Series.Of(conditions => conditions.CapacityUse[site, product]);
            registry.AddLimit(uses, period, key, product, amount, _ => capacity);
        }

        if (series.Upper.Any(upper => upper > 0 && double.IsFinite(upper)))
        {
            var key = new ResourceKey(ResourceName.ProductionLimit, site, product);
            double[] one = periodResources[period].Series.Of(1);
            double LimitIn(Conditions conditions) => conditions.ProductionLimit[site, product];
            registry.AddLimit(uses, period, key, product, one, LimitIn, series.Column);
        }

        Deliver(period, new SiteProduct(site, product), period + Case.ProductionLeadTime(site, product), series, uses);
    }

    private void AddShipment(int period, Activity activity, ColumnSeries series)
    {
        (_, int place, int product) = activity;
        Lane lane = Case.Lanes[place];
        List<Use> uses = [registry.Use(period, period, new ResourceKey(ResourceName.Goods, lane.From, product), 1)];
        if (model.Periods[period].LimitsLane(place))
        {
            double[] size = periodResources[period].Series.Of(Case.Products[product].Size);
            var key = new ResourceKey(ResourceName.LaneCapacity, place);
            registry.AddLimit(uses, period, key, product, size, conditions => conditions.LaneCapacity[place]);
        }

        var delivery = new ResourceKey(ResourceName.Delivery, lane.To, product);
        if (!Case.UsesOrders[lane.To, product])
        {
            Deliver(period, new SiteProduct(lane.To, product), period + lane.LeadTimeOf(product), series, uses);
        }
        else if (selection.StoreAt(lane.To, product) >= 0)
        {
            // The goods were counted when they were ordered.
            AddRoute(period, delivery, series, uses);
        }
        else
        {
            Use goods = registry.Use(
                period,
                period + lane.LeadTimeOf(product),
                new ResourceKey(ResourceName.Goods, lane.To, product),
                -1
            );
            AddLink(period, product, series, [goods, .. uses, registry.Use(period, period, delivery, 1)], isGoods: false);
        }
    }

    /// <summary>A store sees one period ahead. Goods that take longer pass through a dualized pipeline on their way.</summary>
    private void Deliver(int period, SiteProduct to, int due, ColumnSeries series, List<Use> uses)
    {
        bool isStore = selection.StoreAt(to.Site, to.Product) >= 0;
        ResourceName name =
            !isStore ? ResourceName.Goods
            : due == period ? ResourceName.Now
            : due == period + 1 ? ResourceName.Later
            : ResourceName.Pipeline;
        var key = new ResourceKey(name, to.Site, to.Product);
        if (due == period || name == ResourceName.Later)
        {
            AddRoute(period, key, series, uses);
            return;
        }

        if (isStore && !periodResources[due - 1].Named.ContainsKey(key))
        {
            var onward = new Route(periodResources[due - 1].Series.Of(0), [registry.Use(due - 1, due - 1, key, 1)]);
            registry.Get(due - 1, key with { Name = ResourceName.Later }).Routes.Add(onward);
        }

        AddLink(period, to.Product, series, [registry.Use(period, isStore ? due - 1 : due, key, -1), .. uses], isGoods: true);
    }

    private void AddRoute(int period, ResourceKey key, ColumnSeries series, List<Use> uses)
    {
        bool isAlwaysOpen = Array.IndexOf(series.Upper, 0) < 0;
        double[] cost = isAlwaysOpen ? series.Cost : periodResources[period].Series.Of(series.Cost, series.Upper, WhereOpen);
        registry.Get(period, key).Routes.Add(new Route(cost, [.. uses]));
    }

    private void AddLink(int period, int product, ColumnSeries series, List<Use> uses, bool isGoods)
    {
        double ceiling = isGoods ? magnitudes.Ceiling(product) : double.PositiveInfinity;
        var link = new Link(series.Cost, series.Square, series.Lower, series.Upper, [.. uses], ceiling, series.Column);
        periodResources[period].Links.Add(link);
    }

    private void AddToStore(int period, Activity activity, ColumnSeries series, ref StoreColumns columns, int column)
    {
        (ActivityKind kind, int site, int product) = activity;
        PeriodSeries numbers = periodResources[period].Series;
        var delivery = new ResourceKey(ResourceName.Delivery, site, product);
        switch (kind)
        {
            case ActivityKind.SellPriced or ActivityKind.SellFixed:
                columns.Sales = column;
                break;
            case ActivityKind.Backlog:
                columns.Backlog = column;
                break;
            case ActivityKind.Lose:
                columns.Lose = column;
                break;
            case ActivityKind.Stock:
                columns.Stock = column;
                if (Room(period, site, product) is [Use room])
                {
                    registry.Get(period, delivery with { Name = ResourceName.Room }).Routes.Add(new Route(numbers.Of(0), [room]));
                }

                break;
            case ActivityKind.Dispose:
                AddRoute(period, delivery with { Name = ResourceName.Removal }, series, []);
                break;
            case ActivityKind.Shortfall:
                // Falling short gives goods back for the dual of their delivery, so that dual must stay within reason.
                Resource sent = registry.Get(period, delivery);
                sent.Routes.Add(new Route(numbers.Of(series.Cost[0] + sent.Unit), []));
                AddRoute(period, delivery with { Name = ResourceName.Removal }, series, [new Use(sent, numbers.Of(-1))]);
                break;
            case ActivityKind.Order:
                columns.Order = column;
                AddOrder(period, delivery, series);
                break;
        }
    }

    private void AddOrder(int period, ResourceKey delivery, ColumnSeries series)
    {
        (_, int site, int product) = delivery;
        int due = period + 1 + selection.OrderLead(site, product);
        List<Use> uses = [registry.Use(period, period + 1, delivery, 1)];
        bool sharesTheOffer = periodResources[period].Named.ContainsKey(delivery with { Name = ResourceName.Later });
        if (due == period + 1 && sharesTheOffer && double.IsFinite(series.Upper[0]))
        {
            ResourceKey key = delivery with { Name = ResourceName.OrderLimit };
            double[] one = periodResources[period].Series.Of(1);
            registry.AddLimit(uses, period, key, product, one, _ => series.Upper[0], series.Column);
        }

        // An order that cannot arrive in time cannot be sent, so it is 0.
        if (due < periodResources.Length)
        {
            Deliver(period, new SiteProduct(site, product), due, series, uses);
        }
    }

    private List<Use> UsesAwayFromStores(int period, Activity activity)
    {
        (ActivityKind kind, int site, int product) = activity;
        Use Now(ResourceName name) => registry.Use(period, period, new ResourceKey(name, site, product), 1);
        List<Use> Onward(ResourceName name) =>
            period + 1 < periodResources.Length
                ? [registry.Use(period, period + 1, new ResourceKey(name, site, product), -1)]
                : [];

        return kind switch
        {
            ActivityKind.SellFixed when model.Periods[period].TracksUnserved(site, product) =>
            [
                Now(ResourceName.Demand),
                Now(ResourceName.Goods),
            ],
            ActivityKind.Stock => [.. Onward(ResourceName.Goods), Now(ResourceName.Goods), .. Room(period, site, product)],
            ActivityKind.Backlog => [Now(ResourceName.Demand), .. Onward(ResourceName.Demand)],
            ActivityKind.Lose => [Now(ResourceName.Demand)],
            ActivityKind.Order => Onward(ResourceName.Delivery),
            ActivityKind.Shortfall => [Now(ResourceName.Delivery)],
            _ => [Now(ResourceName.Goods)],
        };
    }

    private List<Use> Room(int period, int site, int product)
    {
        var uses = new List<Use>();
        if (Case.Periods[period].StorageCapacity[site] is double capacity && double.IsFinite(capacity))
        {
            double[] size = periodResources[period].Series.Of(Case.Products[product].Size);
            registry.AddLimit(uses, period, new ResourceKey(ResourceName.StorageCapacity, site), product, size, _ => capacity);
        }

        return uses;
    }
}

using Stockroute.Cases;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Model;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>The columns that belong to a store in one period; -1 for those that it lacks.</summary>
internal struct StoreColumns()
{
    public int Sales = -1;
    public int Stock = -1;
    public int Backlog = -1;
    public int Lose = -1;
    public int Order = -1;
}

/// <summary>
/// Turns a selected point's columns into a store. With a backlog, its level is its stock less what it owes: all demand
/// flows out at once, owing is a negative stock, and losing a sale is buying it at its price. That drops the minimum fill,
/// which only relaxes the problem.
/// </summary>
internal sealed class StoreDraft(
    CaseModel model,
    StoreSelection selection,
    Magnitudes magnitudes,
    PeriodResources[] periodResources,
    ExpandedLattice expanded
)
{
    public Store Build(SiteProduct point, StoreColumns[] columns, ResourceRegistry registry)
    {
        (int site, int product) = point;
        var stages = new StoreStage[columns.Length];
        double volume = magnitudes.Volume(site, product);
        double mostOwed = 0;
        for (int period = 0; period < stages.Length; period++)
        {
            PeriodSeries series = periodResources[period].Series;
            StoreColumns own = columns[period];
            double[] zero = series.Of(0);
            ColumnSeries sales = own.Sales < 0 ? new ColumnSeries(zero, zero, zero, zero) : series.Columns[own.Sales];
            double[] price = series.Of(sales.Cost, cost => -cost);
            double[]? quantity =
                own.Lose < 0 ? null : series.Of(conditions => FixedDemand.At(conditions, site, product).Quantity);
            mostOwed = own.Backlog < 0 ? 0 : mostOwed + quantity!.Max();
            if (own.Lose >= 0 && series.Columns[own.Lose].Upper.Max() > 0)
            {
                ColumnSeries lose = series.Columns[own.Lose];
                double[] forgone = series.Of(lose.Cost, price, (penalty, income) => penalty + income);
                double[] cost = series.Of(forgone, lose.Upper, DualizedNetwork.WhereOpen);
                registry.Get(period, new ResourceKey(ResourceName.Now, site, product)).Routes.Add(new Route(cost, []));
            }

            Resource? Offer(ResourceName name) =>
                periodResources[period].Named.GetValueOrDefault(new ResourceKey(name, site, product));
            bool ordersAlone =
                own.Order >= 0 && selection.OrderLead(site, product) == 0 && Offer(ResourceName.Later)!.Routes.Count == 1;
            double ceiling = magnitudes.Ceiling(product);
            double open = period == selection.OrderLead(site, product) ? model.Case.OpenOrder[site, product] : 0;

            // Twice the room never binds, which leaves the room's dual to say what it is worth.
            double size = model.Case.Products[product].Size;
            double twiceTheRoom = size > 0 ? (2 * model.Case.Periods[period].StorageCapacity[site] / size) + volume : ceiling;
            double mostKept = Math.Min(ceiling, twiceTheRoom);
            double keepCost = own.Stock < 0 ? 0 : series.Columns[own.Stock].Cost[0];
            double[] oweCost = own.Backlog < 0 ? zero : OweCost(period, point, series.Columns[own.Backlog].Cost, price, registry);
            stages[period] = new StoreStage
            {
                Inflow = PeriodModel.Given(model.Case, period, site, product) + (model.Case.UsesOrders[site, product] ? open : 0),
                Price = price,
                Slope = series.Of(sales.Square, square => 2 * square),
                Least = quantity ?? sales.Lower,
                Most = quantity ?? sales.Upper,
                KeepCost = keepCost,
                KeepLimit = own.Stock < 0 ? 0 : Math.Min(series.Columns[own.Stock].Upper[0], mostKept),
                KeepColumn = own.Stock >= 0 && series.Columns[own.Stock].Upper[0] <= mostKept ? own.Stock : -1,
                LaterColumn = ordersAlone ? own.Order : -1,
                OweLimit =
                    own.Backlog < 0 ? zero : series.Of(series.Columns[own.Backlog].Upper, upper => Math.Min(upper, mostOwed)),
                OweCost = oweCost,
                Now = Offer(ResourceName.Now),
                Later = Offer(ResourceName.Later),
                LaterLimit =
                    ordersAlone ? series.Columns[own.Order].Upper[0]
                    : own.Order < 0 ? ceiling
                    : double.PositiveInfinity,
                Removal = Offer(ResourceName.Removal),
                Room = Offer(ResourceName.Room),
            };
        }

        return new Store(stages, magnitudes.Unit(product), volume);
    }

    /// <summary>An owed unit pays its penalty and gives up this period's price, and earns the next period's instead.</summary>
    private double[] OweCost(int period, SiteProduct point, double[] penalty, double[] price, ResourceRegistry registry)
    {
        double[] later = new double[price.Length];
        if (period + 1 < periodResources.Length)
        {
            Resource owed = registry.Get(period + 1, new ResourceKey(ResourceName.OwedPrice, point.Site, point.Product));
            expanded.Expect(period, owed.Routes[0].Cost, later);
        }

        PeriodSeries series = periodResources[period].Series;
        double[] now = series.Of(penalty, price, (cost, income) => cost + income);
        return series.Of(now, later, (cost, income) => cost - income);
    }
}

using Stockroute.Cases;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Model;
using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>Hands out the dualized resources of every period, making each when it is first asked for.</summary>
internal sealed class ResourceRegistry(
    CaseModel model,
    StoreSelection selection,
    Magnitudes magnitudes,
    PeriodResources[] periodResources
)
{
    /// <summary>A capacity that is unlimited in some outcomes; its dual there never leaves 0.</summary>
    public const double Plenty = 1e30;

    /// <summary>
    /// A resource of period <paramref name="due"/>, or the claim on it that stands for it in an earlier period.
    /// </summary>
    public Resource At(int period, int due, ResourceKey key) =>
        period == due ? Get(period, key) : periodResources[period].ClaimOn(At(period + 1, due, key));

    /// <summary>A use of a resource that, if negative, makes its column one of the resource's other sources.</summary>
    public Use Use(int period, int due, ResourceKey key, double amount)
    {
        Get(due, key).HasOtherSources |= amount < 0;
        return new Use(At(period, due, key), periodResources[period].Series.Of(amount));
    }

    public Resource Get(int period, ResourceKey key)
    {
        PeriodResources resources = periodResources[period];
        if (!resources.Named.TryGetValue(key, out Resource? resource))
        {
            resource = resources.Named[key] = resources.Add(Create(period, key));
        }

        return resource;
    }

    /// <summary>Adds the use of a capacity: a row of the period, or else the upper bound of a column.</summary>
    public void AddLimit(
        List<Use> uses,
        int period,
        ResourceKey key,
        int product,
        double[] amount,
        Func<Conditions, double> capacity,
        int column = -1
    )
    {
        PeriodResources resources = periodResources[period];
        if (!resources.Named.TryGetValue(key, out Resource? limit))
        {
            double[] supply = resources.Series.Of(conditions => Math.Min(capacity(conditions), Plenty));
            double each = amount.Average() is > 0 and double positive ? positive : 1;
            double demand = key.Name is ResourceName.ProductionLimit or ResourceName.OrderLimit
                ? magnitudes.Volume(key.Place, product)
                : magnitudes.Load * each / Math.Max(model.Case.Products[product].Size, 1e-300);
            double volume = Math.Clamp(supply.Where(size => size < Plenty).DefaultIfEmpty().Max(), 0.001 * demand, 10 * demand);
            limit = new Resource(ResourceKind.Limit, magnitudes.Unit(product) / each, volume > 0 ? volume : 1)
            {
                Supply = supply,
                Slot = SlotOf(period, key, column),
            };
            resources.Named[key] = resources.Add(limit);
        }

        uses.Add(new Use(limit, amount));
    }

    private Slot SlotOf(int period, ResourceKey key, int column)
    {
        ConstraintKind kind =
            key.Name == ResourceName.LaneCapacity ? ConstraintKind.LaneCapacity
            : key.Name == ResourceName.StorageCapacity ? ConstraintKind.StorageCapacity
            : ConstraintKind.ProductionCapacity;
        return column >= 0
            ? new Slot(DataField.Upper, column)
            : new Slot(DataField.RowUpper, model.Periods[period].RowOf(new PeriodConstraint(kind, key.Place)));
    }

    private Resource Create(int period, ResourceKey key)
    {
        (ResourceName name, int site, int product) = key;
        PeriodSeries series = periodResources[period].Series;
        double unit = magnitudes.Unit(product) * model.Periods[period].Discount;
        bool isOffer = name is ResourceName.Now or ResourceName.Later or ResourceName.Removal or ResourceName.Room;
        var resource = new Resource(isOffer ? ResourceKind.Offer : ResourceKind.Balance, unit, magnitudes.Volume(site, product));
        bool isStore = selection.StoreAt(site, product) >= 0;
        double open = period == 0 ? model.Case.OpenOrder[site, product] : 0;
        switch (name)
        {
            case ResourceName.Goods or ResourceName.Pipeline:
                double given = name == ResourceName.Goods ? PeriodModel.Given(model.Case, period, site, product) : 0;
                resource.Supply = given == 0 ? null : series.Of(given);
                resource.HasOtherSources = given != 0;
                resource.Guess = unit;
                break;
            case ResourceName.Demand:
                resource.Supply = series.Of(conditions => FixedDemand.At(conditions, site, product).Quantity);
                resource.HasOtherSources = true;
                break;
            case ResourceName.Delivery:
                // A store's order uses deliveries, which lanes supply. Elsewhere the row keeps the model's own sign.
                resource.Supply = open == 0 ? null : series.Of(isStore ? -open : open);
                resource.HasOtherSources = !isStore;
                break;
            case ResourceName.OwedPrice:
                double discount = model.Periods[period].Discount;
                double[] price = series.Of(conditions => discount * FixedDemand.At(conditions, site, product).Price);
                resource.Routes.Add(new Route(price, []));
                return resource;
        }

        return resource;
    }
}

using Stockroute.Cases;

namespace Stockroute.Running;

/// <summary>A table of a period's conditions that can turn out otherwise than any scenario says.</summary>
internal sealed class Observable(
    string name, bool isByLane, Func<Conditions, Func<int, int, double>> read, Func<Case, Conditions, ByProduct<double>, Conditions> replace)
{
    public static Observable MarketSize { get; } =
        new("market sizes", false, all => Reader(all.MarketSize), (_, all, table) => all with { MarketSize = table });

    public static Observable PriceSlope { get; } =
        new("price slopes", false, all => Reader(all.PriceSlope), (_, all, table) => all with { PriceSlope = table });

    public static Observable Quantity { get; } =
        new("quantities", false, all => Reader(all.Quantity), (_, all, table) => all with { Quantity = table });

    public static Observable Price { get; } = new("prices", false, all => Reader(all.Price), (_, all, table) => all with { Price = table });

    public static Observable LaneCost { get; } =
        new("lane costs", true, all => Reader(all.LaneCost), (_, all, table) => all with { LaneCost = table });

    public static Observable LaneCapacity { get; } = new(
        "lane capacities",
        true,
        all => (lane, _) => all.LaneCapacity[lane],
        (@case, all, table) => all with { LaneCapacity = [.. @case.Lanes.Select((_, lane) => table[lane, 0])] });

    public static Observable ProductionCost { get; } =
        new("production costs", false, all => Reader(all.ProductionCost), (_, all, table) => all with { ProductionCost = table });

    public static Observable ProductionLimit { get; } =
        new("production capacities", false, all => Reader(all.ProductionLimit), (_, all, table) => all with { ProductionLimit = table });

    public static IReadOnlyList<Observable> All { get; } =
        [MarketSize, PriceSlope, Quantity, Price, LaneCost, LaneCapacity, ProductionCost, ProductionLimit];

    /// <summary>In a message.</summary>
    public string Name => name;

    /// <summary>Otherwise it is by site.</summary>
    public bool IsByLane => isByLane;

    /// <summary>By place and product. A lane's capacity is the same for every product.</summary>
    public Func<int, int, double> Table(Conditions conditions) => read(conditions);

    public Conditions With(Case @case, Conditions conditions, ByProduct<double> table) => replace(@case, conditions, table);

    public int PlacesIn(Case @case) => IsByLane ? @case.Lanes.Count : @case.Sites.Count;

    /// <summary>From 0 for equal values to 1 for unlike ones, whatever their unit.</summary>
    public static double Distance(double first, double second) =>
        first.Equals(second) ? 0 : double.IsFinite(first - second) ? Math.Pow((first - second) / (Math.Abs(first) + Math.Abs(second)), 2) : 1;

    private static Func<int, int, double> Reader(ByProduct<double> table) => (place, product) => table[place, product];
}

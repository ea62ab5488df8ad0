using Stockroute.Cases;

namespace Stockroute.Studies;

internal enum ChangeKind
{
    Demand,
    ProductionCost,
    LaneCost,
    HoldingCost,
    ProductionCapacity,
    LaneCapacity,
    StorageCapacity,
    CloseLane,
}

/// <summary>Scales something, or closes a lane, from one period to another, counted from 1. A name that is null means all.</summary>
internal sealed record Change(
    ChangeKind Kind, double Factor = 1, string? Site = null, string? To = null, string? Product = null, int? FirstPeriod = null, int? LastPeriod = null);

/// <summary>Changes a case after its distributions are drawn, so that both versions have the same outcomes to be compared on.</summary>
internal sealed class WhatIf(Case @case, Change change)
{
    private const double MostFactor = 1000;

    /// <summary>Tables that were shared stay shared.</summary>
    private readonly Dictionary<object, object> changed = new(ReferenceEqualityComparer.Instance);

    private bool IsOfLanes => change.Kind is ChangeKind.LaneCost or ChangeKind.LaneCapacity or ChangeKind.CloseLane;

    /// <exception cref="UnsolvableCaseException">A change does not fit the case, or changes nothing.</exception>
    public static Case Apply(Case @case, IEnumerable<Change> changes) => changes.Aggregate(@case, (current, change) => new WhatIf(current, change).Apply());

    /// <summary>1 if the changes only loosen limits, so that the best profit cannot fall; -1 if they only tighten them; otherwise 0.</summary>
    public static int KnownSign(IEnumerable<Change> changes) => changes.Select(change => change.Kind switch
    {
        ChangeKind.ProductionCapacity or ChangeKind.LaneCapacity or ChangeKind.StorageCapacity => Math.Sign(change.Factor - 1),
        ChangeKind.CloseLane => -1,
        _ => 0,
    }).Distinct().ToArray() is [int sign] ? sign : 0;

    private Case Apply()
    {
        int first = change.FirstPeriod ?? 1;
        int last = change.LastPeriod ?? @case.Periods.Count;
        string? objection = !(change.Factor is >= 0 and <= MostFactor) ? $"A factor must be from 0 to {MostFactor}."
            : first < 1 || last > @case.Periods.Count || first > last ? $"The periods must run forwards, from 1 to at most {@case.Periods.Count}."
            : change.Kind == ChangeKind.CloseLane && (change.Site is null || change.To is null) ? "Choose the lane to close."
            : change.Product is not null && change.Kind is ChangeKind.LaneCapacity or ChangeKind.StorageCapacity ? "All products share this capacity, so choose none."
            : null;
        Case result = objection is null
            ? @case with { Periods = [.. @case.Periods.Select((period, index) => index + 1 >= first && index + 1 <= last ? Apply(period) : period)] }
            : throw new UnsolvableCaseException(objection);
        return changed.Any(table => !ReferenceEquals(table.Key, table.Value))
            ? result
            : throw new UnsolvableCaseException("That would change nothing: the case has no such demand, cost, capacity or lane there, or the factor is 1.");
    }

    private Period Apply(Period period) => change.Kind switch
    {
        ChangeKind.HoldingCost => period with { HoldingCost = Scale(period.HoldingCost) },
        ChangeKind.StorageCapacity => period with
        {
            StorageCapacity = Scale(period.StorageCapacity),
            StockCapacity = Scale(period.StockCapacity),
        },
        _ => period with
        {
            ProductionCapacity = change is { Kind: ChangeKind.ProductionCapacity, Product: null } ? Scale(period.ProductionCapacity) : period.ProductionCapacity,
            Scenarios = [.. period.Scenarios.Select(scenario => scenario with
            {
                Draws = [.. scenario.Draws.Select(Apply)],
                IndependentQuantities = change.Kind == ChangeKind.Demand ? [] : scenario.IndependentQuantities,
            })],
        },
    };

    private Conditions Apply(Conditions all) => change.Kind switch
    {
        ChangeKind.Demand => all with { MarketSize = Scale(all.MarketSize), Quantity = Scale(all.Quantity) },
        ChangeKind.ProductionCost => all with { ProductionCost = Scale(all.ProductionCost) },
        ChangeKind.ProductionCapacity => all with { ProductionLimit = Scale(all.ProductionLimit) },
        ChangeKind.LaneCost => all with { LaneCost = Scale(all.LaneCost) },
        ChangeKind.LaneCapacity => all with { LaneCapacity = Scale(all.LaneCapacity) },
        _ => all with { LaneOpen = Map(all.LaneOpen, _ => false) },
    };

    private bool Covers(int place) => IsOfLanes
        ? IsNamed(change.Site, @case.Sites[@case.Lanes[place].From].Name) && IsNamed(change.To, @case.Sites[@case.Lanes[place].To].Name)
        : IsNamed(change.Site, @case.Sites[place].Name);

    private static bool IsNamed(string? wanted, string name) => wanted is null || wanted == name;

    /// <summary>No limit stays no limit, even at a factor of 0.</summary>
    private double Scale(double value) => double.IsFinite(value) ? value * change.Factor : value;

    private ByProduct<double> Scale(ByProduct<double> table) => Map(table, Scale);

    private IReadOnlyList<double> Scale(IReadOnlyList<double> values) => Once(values, () =>
    {
        double[] scaled = [.. values.Select((value, place) => place < Places && Covers(place) ? Scale(value) : value)];
        return scaled.SequenceEqual(values) ? values : scaled;
    });

    private int Places => IsOfLanes ? @case.Lanes.Count : @case.Sites.Count;

    private ByProduct<T> Map<T>(ByProduct<T> table, Func<T, T> map)
        where T : struct, IEquatable<T> => Once(table, () =>
    {
        bool differs = false;
        ByProduct<T> mapped = ByProduct.Of(Places, @case.Products.Count, (place, product) =>
        {
            T value = Covers(place) && IsNamed(change.Product, @case.Products[product].Name) ? map(table[place, product]) : table[place, product];
            differs |= !value.Equals(table[place, product]);
            return value;
        });
        return differs ? mapped : table;
    });

    private T Once<T>(T table, Func<T> make)
        where T : class => (T)(changed.TryGetValue(table, out object? known) ? known : changed[table] = make());
}

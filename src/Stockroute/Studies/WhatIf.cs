using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Model;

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
    Price,
    LaneLeadTime,
    ProductionLeadTime,
    FillRate,
}

/// <summary>Scales something, or closes a lane, from one period to another, counted from 1. A null name means all.</summary>
internal sealed record Change(
    ChangeKind Kind,
    double Factor = 1,
    string? Site = null,
    string? To = null,
    string? Product = null,
    int? FirstPeriod = null,
    int? LastPeriod = null
)
{
    /// <summary>In place of a factor: the periods added to a lead time, or the new fill rate.</summary>
    public double? Value { get; init; }
}

/// <summary>Changes a case after its distributions are drawn, so that both versions are compared on the same outcomes.</summary>
internal sealed class WhatIf(Case @case, Change change)
{
    private const double MostFactor = 1000;

    /// <summary>Tables that were shared stay shared.</summary>
    private readonly Dictionary<object, object> changed = new(ReferenceEqualityComparer.Instance);

    private bool IsOfLanes =>
        change.Kind is ChangeKind.LaneCost or ChangeKind.LaneCapacity or ChangeKind.CloseLane or ChangeKind.LaneLeadTime;

    private bool IsOfLeadTimes => change.Kind is ChangeKind.LaneLeadTime or ChangeKind.ProductionLeadTime;

    /// <exception cref="CannotSolveException">A change does not fit the case, or changes nothing.</exception>
    public static Case Apply(Case @case, IEnumerable<Change> changes) =>
        changes.Aggregate(@case, (current, change) => new WhatIf(current, change).Apply());

    /// <summary>
    /// 1 if the changes only loosen limits, so that the best profit cannot fall; -1 if they only tighten them; otherwise 0.
    /// </summary>
    public static int KnownSign(IEnumerable<Change> changes) =>
        changes.Select(SignOf).Distinct().ToArray() is [int sign] ? sign : 0;

    private static int SignOf(Change change) =>
        change.Kind switch
        {
            ChangeKind.ProductionCapacity or ChangeKind.LaneCapacity or ChangeKind.StorageCapacity => Math.Sign(
                change.Factor - 1
            ),
            ChangeKind.CloseLane => -1,
            _ => 0,
        };

    private Case Apply()
    {
        int first = change.FirstPeriod ?? 1;
        int last = change.LastPeriod ?? @case.Periods.Count;
        if (Objection(first, last) is string objection)
        {
            throw new CannotSolveException(objection);
        }

        bool IsAffected(int index) => index + 1 >= first && index + 1 <= last;
        Case result = IsOfLeadTimes
            ? WithLeadTimes()
            : @case with
            {
                Periods = [.. @case.Periods.Select((period, index) => IsAffected(index) ? Apply(period) : period)],
            };
        if (changed.All(table => ReferenceEquals(table.Key, table.Value)))
        {
            throw new CannotSolveException(
                "That would change nothing: the case has no such demand, price, cost, capacity or lane there, "
                    + "or it is so already."
            );
        }

        return result;
    }

    private Case WithLeadTimes()
    {
        double Moved(double lead) => Math.Clamp(lead + change.Value!.Value, 0, Limits.Periods);
        int products = @case.Products.Count;
        if (change.Kind == ChangeKind.ProductionLeadTime)
        {
            return @case.With(CaseFormat.ProductionLeadTime, Map(@case[CaseFormat.ProductionLeadTime], Moved));
        }

        ByProduct<double> leads = Map(
            ByProduct.Of(Places, products, (lane, product) => (double)@case.Lanes[lane].LeadTimeOf(product)),
            Moved
        );
        Lane LaneOf(Lane lane, int index) =>
            Lane.Of(lane.From, lane.To, [.. Enumerable.Range(0, products).Select(product => (int)leads[index, product])]);

        return @case with
        {
            Lanes = [.. @case.Lanes.Select(LaneOf)],
        };
    }

    private string? Objection(int first, int last)
    {
        if (change.Factor is not (>= 0 and <= MostFactor))
        {
            return $"A factor must be from 0 to {MostFactor}.";
        }

        if (first < 1 || last > @case.Periods.Count || first > last)
        {
            return $"The periods must run forwards, from 1 to at most {@case.Periods.Count}.";
        }

        if (IsOfLeadTimes && (change.Value is not double added || added != Math.Round(added)))
        {
            return "A lead time changes by a value, in whole periods.";
        }

        if (change.Kind == ChangeKind.FillRate && change.Value is not (>= 0 and <= 1))
        {
            return "A fill rate needs a value from 0 to 1.";
        }

        if (IsOfLeadTimes || change.Kind == ChangeKind.FillRate)
        {
            bool isPlain = change is { FirstPeriod: null, LastPeriod: null, Factor: 1 };
            return isPlain ? null : "A lead time or a fill rate holds in all periods, and takes no factor.";
        }

        if (change.Value is not null)
        {
            return "Only a lead time or a fill rate takes a value.";
        }

        if (change is { Kind: ChangeKind.Price, Factor: 0 })
        {
            return "A price must stay above 0.";
        }

        if (change.Kind == ChangeKind.CloseLane && (change.Site is null || change.To is null))
        {
            return "Choose the lane to close.";
        }

        bool isShared = change.Kind is ChangeKind.LaneCapacity or ChangeKind.StorageCapacity;
        return isShared && change.Product is not null ? "All products share this capacity, so choose none." : null;
    }

    private Period Apply(Period period) =>
        change switch
        {
            { Kind: ChangeKind.HoldingCost } => Scale(period, CaseFormat.HoldingCost),
            { Kind: ChangeKind.StorageCapacity } => Scale(Scale(period, CaseFormat.StorageCapacity), CaseFormat.StockCapacity),
            { Kind: ChangeKind.ProductionCapacity, Product: null } => ApplyToScenarios(
                Scale(period, CaseFormat.ProductionCapacity)
            ),
            _ => ApplyToScenarios(period),
        };

    private Period ApplyToScenarios(Period period) => period with { Scenarios = [.. period.Scenarios.Select(Apply)] };

    private Scenario Apply(Scenario scenario) =>
        scenario with
        {
            Draws = [.. scenario.Draws.Select(Apply)],
            DrawnQuantities = change.Kind == ChangeKind.Demand ? [] : scenario.DrawnQuantities,
        };

    private Conditions Apply(Conditions all) =>
        change.Kind switch
        {
            ChangeKind.Demand => Scale(Scale(all, CaseFormat.MarketSize), CaseFormat.Quantity),
            ChangeKind.Price => new[]
            {
                CaseFormat.Price,
                CaseFormat.PriceSlope,
                CaseFormat.MinPrice,
                CaseFormat.MaxPrice,
            }.Aggregate(all, Scale),
            ChangeKind.FillRate => all.With(CaseFormat.Rules.FillRate, Once(all.FillRate, () => FillRatesOf(all))),
            ChangeKind.ProductionCost => Scale(all, CaseFormat.ProductionCost),
            ChangeKind.ProductionCapacity => Scale(all, CaseFormat.ProductionLimit),
            ChangeKind.LaneCost => Scale(all, CaseFormat.LaneCost),
            ChangeKind.LaneCapacity => Scale(all, CaseFormat.LaneCapacity),
            _ => all.With(CaseFormat.LaneOpen, Map(all.LaneOpen, _ => false)),
        };

    /// <summary>It is set wherever the case ever has a quantity.</summary>
    private ByProduct<double> FillRatesOf(Conditions all)
    {
        ByProduct<double> asked = MapCovered(all.FillRate, _ => change.Value!.Value);
        bool IsWanted(int site, int product) =>
            @case.Periods.Any(period =>
                period.Scenarios.Any(scenario => !double.IsNaN(scenario.Draws[0].Quantity[site, product]))
            );
        ByProduct<double> rates = ByProduct.Of(Places, @case.Products.Count, (site, product) =>
            (IsWanted(site, product) ? asked : all.FillRate)[site, product]
        );
        bool differs = Enumerable
            .Range(0, Places * @case.Products.Count)
            .Any(cell => !rates.Values[cell].Equals(all.FillRate[cell / @case.Products.Count, cell % @case.Products.Count]));
        return differs ? rates : all.FillRate;
    }

    private bool Covers(int place) =>
        IsOfLanes
            ? IsNamed(change.Site, @case.Sites[@case.Lanes[place].From].Name)
                && IsNamed(change.To, @case.Sites[@case.Lanes[place].To].Name)
            : IsNamed(change.Site, @case.Sites[place].Name);

    private static bool IsNamed(string? wanted, string name) => wanted is null || wanted == name;

    /// <summary>No limit stays no limit, even at a factor of 0.</summary>
    private double Scale(double value) => double.IsFinite(value) ? value * change.Factor : value;

    private Period Scale(Period period, PeriodNumber column) => period.With(column, Scale(column, period[column]));

    private Conditions Scale(Conditions all, ScenarioNumber column) => all.With(column, Scale(column, all[column]));

    private ByProduct<double> Scale(StoredNumber column, ByProduct<double> table) =>
        column.IsByPlace ? Once(table, () => ScaleByPlace(table)) : Map(table, Scale);

    private ByProduct<double> ScaleByPlace(ByProduct<double> table)
    {
        double[] scaled = [.. table.Values.Select((value, place) => place < Places && Covers(place) ? Scale(value) : value)];
        return scaled.SequenceEqual(table.Values) ? table : ByProduct.OfPlaces(scaled);
    }

    private int Places => IsOfLanes ? @case.Lanes.Count : @case.Sites.Count;

    private ByProduct<T> Map<T>(ByProduct<T> table, Func<T, T> map)
        where T : struct, IEquatable<T> => Once(table, () => MapCovered(table, map));

    /// <summary>The table itself if no value changes.</summary>
    private ByProduct<T> MapCovered<T>(ByProduct<T> table, Func<T, T> map)
        where T : struct, IEquatable<T>
    {
        bool differs = false;
        T ValueAt(int place, int product)
        {
            T old = table[place, product];
            T value = Covers(place) && IsNamed(change.Product, @case.Products[product].Name) ? map(old) : old;
            differs |= !value.Equals(old);
            return value;
        }

        ByProduct<T> mapped = ByProduct.Of(Places, @case.Products.Count, ValueAt);
        return differs ? mapped : table;
    }

    private T Once<T>(T table, Func<T> make)
        where T : class => (T)(changed.TryGetValue(table, out object? known) ? known : changed[table] = make());
}

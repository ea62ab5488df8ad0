namespace Stockroute.Results;

/// <summary>A policy as a planner sees it: the orders to release, each item period by period, and what is at risk.</summary>
internal sealed record SupplyPlan
{
    /// <summary>By kind and site.</summary>
    public required IReadOnlyList<Release> Releases { get; init; }

    /// <summary>Whether period 1's outcome could change them, so that they are for its mean.</summary>
    public required bool DependsOnOutcome { get; init; }

    /// <summary>The means of what period 2 will release, without reasons.</summary>
    public required IReadOnlyList<Release> NextReleases { get; init; }

    /// <summary>Each product at each site that stocks or sells it.</summary>
    public required IReadOnlyList<ItemPlan> Items { get; init; }

    public required SupplyFigures Figures { get; init; }

    /// <summary>The largest money first.</summary>
    public required IReadOnlyList<Concern> Concerns { get; init; }

    /// <summary>By period: the mean value of what is bought.</summary>
    public required double[] Purchases { get; init; }

    /// <summary>By plant and period: the mean units begun.</summary>
    public required IReadOnlyDictionary<string, double[]> Production { get; init; }

    /// <summary>That the means are over.</summary>
    public required int Paths { get; init; }

    /// <summary>Null unless the safety-stock rule was run on the same paths.</summary>
    public RuleGain? Gain { get; init; }

    public IEnumerable<StockTarget> Targets =>
        Items.Where(item => item.IsStocked).SelectMany(item => item.Periods.Select((_, at) => new StockTarget(item, at + 1)));
}

/// <summary>Means over the horizon.</summary>
/// <param name="FillRate">Null where we set every price.</param>
/// <param name="StockValue">At cost, at the end of a period.</param>
/// <param name="Cover">The periods of customers' demand that this stock is worth; null without any.</param>
internal sealed record SupplyFigures(double? FillRate, double StockValue, double? Cover);

/// <summary>How much more the policy earns than the safety-stock rule, and the rule's own figures.</summary>
internal sealed record RuleGain(Figure Profit, SupplyFigures Rule);

/// <summary>A product at a site, over the horizon. Its unit value is what its cheapest route costs.</summary>
internal sealed record ItemPlan(string Site, string Product, bool IsStocked, double UnitValue, GridPeriod[] Periods);

/// <summary>Means in one period. See <see cref="StockTarget"/> for the levels.</summary>
internal readonly record struct GridPeriod
{
    /// <summary>Of customers, of other sites and of production.</summary>
    public double Demand { get; init; }

    public double Receipts { get; init; }

    public double Releases { get; init; }

    /// <summary>At the end of the period.</summary>
    public double Stock { get; init; }

    /// <summary>Customers' demand that is not served on time.</summary>
    public double Unserved { get; init; }

    /// <summary>That a customer goes short; or, without customers at a given price, that all of the stock goes.</summary>
    public double RunOutChance { get; init; }

    public double OrderUpTo { get; init; }

    public double SafetyStock { get; init; }

    public double? Cover { get; init; }

    public double? FillRate { get; init; }
}

internal enum ConcernKind
{
    Shortage,
    Excess,
    Expiry,
}

/// <summary>Something about an item that needs attention, from a period on, counted from 1.</summary>
internal sealed record Concern(ConcernKind Kind, string Site, string Product, int Period, double Quantity, double Money)
{
    /// <summary>A smaller chance of a shortage is what any sensible safety stock leaves.</summary>
    public const double LikelyChance = 0.2;

    /// <summary>Of a shortage, in that period.</summary>
    public double Chance { get; init; }
}

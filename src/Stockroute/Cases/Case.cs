using Stockroute.Cases.Format;

namespace Stockroute.Cases;

/// <summary>
/// A checked case with every row looked up and every distribution drawn. Sites, products, lanes and periods are
/// referred to by their position, from 0.
/// </summary>
internal sealed record Case : ColumnValues
{
    public required Settings Settings { get; init; }

    public required IReadOnlyList<Site> Sites { get; init; }

    public required IReadOnlyList<Product> Products { get; init; }

    public required IReadOnlyList<Lane> Lanes { get; init; }

    public required IReadOnlyList<Period> Periods { get; init; }

    /// <summary>One entry for each site, product and component with a quantity above 0.</summary>
    public required IReadOnlyList<Ingredient> Recipes { get; init; }

    public ByProduct<double> InitialStock => this[CaseFormat.InitialStock];

    public ByProduct<double> SalvageValue => this[CaseFormat.SalvageValue];

    /// <summary>Whether the site receives the product over lanes only as ordered.</summary>
    public ByProduct<bool> UsesOrders => Coverages[CaseFormat.UsesOrders.Slot];

    /// <summary>Infinite where goods keep.</summary>
    public ByProduct<double> ShelfLife => this[CaseFormat.Rules.ShelfLife];

    public ByProduct<double> OpenOrder => this[CaseFormat.OpenOrder];

    /// <summary>
    /// Set once limits that cannot bind have been taken out: the lanes that lost one, and may still be observed to have one.
    /// </summary>
    public IReadOnlyList<int>? RelaxedLanes { get; init; }

    /// <summary>The goods that a state had under way. They are among the arrivals. A worker's copy has none.</summary>
    public IReadOnlyList<Holding> UnderWay { get; init; } = [];

    /// <summary>The periods that are reported.</summary>
    public int Horizon => Settings.Periods;

    public bool Continues => Periods.Count > Horizon;

    /// <summary>Set if this is a case's stages, in which each period's commitments are made a stage early.</summary>
    public Commitments? Commitments { get; init; }

    /// <summary>The period, or stage, that has the first demand.</summary>
    public int FirstStage => Commitments is null ? 0 : 1;

    /// <summary>The points that stand for each distribution; 0 if it has the case's own draws.</summary>
    public int Points => Settings.Sampling == Sampling.Quadrature ? Settings.Samples : 0;

    public ByProduct<double> this[SeasonNumber column] => Numbers[column.Slot];

    public Case With(SeasonNumber column, ByProduct<double> table) => this with { Numbers = Replace(column, table) };

    public int ProductionLeadTime(int site, int product) => (int)this[CaseFormat.ProductionLeadTime][site, product];

    /// <summary>Numbers the products of each site in turn.</summary>
    public int PointOf(int site, int product) => (site * Products.Count) + product;

    public int PlacesOf(IStored stored) => stored.Table.IsByLane ? Lanes.Count : Sites.Count;
}

/// <summary>Beside all production, what is decided before a period's outcome: some lanes, and all that some sites do.</summary>
internal sealed record Commitments(bool[] Sites, bool[] Lanes);

internal sealed record Site(string Name, SiteRole Role)
{
    /// <summary>A plant that is not our own. That changes only what its orders are called.</summary>
    public bool IsSupplier { get; init; }
}

internal sealed record Product(string Name, double Size)
{
    /// <summary>Whether it is made and shipped only in whole units.</summary>
    public bool IsWhole { get; init; }
}

/// <summary>Its lead time is the longest of any product.</summary>
internal sealed record Lane(int From, int To, int LeadTime)
{
    /// <summary>By product; null if all take as long.</summary>
    public int[]? LeadTimes { get; init; }

    /// <summary>The lead times are by product, or one for all.</summary>
    public static Lane Of(int from, int to, int[] leadTimes) =>
        new(from, to, leadTimes.Max()) { LeadTimes = leadTimes.Min() < leadTimes.Max() ? leadTimes : null };

    public int LeadTimeOf(int product) => LeadTimes?[product] ?? LeadTime;

    public Lane Slower(int periods) =>
        this with
        {
            LeadTime = LeadTime + periods,
            LeadTimes = LeadTimes?.Select(lead => lead + periods).ToArray(),
        };
}

/// <summary>Starting one unit of the product at the site uses this quantity of the component there.</summary>
internal sealed record Ingredient(int Site, int Product, int Component, double Quantity);

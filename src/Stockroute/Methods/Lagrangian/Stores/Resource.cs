using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Lagrangian.Stores;

internal enum ResourceKind
{
    /// <summary>Use is at most the supply. Its dual is tuned, and never negative.</summary>
    Limit,

    /// <summary>
    /// Use equals supply. Its dual is the unit cost of its cheapest route, less a tuned discount if it has other sources.
    /// </summary>
    Balance,

    /// <summary>A claim on a resource of the next stage, at that resource's expected dual.</summary>
    Claim,

    /// <summary>
    /// What one store can buy, at the unit cost of its cheapest route. Only these may have routes that use claims, and nothing
    /// but its store uses one.
    /// </summary>
    Offer,
}

/// <summary>A dualized constraint of one stage.</summary>
/// <param name="kind">How its dual is found.</param>
/// <param name="unit">A typical dual.</param>
/// <param name="volume">A typical amount.</param>
internal sealed class Resource(ResourceKind kind, double unit, double volume)
{
    /// <summary>
    /// A dual this many times a resource's unit stands for "not to be had". Allowing it at all only relaxes the problem.
    /// </summary>
    public const double Prohibitive = 1e4;

    public ResourceKind Kind => kind;

    public double Unit => unit;

    public double Volume => volume;

    /// <summary>Its position in its stage.</summary>
    public int Index { get; set; }

    /// <summary>What there is of it without any decision; null for nothing.</summary>
    public double[]? Supply { get; set; }

    public List<Route> Routes { get; } = [];

    /// <summary>Whether anything but routes supplies a balance, so that its dual can lie below their costs.</summary>
    public bool HasOtherSources { get; set; }

    /// <summary>Where tuning starts a balance that no route reaches.</summary>
    public double Guess { get; set; }

    /// <summary>For a claim.</summary>
    public Resource? Next { get; init; }

    /// <summary>For a limit that is a copy of one in the next stage.</summary>
    public Resource? StandsFor { get; init; }

    /// <summary>For a limit: the upper limit of the real stage problem that it is.</summary>
    public Slot? Slot { get; init; }

    public bool IsTuned => kind == ResourceKind.Limit || HasOtherSources;
}

/// <summary>An amount of a resource that each unit of a column uses; negative if the column supplies it.</summary>
internal readonly record struct Use(Resource Resource, double[] Amount);

/// <summary>An unlimited column that supplies one unit of one resource. Its cost is infinite where it is closed.</summary>
internal sealed record Route(double[] Cost, Use[] Uses);

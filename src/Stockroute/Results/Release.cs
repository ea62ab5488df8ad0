namespace Stockroute.Results;

/// <summary>The kind of an order.</summary>
public enum ReleaseKind
{
    /// <summary>A purchase order.</summary>
    Buy,

    /// <summary>A production order.</summary>
    Make,

    /// <summary>A transfer between two sites.</summary>
    Transfer,
}

/// <summary>An order to release now.</summary>
public sealed class Release
{
    internal Release(OrderKey key) => Key = key;

    /// <summary>A purchase, production or transfer.</summary>
    public ReleaseKind Kind => Key.Kind;

    /// <summary>The supplier, the plant or the sender; empty for an order whose route is chosen later.</summary>
    public string Site => Key.Site;

    /// <summary>Where the goods go; null if they stay at the site.</summary>
    public string? To => Key.To;

    /// <summary>What is ordered.</summary>
    public string Product => Key.Product;

    /// <summary>In units.</summary>
    public double Quantity { get; internal init; }

    /// <summary>From 1: the period in which the goods are there.</summary>
    public int DuePeriod { get; internal init; }

    /// <summary>The goods at cost, without this order's freight or set-up.</summary>
    public double Value { get; internal init; }

    /// <summary>Why this quantity, in a planner's words.</summary>
    public string Reason { get; internal init; } = "";

    internal OrderKey Key { get; }
}

/// <summary>What makes two weeks' orders the same order.</summary>
internal sealed record OrderKey(ReleaseKind Kind, string Site, string? To, string Product);

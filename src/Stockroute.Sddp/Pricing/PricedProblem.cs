using Stockroute.Sddp.Pricing.Stores;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Pricing;

/// <summary>
/// A problem whose linking constraints are charged for and not enforced. What is left falls apart into stores, which
/// have one state each, and links, which have none. For any prices, their least costs add up to a lower bound.
/// </summary>
/// <param name="Chain">What prices may depend on. Every array of numbers here is a series of it.</param>
/// <param name="Stages">The priced constraints and the links.</param>
/// <param name="Stores">They meet the rest only through the prices of resources.</param>
internal sealed record PricedProblem(Chain Chain, PricedStage[] Stages, Store[] Stores)
{
    /// <summary>A price this many times a resource's unit stands for "not to be had". Allowing it at all only relaxes the problem.</summary>
    public const double Prohibitive = 1e4;

    private PlacedGroup[]? groups;

    public PlacedGroup[] Groups(Workers workers) => groups ??= PlacedGroup.Divide(Chain, Stores, workers);
}

/// <param name="Resources">In the order of their kinds, and each after those that its routes use.</param>
/// <param name="Links">The columns that are neither routes nor inside a store.</param>
/// <param name="Constant">The cost that no decision changes.</param>
/// <param name="Closing">By outgoing state of the real stage problem.</param>
internal sealed record PricedStage(Resource[] Resources, Link[] Links, double[] Constant, StateWorth[] Closing)
{
    public Resource[] Claims { get; } = [.. Resources.Where(resource => resource.Kind == ResourceKind.Claim)];

    /// <summary>The sums of outgoing states that a policy values by a curve.</summary>
    public Tally[] Tallies { get; } =
    [
        .. Enumerable.Range(0, Closing.Length).Where(state => Closing[state].Store >= 0).GroupBy(state => Closing[state].Store)
            .SelectMany(states => states.Select(state => Closing[state].Delay).Distinct()
                .Select(delay => Tally.Of(states.Key, delay, [.. states.Where(state => Closing[state].Delay <= delay)], Closing))),
    ];
}

internal enum ResourceKind
{
    /// <summary>Use is at most the supply. Its price is tuned, and never negative.</summary>
    Limit,

    /// <summary>Use equals supply. Its price is that of its cheapest route, less a tuned discount if it has other sources.</summary>
    Balance,

    /// <summary>A claim on a resource of the next stage, at that resource's expected price.</summary>
    Claim,

    /// <summary>What one store can buy, at the price of its cheapest route. Only these may have routes that use claims, and nothing but its store uses one.</summary>
    Offer,
}

/// <summary>A priced constraint of one stage.</summary>
/// <param name="kind">How its price is found.</param>
/// <param name="unit">A typical price.</param>
/// <param name="volume">A typical amount.</param>
internal sealed class Resource(ResourceKind kind, double unit, double volume)
{
    public ResourceKind Kind => kind;

    public double Unit => unit;

    public double Volume => volume;

    /// <summary>Its position in its stage.</summary>
    public int Index { get; set; }

    /// <summary>What there is of it without any decision; null for nothing.</summary>
    public double[]? Supply { get; set; }

    public List<Route> Routes { get; } = [];

    /// <summary>Whether anything but routes supplies a balance, so that its price can lie below theirs.</summary>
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

/// <summary>A column that costs Cost x + Square x^2, and the prices of what it uses.</summary>
/// <param name="Cost">Linear.</param>
/// <param name="Square">At least 0.</param>
/// <param name="Lower">Finite.</param>
/// <param name="Upper">May be infinite.</param>
/// <param name="Uses">If the column is too profitable, the price of the first is moved to make it break even.</param>
/// <param name="Ceiling">What the other constraints imply that it cannot exceed; may be infinite.</param>
/// <param name="Column">Of the real stage problem, if the upper bound is that column's.</param>
internal sealed record Link(double[] Cost, double[] Square, double[] Lower, double[] Upper, Use[] Uses, double Ceiling, int Column = -1);

/// <summary>What a unit of an outgoing state costs later on.</summary>
/// <param name="Store">The store whose state it counts towards, or -1.</param>
/// <param name="Weight">What it adds to that store's state.</param>
/// <param name="Claims">And the claims that it uses.</param>
/// <param name="IsPlanned">Whether its one claim is all that values it, so that a policy has to hold it near the plan.</param>
/// <param name="Delay">The stages that pass before it joins the store. Until then the bound values it by its first claim.</param>
internal sealed record StateWorth(int Store, double Weight, StateClaim[] Claims, bool IsPlanned = false, int Delay = 0);

/// <summary>A store's level, plus all that joins it within a delay.</summary>
internal sealed record Tally(int Store, int Delay, int[] States, double[] Weights)
{
    public static Tally Of(int store, int delay, int[] states, StateWorth[] closing) =>
        new(store, delay, states, Array.ConvertAll(states, state => closing[state].Weight));

    public static Tally Read(PolicyReader reader) => new(reader.ReadInt32(), reader.ReadInt32(), reader.Numbers<int>(), reader.Numbers<double>());

    /// <summary>This is part of a released format.</summary>
    public void Write(PolicyWriter writer)
    {
        writer.Write(Store);
        writer.Write(Delay);
        writer.Numbers<int>(States);
        writer.Numbers<double>(Weights);
    }
}

/// <summary>A claim that a state uses; supplying one is a negative amount.</summary>
internal readonly record struct StateClaim(Resource Claim, double Amount);

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// The units, <see cref="NoLimit"/> and <see cref="Penalty"/> restate a seed's case without changing its best plan.
/// </summary>
internal sealed record RandomCaseOptions
{
    /// <summary>From 1 to 4 if not given.</summary>
    public int? Periods { get; init; }

    /// <summary>In each period that has any; from 1 to 3 if not given.</summary>
    public int? Scenarios { get; init; }

    public bool RiskNeutral { get; init; }

    /// <summary>Leaves out all that could make the case infeasible or unbounded.</summary>
    public bool AlwaysSolvable { get; init; }

    /// <summary>The share of lanes with a negative cost, in a case that may be unsolvable.</summary>
    public double Subsidised { get; init; } = 0.04;

    /// <summary>Multiplies every price and cost, and so the profit.</summary>
    public double Money { get; init; } = 1;

    /// <summary>Multiplies every quantity and capacity, and so the profit.</summary>
    public double Quantity { get; init; } = 1;

    /// <summary>Counts the first product in units this many times smaller, which leaves the profit as it is.</summary>
    public double FirstProductUnits { get; init; } = 1;

    /// <summary>Written for each capacity that would be left empty.</summary>
    public double? NoLimit { get; init; }

    /// <summary>Written as the cost of each lost sale, shortfall and disposal that would be forbidden.</summary>
    public double? Penalty { get; init; }
}

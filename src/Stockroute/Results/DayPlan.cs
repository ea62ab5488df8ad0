using Stockroute.Cases;

namespace Stockroute.Results;

/// <summary>What to do in one period, as it really turned out.</summary>
/// <param name="Period">From 1.</param>
/// <param name="Plan">Its scenario is the one that the period was most like.</param>
/// <param name="Profit">Of this period alone, not discounted.</param>
/// <param name="Breaches">The hard constraints that no decision can keep, in the case's words.</param>
/// <param name="NextState">Null after the last period.</param>
internal sealed record DayPlan(
    int Period,
    PeriodPlan Plan,
    double Profit,
    IReadOnlyList<string> Breaches,
    IReadOnlyList<StateRow>? NextState
)
{
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The next state's amounts, by the case's own numbering.</summary>
    public IReadOnlyList<Holding> NextHoldings { get; init; } = [];
}

/// <summary>A row of a state file; its period counts from 1.</summary>
internal sealed record StateRow(string Kind, int Period)
{
    public string? Site { get; init; }

    public string? Product { get; init; }

    public double? Quantity { get; init; }

    public string? Scenario { get; init; }

    public int? Draw { get; init; }
}

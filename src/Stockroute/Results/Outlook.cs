using Stockroute.Sddp.Problems;

namespace Stockroute.Results;

/// <summary>How the policy is expected to run, over the paths on which it was evaluated.</summary>
/// <param name="Rows">Ordered by measure and then period. A quantity that is 0 on every path has no row.</param>
/// <param name="Breakdown">Discounted, costs negative; adds up to the expected profit.</param>
internal sealed record Outlook(IReadOnlyList<OutlookRow> Rows, IReadOnlyList<ProfitItem> Breakdown)
{
    /// <summary>Whether it is over the whole scenario tree.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Stock, sales and mean price over all sites, all products or both, for which the name is empty.</summary>
    public IReadOnlyList<OutlookRow> Totals { get; init; } = [];

    /// <summary>Each path's discounted profit.</summary>
    public IReadOnlyList<WeightedValue> Profits { get; init; } = [];

    /// <summary>The mean profit of the worst share of paths.</summary>
    public double MeanOfWorst(double tail)
    {
        double total = Profits.Sum(path => path.Weight);
        return -new RiskMeasure(1, tail).Of(
            [.. Profits.Select(path => path.Weight / total)],
            [.. Profits.Select(path => -path.Value)]
        );
    }
}

internal readonly record struct WeightedValue(double Value, double Weight);

internal enum Measure
{
    Production,
    Orders,
    Shipments,
    Stock,
    Sales,
    Prices,
    FillRate,
}

/// <summary>The spread of one measure in one period, counted from 1. Only shipments have a destination.</summary>
internal sealed record OutlookRow(Measure Measure, int Period, string Site, string? To, string Product, Spread Spread);

internal readonly record struct Spread(double Mean, double P05, double P50, double P95);

internal enum ProfitSource
{
    Revenue,
    Salvage,
    Production,
    Transport,
    Holding,
    Disposal,
    LostSales,
    Backlog,
    OrderShortfall,
    Setups,

    /// <summary>The expected profit less the plain mean of the sampled paths, which is the noisier of the two.</summary>
    SamplingAdjustment,
}

/// <summary>An expected amount in one period, counted from 1; the sampling adjustment has no period.</summary>
internal sealed record ProfitItem(ProfitSource Source, int? Period, double Amount);

using Stockroute.Results;

namespace Stockroute;

/// <summary>How a policy did on some paths. Every figure counts every path, failed ones too.</summary>
public sealed class SimulationResult
{
    private readonly Performance performance;

    internal SimulationResult(Performance performance)
    {
        this.performance = performance;
        double total = performance.Paths.Sum(path => path.Weight);
        Profits = [.. performance.Paths.Select(path => path.Profit)];
        Weights = [.. performance.Paths.Select(path => path.Weight / total)];
    }

    /// <summary>The mean discounted profit of a season.</summary>
    public double ExpectedProfit => performance.Profit.Mean;

    /// <summary>The 95% half-width of that mean: 0 if it is exact, and null if there were too few paths.</summary>
    public double? ExpectedProfitError => performance.Profit.Error;

    /// <summary>The mean profit of the worst <see cref="Tail"/> of seasons.</summary>
    public double Cvar => performance.TailProfit;

    /// <summary>The case's <c>risk_tail</c>.</summary>
    public double Tail => performance.Tail;

    /// <summary>The share of demand at given prices that was served on time; null if there was none.</summary>
    public double? FillRate => performance.Service.FillRate;

    /// <summary>Those on which a hard constraint could not be kept.</summary>
    public int FailedPaths => performance.FailedPaths;

    /// <summary>By path.</summary>
    public IReadOnlyList<double> Profits { get; }

    /// <summary>By path. They add up to 1, and differ when the paths are a whole tree.</summary>
    public IReadOnlyList<double> Weights { get; }
}

using Stockroute.Studies;

namespace Stockroute;

/// <summary>How the policy and the safety-stock rule would have done at the end of a case's sales history.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(BacktestOutcome outcome)
    {
        Policy = new BacktestFigures(outcome.Strategies[0]);
        SafetyStock = new BacktestFigures(outcome.Strategies[1]);
        Warnings = outcome.Warnings;
    }

    /// <summary>Forecast and solved afresh in every period.</summary>
    public BacktestFigures Policy { get; }

    /// <summary>On the same forecasts.</summary>
    public BacktestFigures SafetyStock { get; }

    /// <summary>Reasons to doubt these figures.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>One strategy's totals in a backtest.</summary>
public sealed class BacktestFigures
{
    private readonly BacktestTotals totals;

    internal BacktestFigures(BacktestTotals totals) => this.totals = totals;

    /// <summary>Revenue less <see cref="Cost"/>.</summary>
    public double Profit => totals.Profit;

    /// <summary>What was spent and charged, less the growth in the value of goods held or under way.</summary>
    public double Cost => totals.Cost;

    /// <summary>The share of demand at given prices that was served on time; null if there was none.</summary>
    public double? FillRate => totals.FillRate;

    /// <summary>In units, at the end of a period.</summary>
    public double MeanStock => totals.MeanStock;
}

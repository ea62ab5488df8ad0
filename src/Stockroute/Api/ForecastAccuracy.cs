using Stockroute.Forecasting;

namespace Stockroute;

/// <summary>
/// How forecasts did on the last periods of the history. A figure is null if there was nothing to measure it on.
/// </summary>
public sealed class ForecastAccuracy
{
    private readonly BacktestScore score;

    internal ForecastAccuracy(BacktestScore score) => this.score = score;

    /// <summary>The quantile loss over the deciles, as a share of sales.</summary>
    public double? Loss => score.WeightedLoss;

    /// <summary>The same for the seasonal naive forecast.</summary>
    public double? NaiveLoss => score.NaiveWeightedLoss;

    /// <summary>What was forecast too much, as a share of sales.</summary>
    public double? Bias => score.Bias;

    /// <summary>How often sales lay from p10 to p90.</summary>
    public double? RangeHeld => score.ShareHeld;
}

namespace Stockroute.Forecasting;

/// <summary>Sums over forecasts that were made from earlier origins, beside those of the seasonal naive forecast.</summary>
/// <param name="Count">Of forecasts.</param>
/// <param name="Demand">That came.</param>
/// <param name="Loss">The quantile loss over the deciles.</param>
/// <param name="Excess">Of the means over the demand.</param>
/// <param name="Held">How often the demand lay from p10 to p90.</param>
/// <param name="NaiveLoss">The same three for the naive forecast.</param>
/// <param name="NaiveExcess">See above.</param>
/// <param name="NaiveHeld">See above.</param>
internal readonly record struct BacktestScore(
    int Count,
    double Demand,
    double Loss,
    double Excess,
    int Held,
    double NaiveLoss,
    double NaiveExcess,
    int NaiveHeld
)
{
    /// <summary>Weighted quantile loss: as a share of the demand.</summary>
    public double? WeightedLoss => PerDemand(Loss);

    public double? NaiveWeightedLoss => PerDemand(NaiveLoss);

    public double? Bias => PerDemand(Excess);

    public double? NaiveBias => PerDemand(NaiveExcess);

    public double? ShareHeld => Count > 0 ? (double)Held / Count : null;

    public double? NaiveShareHeld => Count > 0 ? (double)NaiveHeld / Count : null;

    public static BacktestScore Of(PeriodForecast own, PeriodForecast naive, double demand)
    {
        int Holds(PeriodForecast forecast) => forecast.Deciles[0] <= demand && demand <= forecast.Deciles[^1] ? 1 : 0;
        return new(
            1,
            demand,
            own.LossOn(demand),
            own.Mean - demand,
            Holds(own),
            naive.LossOn(demand),
            naive.Mean - demand,
            Holds(naive)
        );
    }

    public static BacktestScore operator +(BacktestScore first, BacktestScore second) =>
        new(
            first.Count + second.Count,
            first.Demand + second.Demand,
            first.Loss + second.Loss,
            first.Excess + second.Excess,
            first.Held + second.Held,
            first.NaiveLoss + second.NaiveLoss,
            first.NaiveExcess + second.NaiveExcess,
            first.NaiveHeld + second.NaiveHeld
        );

    private double? PerDemand(double sum) => Demand > 0 ? sum / Demand : null;
}

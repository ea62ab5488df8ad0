namespace Stockroute.Sddp.Problems;

/// <summary>(1 - Weight) x the mean + Weight x the mean of the dearest Tail share (CVaR).</summary>
internal sealed record RiskMeasure(double Weight, double Tail)
{
    public static RiskMeasure Expectation { get; } = new(0, 1);

    public bool IsNeutral => Weight == 0 || Tail >= 1;

    /// <summary>
    /// The probabilities under which the mean of these costs is their risk, and that of any others is no more than theirs.
    /// </summary>
    public double[] Weigh(double[] probabilities, double[] costs)
    {
        if (IsNeutral)
        {
            return probabilities;
        }

        double[] weights = new double[probabilities.Length];
        double left = Tail;
        foreach (int outcome in Enumerable.Range(0, costs.Length).OrderByDescending(outcome => costs[outcome]))
        {
            double share = Math.Min(left, probabilities[outcome]);
            weights[outcome] = ((1 - Weight) * probabilities[outcome]) + (Weight * share / Tail);
            left -= share;
        }

        return weights;
    }

    public double Of(double[] probabilities, double[] costs)
    {
        double[] weights = Weigh(probabilities, costs);
        double total = 0;
        for (int outcome = 0; outcome < costs.Length; outcome++)
        {
            total += weights[outcome] > 0 ? weights[outcome] * costs[outcome] : 0;
        }

        return total;
    }
}

using Stockroute.Distributions;

namespace Stockroute.Forecasting;

/// <summary>A base forecast that was made at an earlier origin, and the demand that came.</summary>
internal sealed record BacktestPoint(int Series, int Origin, int Ahead, Prediction Prediction, double Demand)
{
    public int Target => Origin + Ahead - 1;
}

/// <summary>
/// Learns from all series' backtests where the deciles, the mean and the spread really lie around a base forecast. Untrained, it
/// gives a gamma distribution.
/// </summary>
internal sealed class Correction
{
    private const int Deciles = PeriodForecast.DecileCount;
    private const int MeanOutput = Deciles;
    private const int SpreadOutput = Deciles + 1;
    private const int Outputs = Deciles + 2;
    private const int Batch = 128;

    /// <summary>With fewer trials there is nothing to learn but the spread.</summary>
    private const int FewestTrials = 1_000;
    private const int MostSteps = 2_500;

    /// <summary>Networks that are trained apart, and averaged.</summary>
    private const int Members = 2;

    /// <summary>In standard deviations. Errors beyond this would swamp the mean and the spread.</summary>
    private const double LargestError = 8;

    private static readonly double[] Scores =
    [
        .. Enumerable.Range(0, Deciles).Select(decile => NormalScore.Of(PeriodForecast.ShareOf(decile))),
    ];

    private readonly double spread;
    private readonly Perceptron[] networks;

    public Correction(BacktestPoint[] trials, ParallelOptions threads)
    {
        spread = SpreadOf(trials);
        networks = new Perceptron[trials.Length < FewestTrials ? 0 : Members];
        Parallel.For(0, networks.Length, threads, member =>
            networks[member] = Train(trials, new Random(member + 1), threads.CancellationToken)
        );
    }

    /// <summary>The trust, from 0 to 1, is the share of what was learnt that counts.</summary>
    public PeriodForecast Apply(Prediction prediction, double trust, bool isCounted)
    {
        Span<float> shifts = stackalloc float[Outputs];
        Span<float> own = stackalloc float[Outputs];
        foreach (Perceptron network in trust > 0 ? networks : [])
        {
            network.Evaluate(prediction.Features, new float[network.Width], own);
            for (int output = 0; output < Outputs; output++)
            {
                shifts[output] += (float)trust * own[output] / networks.Length;
            }
        }

        double deviation = spread * prediction.Deviation;
        Smooth(shifts[..Deciles]);
        double[] deciles = new double[Deciles];
        for (int decile = 0; decile < Deciles; decile++)
        {
            double value = Math.Max(0, GammaDecile(prediction.Mean, deviation, decile) + (deviation * shifts[decile]));
            deciles[decile] = isCounted ? Math.Round(value) : value;
        }

        Array.Sort(deciles);

        // No distribution above 0 has a mean below what its deciles alone add up to.
        double mean = Math.Max(
            prediction.Mean + (deviation * shifts[MeanOutput]),
            Math.Max(0.3 * prediction.Mean, deciles.Sum() / 10)
        );
        return new PeriodForecast(mean, deviation * Math.Exp(Math.Clamp(shifts[SpreadOutput], -2, 2)), deciles);
    }

    /// <summary>Each decile is learnt on its own, and neighbours cancel each other's noise.</summary>
    private static void Smooth(Span<float> shifts)
    {
        float before = shifts[0];
        for (int i = 1; i < shifts.Length - 1; i++)
        {
            (shifts[i], before) = ((before + shifts[i] + shifts[i + 1]) / 3, shifts[i]);
        }
    }

    /// <summary>By the Wilson-Hilferty cube, since the network takes up what that misses.</summary>
    private static double GammaDecile(double mean, double deviation, int decile)
    {
        double variation = Math.Min(deviation / mean, 6);
        double root = Math.Max(0, 1 - (variation * variation / 9) + (Scores[decile] * variation / 3));
        return mean * root * root * root;
    }

    /// <summary>The factor on the base deviations with the least quantile loss, drawn to 1 while there are few errors.</summary>
    private static double SpreadOf(BacktestPoint[] trials)
    {
        BacktestPoint[] some = [.. trials.Where((_, index) => index % (1 + (trials.Length / 5_000)) == 0)];
        double Loss(double factor)
        {
            double sum = 0;
            foreach ((_, _, _, (double mean, double deviation, _), double demand) in some)
            {
                for (int decile = 0; decile < Deciles; decile++)
                {
                    sum += PeriodForecast.LossAt(decile, GammaDecile(mean, factor * deviation, decile), demand) / deviation;
                }
            }

            return sum;
        }

        double periods = trials.DistinctBy(trial => ((long)trial.Series << 32) + trial.Target).Count();
        double best = Enumerable.Range(-4, 13).Select(step => Math.Pow(1.12, step)).MinBy(Loss);
        return Math.Pow(best, periods / (periods + 15));
    }

    private Perceptron Train(BacktestPoint[] trials, Random random, CancellationToken cancellation)
    {
        var network = new Perceptron(BaseForecast.Features, Outputs, random);
        float[] weights = WeightsOf(trials);
        int steps = Math.Min(MostSteps, 8 * trials.Length / Batch);
        float ridge = 0.001f + (200f / trials.Length);
        Span<float> activations = stackalloc float[network.Width];
        Span<float> outputs = stackalloc float[Outputs];
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int drawn = 0; drawn < Batch; drawn++)
            {
                int index = random.Next(trials.Length);
                network.Evaluate(trials[index].Prediction.Features, activations, outputs);
                ToSlopes(trials[index], weights[index], outputs);
                network.AddGradient(activations, outputs);
            }

            network.Step(1f / Batch, rate: 0.006f * (1 - ((float)step / steps)), ridge);
        }

        return network;
    }

    /// <summary>Large series count for more, as they do in a planner's totals, but no few may decide everything.</summary>
    private static float[] WeightsOf(BacktestPoint[] trials)
    {
        double[] sizes = Array.ConvertAll(trials, trial => Math.Sqrt(trial.Prediction.Deviation));
        double most = 5 * sizes.Average();
        double mean = sizes.Average(size => Math.Min(size, most));
        return Array.ConvertAll(sizes, size => (float)(Math.Min(size, most) / mean));
    }

    /// <summary>Replaces each output by the slope of its loss: quantile, squared and Gaussian.</summary>
    private void ToSlopes(BacktestPoint trial, float weight, Span<float> outputs)
    {
        double mean = trial.Prediction.Mean;
        double deviation = spread * trial.Prediction.Deviation;
        for (int decile = 0; decile < Deciles; decile++)
        {
            // Below 0 the loss is flat, but a little slope keeps a decile from sinking out of reach.
            double value = GammaDecile(mean, deviation, decile) + (deviation * outputs[decile]);
            double slope = (trial.Demand > value ? 0 : 1) - PeriodForecast.ShareOf(decile);
            outputs[decile] = (float)(weight * slope * (value < 0 ? 0.2 : 1));
        }

        double error = Math.Clamp(((trial.Demand - mean) / deviation) - outputs[MeanOutput], -LargestError, LargestError);
        double ratio = error * Math.Exp(-Math.Clamp(outputs[SpreadOutput], -2, 2));
        outputs[MeanOutput] = (float)(-0.4 * weight * error);
        outputs[SpreadOutput] = (float)(0.15 * weight * (1 - Math.Min(ratio * ratio, LargestError * LargestError)));
    }
}

using Stockroute.Results;

namespace Stockroute.Analysis;

/// <summary>Values with weights; a reusable buffer, since a large case summarises hundreds of thousands of them.</summary>
internal sealed class WeightedSample(int capacity)
{
    private readonly double[] values = new double[capacity];
    private readonly double[] weights = new double[capacity];
    private int count;

    public void Add(double value, double weight)
    {
        values[count] = value;
        weights[count++] = weight;
    }

    /// <summary>Empties the sample. A quantile is the lowest value with at least that share at or below it.</summary>
    public Spread? Summarize()
    {
        int size = count;
        count = 0;
        if (size == 0)
        {
            return null;
        }

        Array.Sort(values, weights, 0, size);
        double total = 0;
        double sum = 0;
        for (int i = 0; i < size; i++)
        {
            total += weights[i];
            sum += weights[i] * values[i];
        }

        return new Spread(sum / total, Quantile(0.05), Quantile(0.5), Quantile(0.95));

        double Quantile(double share)
        {
            int i = 0;
            for (double below = weights[0]; i + 1 < size && below < (share - 1e-12) * total; below += weights[i])
            {
                i++;
            }

            return values[i];
        }
    }
}

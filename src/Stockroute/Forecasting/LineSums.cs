namespace Stockroute.Forecasting;

/// <summary>The running sums of a weighted least-squares line.</summary>
internal struct LineSums
{
    private double times;
    private double squares;
    private double values;
    private double products;

    public double Weight { get; private set; }

    public readonly double Mean => values / Weight;

    public readonly double MeanTime => times / Weight;

    public void Add(double time, double value, double weight)
    {
        Weight += weight;
        times += weight * time;
        squares += weight * time * time;
        values += weight * value;
        products += weight * time * value;
    }

    public void Discount(double factor)
    {
        Weight *= factor;
        times *= factor;
        squares *= factor;
        values *= factor;
        products *= factor;
    }

    /// <summary>The ridge draws it to 0 while there are few points.</summary>
    public readonly double Slope(double ridge) =>
        (products - (times * Mean)) / (Math.Max(0, squares - (times * MeanTime)) + ridge);
}

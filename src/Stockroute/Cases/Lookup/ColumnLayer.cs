namespace Stockroute.Cases.Lookup;

/// <summary>One column's value at every place and product, for some period and scenario.</summary>
internal sealed class ColumnLayer(double[] values, int width, RandomCell[] randomCells)
{
    /// <summary>Place by place, <see cref="Width"/> values each.</summary>
    public double[] Values { get; } = values;

    /// <summary>The number of products, or 1 if the product makes no difference.</summary>
    public int Width { get; } = width;

    public RandomCell[] RandomCells { get; } = randomCells;

    public bool IsRandom => RandomCells.Length > 0;

    public ByProduct<double> ByProduct { get; } = new(values, width, width == 1 ? 0 : 1);

    /// <summary>A value for every product at every place, to be changed.</summary>
    public double[] Expand(int products) =>
        Width == products ? [.. Values] : [.. Values.SelectMany(value => Enumerable.Repeat(value, products))];
}

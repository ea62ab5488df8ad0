namespace Stockroute.Cases;

/// <summary>A value for each site (or lane) and product. A stride of 0 stores a value that is the same throughout once.</summary>
internal sealed class ByProduct<T>(T[] values, int placeStride, int productStride)
{
    public T[] Values => values;

    public int PlaceStride => placeStride;

    public int ProductStride => productStride;

    public T this[int place, int product] => values[(place * placeStride) + (product * productStride)];
}

internal static class ByProduct
{
    public static ByProduct<T> Of<T>(int places, int products, Func<int, int, T> value)
    {
        var values = new T[places * products];
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] = value(cell / products, cell % products);
        }

        return new ByProduct<T>(values, products, products == 1 ? 0 : 1);
    }

    public static ByProduct<T> Everywhere<T>(T value) => new([value], 0, 0);

    /// <summary>For what all products at a place share.</summary>
    public static ByProduct<T> OfPlaces<T>(T[] values) => new(values, 1, 0);
}

namespace Stockroute.Cases;

/// <summary>A value for each site (or lane) and product. A stride of 0 stores a value that is the same throughout once.</summary>
internal sealed class ByProduct<T>(T[] values, int placeStride, int productStride)
{
    public T this[int place, int product] => values[(place * placeStride) + (product * productStride)];
}

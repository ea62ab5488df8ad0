namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>A line that lies on or above a concave function.</summary>
internal readonly record struct Line(double Slope, double Intercept)
{
    public double At(double level) => Intercept + (Slope * level);
}

/// <summary>A tangent, the level at which it was taken, and the level from which it is the lowest.</summary>
internal readonly record struct Facet(double Level, double Start, Line Line);

/// <summary>The least of some tangents to a concave function, and so an upper bound on it. Chords would understate it.</summary>
internal sealed class ValueCurve(Facet[] facets)
{
    public static ValueCurve Zero { get; } = new([new Facet(0, double.NegativeInfinity, default)]);

    /// <summary>By falling slope. The first starts at minus infinity.</summary>
    public Facet[] Facets => facets;

    /// <summary>From tangents at rising levels. Any may be left out, so those that barely differ from the last are.</summary>
    public static ValueCurve Of(ReadOnlySpan<double> levels, ReadOnlySpan<Line> tangents, double unit)
    {
        Span<Facet> kept = levels.Length <= 256 ? stackalloc Facet[levels.Length] : new Facet[levels.Length];
        int count = 0;
        kept[count++] = new Facet(levels[0], double.NegativeInfinity, tangents[0]);
        for (int i = 1; i < levels.Length; i++)
        {
            Facet last = kept[count - 1];
            double fall = last.Line.Slope - tangents[i].Slope;
            if (fall > 1e-9 * unit)
            {
                double start = (tangents[i].Intercept - last.Line.Intercept) / fall;
                kept[count++] = new Facet(levels[i], Math.Clamp(start, last.Level, levels[i]), tangents[i]);
            }
        }

        return new ValueCurve(kept[..count].ToArray());
    }

    public Facet FacetAt(double level) => facets[IndexAt(level)];

    public int IndexAt(double level)
    {
        int low = 0;
        int high = facets.Length;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (facets[middle].Start <= level)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}

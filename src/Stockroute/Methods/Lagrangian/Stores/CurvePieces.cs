using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>Fits a value curve with a few quadratic pieces, which is what a policy decides against.</summary>
internal static class CurvePieces
{
    /// <summary>Two below the levels visited and three above them.</summary>
    public const int Outer = 5;

    /// <summary>In the store's unit. Steeper slopes mark infeasibility, and would swamp the fit.</summary>
    private const double SteepestSlope = 10;

    /// <summary>The pieces start at <paramref name="lowest"/>, and the last has no end.</summary>
    public static void Fit(ValueCurve curve, Store store, double lowest, LevelRange visited, Span<QuadraticPiece> pieces)
    {
        double from = Math.Max(lowest, visited.From);
        double to = Math.Max(visited.To, from + (0.01 * store.Volume));
        double margin = Math.Max((to - from) / 2, store.Volume / 3);
        Span<double> knots = stackalloc double[pieces.Length + 1];
        knots[0] = lowest;
        knots[1] = Math.Max(lowest, from - margin);
        PlaceKnots(curve, store, from, to, knots[2..^3]);
        knots[^3] = to + margin;
        knots[^2] = Math.Max(knots[^3], curve.Facets[^1].Start);
        for (int i = 0; i + 1 < pieces.Length; i++)
        {
            pieces[i] = FitOne(curve, SteepestSlope * store.Unit, knots[i], knots[i + 1]);
        }

        double lastSlope = Math.Max(curve.Facets[^1].Line.Slope, -SteepestSlope * store.Unit);
        pieces[^1] = new QuadraticPiece(double.PositiveInfinity, lastSlope, Fall: 0);
    }

    /// <summary>Spaces knots evenly by distance and fall in slope together, so that they gather where the curve bends.</summary>
    private static void PlaceKnots(ValueCurve curve, Store store, double from, double to, Span<double> knots)
    {
        double SlopeAt(double level) => Math.Clamp(curve.FacetAt(level).Line.Slope, -store.Unit, 2 * store.Unit);
        double first = SlopeAt(from);
        double fall = Math.Max(first - SlopeAt(to), 1e-9 * store.Unit);
        knots[0] = from;
        knots[^1] = to;
        for (int i = 1; i + 1 < knots.Length; i++)
        {
            double low = knots[i - 1];
            double high = to;
            for (int halving = 0; halving < 9; halving++)
            {
                double middle = (low + high) / 2;
                double share = (0.6 * (middle - from) / (to - from)) + (0.4 * (first - SlopeAt(middle)) / fall);
                (low, high) = share * (knots.Length - 1) < i ? (middle, high) : (low, middle);
            }

            knots[i] = high;
        }
    }

    /// <summary>Between the tangents on either side of a level, which is smoother than the slope of its own facet.</summary>
    private static double SlopeAround(Facet[] facets, int index, double level)
    {
        Facet own = facets[index];
        int other = Math.Clamp(level < own.Level ? index - 1 : index + 1, 0, facets.Length - 1);
        double corner = facets[Math.Max(index, other)].Start;
        double share = other == index || corner == own.Level ? 0 : 0.5 * (level - own.Level) / (corner - own.Level);
        return own.Line.Slope + (share * (facets[other].Line.Slope - own.Line.Slope));
    }

    /// <summary>The least-squares line through the curve's slopes, which keeps the curve's rise over the piece.</summary>
    private static QuadraticPiece FitOne(ValueCurve curve, double steepest, double from, double to)
    {
        double width = to - from;
        if (width <= 0)
        {
            return default;
        }

        Facet[] facets = curve.Facets;
        double centre = (from + to) / 2;
        double rise = 0;
        double moment = 0;
        int first = curve.IndexAt(from);
        int i = first;
        for (; i < facets.Length && facets[i].Start < to; i++)
        {
            double start = Math.Max(from, facets[i].Start);
            double end = i + 1 < facets.Length ? Math.Min(to, facets[i + 1].Start) : to;
            double gain = Math.Clamp(facets[i].Line.Slope, -steepest, steepest) * (end - start);
            rise += gain;
            moment += gain * (((start + end) / 2) - centre);
        }

        // A line that overshot the curve's slopes at its ends would be taken before the pieces that come first.
        double mean = rise / width;
        double room = Math.Min(SlopeAround(facets, first, from) - mean, mean - SlopeAround(facets, i - 1, to));
        double fall = Math.Max(0, Math.Min(-12 * moment / (width * width * width), 2 * room / width));
        return new QuadraticPiece(width, mean + (fall * width / 2), fall);
    }
}

using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// The points at which tangents close in on one column's square from below. They serve every outcome, since an outcome
/// only multiplies the square. The error at y is the squared distance from y to the nearest point.
/// </summary>
internal sealed class Tangents
{
    private const int FirstPoints = 9;
    private const int MostPoints = 400;

    /// <summary>How far the first points extend where the column has no bound; quantities are scaled to about 10.</summary>
    private const double OpenExtent = 40;

    private readonly List<double> points = [];
    private readonly List<int> lastUsed = [];

    public Tangents(int column, double lower, double upper, double largestSquare)
    {
        Column = column;
        Lower = lower;
        Upper = upper;
        LargestSquare = largestSquare;
        double from = double.IsFinite(lower) ? lower : Math.Min(upper, OpenExtent) - (2 * OpenExtent);
        double to = double.IsFinite(upper) ? upper : Math.Max(from, -OpenExtent) + (2 * OpenExtent);
        for (int i = 0; i < FirstPoints; i++)
        {
            points.Add(from + ((to > from ? to - from : 1) * i / (FirstPoints - 1)));
            lastUsed.Add(0);
        }
    }

    public int Column { get; }

    /// <summary>The column's lowest bound in any outcome.</summary>
    public double Lower { get; }

    public double Upper { get; }

    public double LargestSquare { get; }

    public double[] Points => [.. points];

    public static Tangents For(StageData data, int column) =>
        new(column, data.Lower[column], data.Upper[column], data.Square[column]);

    /// <summary>Adds tangents if the error at a solution is above the tolerance, and says whether it did.</summary>
    public bool Refine(TangentCandidate candidate, double tolerance, int iteration)
    {
        double spacing = Math.Sqrt(tolerance / LargestSquare);
        if (!Insert(candidate.Value, spacing, iteration))
        {
            return false;
        }

        // A solution at a kink is there by accident. Put the next kink where its dual says the optimum is.
        if (Math.Abs(candidate.Implied - candidate.Value) > spacing)
        {
            Insert(Math.Clamp(candidate.Implied - (0.7 * spacing), Lower, Upper), 0.25 * spacing, iteration);
            Insert(Math.Clamp(candidate.Implied + (0.7 * spacing), Lower, Upper), 0.25 * spacing, iteration);
        }

        return true;
    }

    public void Restore(double[] saved)
    {
        points.Clear();
        points.AddRange(saved);
        lastUsed.Clear();
        lastUsed.AddRange(new int[saved.Length]);
    }

    /// <summary>Reaches further on one side, where the outermost tangent is too flat to stop an unbounded column.</summary>
    public void Extend(int direction)
    {
        double width = points[^1] - points[0];
        Insert(direction > 0 ? points[^1] + (3 * width) : points[0] - (3 * width), 0, int.MaxValue);
    }

    private bool Insert(double value, double spacing, int iteration)
    {
        int position = points.BinarySearch(value);
        position = position < 0 ? ~position : position;
        bool isCovered = false;
        for (int i = Math.Max(0, position - 1); i <= Math.Min(position, points.Count - 1); i++)
        {
            lastUsed[i] = Math.Max(lastUsed[i], iteration);
            isCovered |= Math.Abs(points[i] - value) <= spacing;
        }

        if (isCovered)
        {
            return false;
        }

        points.Insert(position, value);
        lastUsed.Insert(position, iteration);
        if (points.Count > MostPoints)
        {
            DropOne();
        }

        return true;
    }

    /// <summary>Drops the inner point whose loss adds least error, counting one that has long been idle as cheap.</summary>
    private void DropOne()
    {
        int newest = lastUsed.Where(used => used < int.MaxValue).Max();
        int dropped = Enumerable
            .Range(1, points.Count - 2)
            .MinBy(i => (points[i + 1] - points[i - 1]) / (1.0 + Math.Max(0, newest - lastUsed[i])));
        points.RemoveAt(dropped);
        lastUsed.RemoveAt(dropped);
    }
}

/// <summary>
/// A squared column's value in a solution, and where the true square has the slope that the solution's dual gives it.
/// </summary>
internal readonly record struct TangentCandidate(double Value, double Implied);

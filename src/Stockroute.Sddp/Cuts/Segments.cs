using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// A square's tangents as LP columns: y = Points[0] + the sum of one column for each tangent, as wide as the stretch
/// on which that tangent is the highest. Columns, unlike rows, leave the basis small.
/// </summary>
internal sealed record Segments(int Column, double Lower, double Upper, double[] Points, int First, int Row)
{
    public int Count => Points.Length;

    public static Segments AddTo(LinearProgram program, Tangents tangents)
    {
        double[] points = tangents.Points;
        int first = program.Columns;
        program.AddEntry(tangents.Column, 1);
        double start = points[0];
        for (int i = 0; i < points.Length; i++)
        {
            double end = i + 1 < points.Length ? (points[i] + points[i + 1]) / 2 : Math.Max(tangents.Upper, points[i]);
            double lower = i == 0 ? Math.Min(0, tangents.Lower - start) : 0;
            program.AddEntry(program.AddColumn(0, lower, end - start), -1);
            start = end;
        }

        return new Segments(tangents.Column, tangents.Lower, tangents.Upper, points, first, program.EndRow(points[0], points[0]));
    }

    /// <summary>Sets the segments' costs for this multiple of the square, and returns the constant that goes with them.</summary>
    public double SetCosts(LinearProgram program, double square)
    {
        for (int i = 0; i < Points.Length; i++)
        {
            program.Cost[First + i] = 2 * square * Points[i];
        }

        return square * Points[0] * Points[0];
    }

    /// <summary>Sets the segments' statuses so that they add up to about this value.</summary>
    public void SetStatuses(BasisStatus[] columns, double value, bool oneIsBasic)
    {
        int nearest = 0;
        while (nearest + 1 < Points.Length && Points[nearest + 1] - value < value - Points[nearest])
        {
            columns[First + nearest++] = BasisStatus.AtUpper;
        }

        columns[First + nearest] =
            oneIsBasic ? BasisStatus.Basic
            : Points[nearest] < value ? BasisStatus.AtUpper
            : BasisStatus.AtLower;
    }
}

namespace Stockroute.Sddp.Graphs;

/// <summary>
/// Limits such as 1e12 that stand for "none". Taken at their word they set the scale of a problem, and drown its real numbers.
/// </summary>
internal static class RemoteLimits
{
    private const double SmallestRemote = 1e6;
    private const double SmallestRatio = 1e4;

    /// <summary>A magnitude in the first wide gap between a model's quantities; infinite if there is none.</summary>
    public static double ThresholdOf(Graph graph)
    {
        IEnumerable<Row> rows = graph.Nodes.Select(node => node.Program).Distinct().SelectMany(program => program.Rows);
        IEnumerable<double> random = graph.Nodes.SelectMany(node => node.Realizations).SelectMany(outcome => outcome.Values);
        IEnumerable<double> quantities = rows.SelectMany(QuantitiesOf).Concat(random).Concat(graph.InitialState.Values);
        double ordinary = 1;
        foreach (double size in quantities.Where(double.IsFinite).Select(Math.Abs).Order())
        {
            if (size >= SmallestRemote && size >= SmallestRatio * ordinary)
            {
                return Math.Min(Math.Sqrt(size) * Math.Sqrt(ordinary), SmallestRemote * ordinary);
            }

            ordinary = Math.Max(ordinary, size);
        }

        return double.PositiveInfinity;
    }

    public static void Remove(Span<double> lower, Span<double> upper, double threshold)
    {
        for (int i = 0; i < lower.Length && double.IsFinite(threshold); i++)
        {
            bool isNear = lower[i] < threshold && upper[i] > -threshold;
            lower[i] = isNear && lower[i] < -threshold ? double.NegativeInfinity : lower[i];
            upper[i] = isNear && upper[i] > threshold ? double.PositiveInfinity : upper[i];
        }
    }

    private static IEnumerable<double> QuantitiesOf(Row row) =>
        row.Terms.Where(term => term.Factors.Length == 0).Select(term => term.Coefficient).Append(row.Lower).Append(row.Upper);
}

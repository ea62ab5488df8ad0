using System.Runtime.CompilerServices;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Stores;

/// <summary>
/// Dynamic programming over one store, in tangents, which gives a true upper bound on its profit at given duals.
/// </summary>
internal sealed class StoreBound(ExpandedLattice expanded, int points)
{
    private const int PointsBelow = 4;
    private const int PointsAbove = 7;

    private readonly ExactStage exact = new();
    private readonly double[] levels = new double[PointsBelow + points + PointsAbove];
    private readonly Line[] tangents = new Line[PointsBelow + points + PointsAbove];
    private Line[] means = [];

    /// <summary>
    /// The value of the level before each stage, by stage and node of the stage before; null if it has no limit.
    /// The tangents are close together among the levels visited, and sparse beyond them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ValueCurve[][]? Solve(Store store, double[][][] duals, LevelRange[] visited)
    {
        var curves = new ValueCurve[store.Stages.Length][];
        double outflowLeft = 0;
        for (int stage = curves.Length - 1; stage >= 0; stage--)
        {
            StoreStage data = store.Stages[stage];
            ExpandedLayer layer = expanded.Layers[stage];
            outflowLeft += data.Most.Max();
            double lowest = stage == 0 ? 0 : -store.Stages[stage - 1].OweLimit.Max();
            int count = stage == 0 ? PlaceOne() : Place(visited[stage], lowest, outflowLeft, store.Volume);
            if (means.Length < layer.NodesBefore * count)
            {
                means = new Line[layer.NodesBefore * count];
            }

            Array.Clear(means, 0, layer.NodesBefore * count);
            Offers offers = Offers.Of(data, duals[stage]);
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                ValueCurve next = stage + 1 < curves.Length ? curves[stage + 1][layer.NodeOf[outcome]] : ValueCurve.Zero;
                if (!exact.Pose(store, data, offers, outcome, next))
                {
                    return null;
                }

                for (int point = 0; point < count; point++)
                {
                    tangents[point] = exact.TangentAt(levels[point]);
                }

                foreach (Edge edge in layer.Into[outcome])
                {
                    Span<Line> mean = means.AsSpan(edge.Node * count, count);
                    for (int point = 0; point < mean.Length; point++)
                    {
                        mean[point] = new Line(
                            mean[point].Slope + (edge.Probability * tangents[point].Slope),
                            mean[point].Intercept + (edge.Probability * tangents[point].Intercept)
                        );
                    }
                }
            }

            curves[stage] = new ValueCurve[layer.NodesBefore];
            for (int node = 0; node < layer.NodesBefore; node++)
            {
                curves[stage][node] = ValueCurve.Of(levels.AsSpan(0, count), means.AsSpan(node * count, count), store.Unit);
            }
        }

        return curves;
    }

    private int PlaceOne()
    {
        levels[0] = 0;
        return 1;
    }

    /// <summary>
    /// The last level is beyond all that can still flow out, so its tangent has the slope that holds from there on.
    /// </summary>
    private int Place(LevelRange visited, double lowest, double outflowLeft, double volume)
    {
        double from = Math.Max(visited.From, lowest);
        double to = Math.Max(visited.To, from + (0.01 * volume));
        double step = (to - from) / (points - 1);
        int count = 0;
        for (int i = PointsBelow; i > 0 && from > lowest; i--)
        {
            levels[count++] = from - ((from - lowest) * i * i / (PointsBelow * PointsBelow));
        }

        for (int i = 0; i < points; i++)
        {
            levels[count++] = from + (i * step);
        }

        double first = Math.Max(2 * step, 0.05 * volume);
        double growth = Math.Max(2, Math.Pow(2 * Math.Max(outflowLeft, volume) / first, 1.0 / (PointsAbove - 1)));
        for (int i = 0; i < PointsAbove; i++)
        {
            levels[count++] = to + (first * Math.Pow(growth, i));
        }

        return count;
    }
}

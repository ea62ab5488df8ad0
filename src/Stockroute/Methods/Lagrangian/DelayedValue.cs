using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>A value curve, and the levels at which it matters most.</summary>
internal sealed record DelayedCurve(ValueCurve Curve, LevelRange Visited);

/// <summary>
/// Values a store's level plus what is on its way, by the level that this leaves once the delay's outflows have gone.
/// The outflows are taken as they are at a typical level, so this guides a policy and is no bound.
/// </summary>
internal sealed class DelayedValue(Relaxation relaxation, int index)
{
    private const int Points = 24;

    /// <summary>In the store's volume, beyond either end of the levels visited.</summary>
    private static readonly double[] Margins = [0.15, 0.4, 1, 3, 10];

    private readonly LevelRange[] visited = relaxation.Visited[index];
    private Dictionary<StageNode, DelayedCurve>? known;

    /// <summary>Before a stage, at a node of the stage before.</summary>
    public DelayedCurve At(int stage, int node, int delay)
    {
        if (delay == 0)
        {
            return new DelayedCurve(relaxation.Curves[index][stage][node], visited[stage]);
        }

        known ??= [];
        var key = new StageNode(stage, node);
        if (!known.TryGetValue(key, out DelayedCurve? curve))
        {
            curve = known[key] = Average(Branches(stage, node, delay));
        }

        return curve;
    }

    private List<Branch> Branches(int stage, int node, int delay)
    {
        ExpandedLattice expanded = relaxation.Problem.Expanded;
        ExpandedLayer layer = expanded.Layers[stage];
        Store store = relaxation.Problem.Stores[index];
        StoreStage data = store.Stages[stage];
        double typical = (visited[stage].From + visited[stage].To) / 2;
        double[] probabilities = expanded.Lattice.Layers[stage].Probabilities[expanded.Layers[stage - 1].SourceNode[node]];
        var exact = new ExactStage();
        var branches = new List<Branch>();
        for (int source = 0; source < probabilities.Length; source++)
        {
            if (layer.Child[node][source] is >= 0 and int outcome)
            {
                int next = layer.NodeOf[outcome];
                ValueCurve later = relaxation.Curves[index][stage + 1][next];
                exact.Pose(store, data, Offers.Of(data, relaxation.Duals[stage]), outcome, later);
                double outflow = Math.Min(exact.OutflowFrom(typical), typical + data.Inflow + data.OweLimit[outcome]);
                branches.Add(new Branch(probabilities[source], data.Inflow - outflow, At(stage + 1, next, delay - 1)));
            }
        }

        return branches;
    }

    private DelayedCurve Average(List<Branch> branches)
    {
        Store store = relaxation.Problem.Stores[index];
        double from = branches.Sum(branch => branch.Probability * (branch.Later.Visited.From - branch.Change));
        double meanTo = branches.Sum(branch => branch.Probability * (branch.Later.Visited.To - branch.Change));
        double to = Math.Max(from + (0.1 * store.Volume), meanTo);
        double[] levels =
        [
            .. Margins.Reverse().Select(margin => from - (margin * store.Volume)),
            .. Enumerable.Range(0, Points).Select(point => from + ((to - from) * point / (Points - 1))),
            .. Margins.Select(margin => to + (margin * store.Volume)),
        ];
        var tangents = new Line[levels.Length];
        foreach (Branch branch in branches)
        {
            for (int point = 0; point < levels.Length; point++)
            {
                Line line = branch.Later.Curve.FacetAt(levels[point] + branch.Change).Line;
                tangents[point] = new Line(
                    tangents[point].Slope + (branch.Probability * line.Slope),
                    tangents[point].Intercept + (branch.Probability * line.At(branch.Change))
                );
            }
        }

        return new DelayedCurve(ValueCurve.Of(levels, tangents, store.Unit), new LevelRange(from, to));
    }

    private readonly record struct StageNode(int Stage, int Node);

    /// <summary>An outcome: what it adds to the level, and the value of what is then left.</summary>
    private readonly record struct Branch(double Probability, double Change, DelayedCurve Later);
}

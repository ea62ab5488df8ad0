using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Evaluation;

/// <summary>An outcome after a history.</summary>
/// <param name="Parent">Its position in the level before; 0 in the first level.</param>
/// <param name="Outcome">Among the stage's outcomes.</param>
/// <param name="Weight">Its probability in a whole tree; the number of paths through it in a sample.</param>
internal readonly record struct Vertex(int Parent, int Outcome, double Weight);

/// <summary>All paths through a lattice, or some, with common beginnings merged. There is one level a stage.</summary>
internal sealed record ScenarioTree(Vertex[][] Levels, bool IsWhole)
{
    public static ScenarioTree Whole(Lattice lattice, int? stages = null)
    {
        var levels = new Vertex[stages ?? lattice.Stages][];
        for (int stage = 0; stage < levels.Length; stage++)
        {
            Vertex[] parents = stage == 0 ? [new Vertex(0, 0, 1)] : levels[stage - 1];
            var level = new List<Vertex>();
            for (int parent = 0; parent < parents.Length; parent++)
            {
                int node = stage == 0 ? 0 : lattice.Layers[stage - 1].NodeOf[parents[parent].Outcome];
                double[] probabilities = lattice.Layers[stage].Probabilities[node];
                for (int outcome = 0; outcome < probabilities.Length; outcome++)
                {
                    if (probabilities[outcome] > 0)
                    {
                        level.Add(new Vertex(parent, outcome, parents[parent].Weight * probabilities[outcome]));
                    }
                }
            }

            levels[stage] = [.. level];
        }

        return new ScenarioTree(levels, IsWhole: true);
    }

    /// <summary>The tree of some paths, each given as its outcome at every stage.</summary>
    public static ScenarioTree Of(IReadOnlyList<int[]> paths)
    {
        var levels = new Vertex[paths[0].Length][];
        int[] at = new int[paths.Count];
        for (int stage = 0; stage < levels.Length; stage++)
        {
            var level = new List<Vertex>();
            var positions = new Dictionary<long, int>();
            for (int path = 0; path < at.Length; path++)
            {
                long key = ((long)at[path] << 32) + paths[path][stage];
                if (positions.TryAdd(key, level.Count))
                {
                    level.Add(new Vertex(at[path], paths[path][stage], 0));
                }

                at[path] = positions[key];
                level[at[path]] = level[at[path]] with { Weight = level[at[path]].Weight + 1 };
            }

            levels[stage] = [.. level];
        }

        return new ScenarioTree(levels, IsWhole: false);
    }

    /// <summary>An array with the tree's shape.</summary>
    public T[][] Allocate<T>() => Array.ConvertAll(Levels, level => new T[level.Length]);

    public int[] PathTo(int leaf)
    {
        int[] path = new int[Levels.Length];
        for (int stage = Levels.Length - 1; stage >= 0; stage--)
        {
            path[stage] = Levels[stage][leaf].Outcome;
            leaf = Levels[stage][leaf].Parent;
        }

        return path;
    }

    /// <summary>For each leaf, the sum of a value over the vertices on its path.</summary>
    public double[] SumAlongPaths(double[][] values)
    {
        double[] sums = [0];
        for (int stage = 0; stage < Levels.Length; stage++)
        {
            double[] next = new double[Levels[stage].Length];
            for (int vertex = 0; vertex < next.Length; vertex++)
            {
                next[vertex] = sums[Levels[stage][vertex].Parent] + values[stage][vertex];
            }

            sums = next;
        }

        return sums;
    }

    /// <summary>Each leaf's value, once for every sampled path that ends there.</summary>
    public IEnumerable<double> ByPath(double[] byLeaf) =>
        byLeaf.SelectMany((value, leaf) => Enumerable.Repeat(value, (int)Levels[^1][leaf].Weight));

    /// <summary>The nested risk of the costs on a whole tree.</summary>
    public double NestedRisk(double[][] costs, RiskMeasure risk)
    {
        double[] later = new double[Levels[^1].Length];
        for (int stage = Levels.Length - 1; stage >= 0; stage--)
        {
            Vertex[] level = Levels[stage];
            double[] earlier = new double[stage == 0 ? 1 : Levels[stage - 1].Length];
            foreach (IGrouping<int, int> children in Enumerable.Range(0, level.Length).GroupBy(vertex => level[vertex].Parent))
            {
                double total = children.Sum(vertex => level[vertex].Weight);
                earlier[children.Key] = risk.Of(
                    [.. children.Select(vertex => level[vertex].Weight / total)],
                    [.. children.Select(vertex => costs[stage][vertex] + later[vertex])]
                );
            }

            later = earlier;
        }

        return later[0];
    }
}

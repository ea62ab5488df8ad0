using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Evaluation;

/// <summary>Draws independent paths through a lattice.</summary>
internal sealed class PathSampler(Lattice lattice, SplitMix random)
{
    /// <summary>
    /// With <paramref name="evenly"/>, every possible outcome is equally likely, so that rare ones are visited.
    /// </summary>
    public int[][] Draw(int count, bool evenly = false)
    {
        int[][] paths = new int[count][];
        for (int path = 0; path < count; path++)
        {
            paths[path] = new int[lattice.Stages];
            int node = 0;
            for (int stage = 0; stage < lattice.Stages; stage++)
            {
                double[] probabilities = lattice.Layers[stage].Probabilities[node];
                paths[path][stage] = Pick(evenly ? Even(probabilities) : probabilities, random.NextDouble());
                node = lattice.Layers[stage].NodeOf[paths[path][stage]];
            }
        }

        return paths;
    }

    /// <summary>Each stage's outcomes come about as often as their chances say, so the paths are not independent.</summary>
    public int[][] DrawStratified(int count)
    {
        int[][] paths = [.. Enumerable.Range(0, count).Select(_ => new int[lattice.Stages])];
        int[] nodes = new int[count];
        foreach ((int stage, LatticeLayer layer) in lattice.Layers.Index())
        {
            int[] slices = [.. Enumerable.Range(0, count).OrderBy(_ => random.NextDouble())];
            double within = random.NextDouble();
            for (int path = 0; path < count; path++)
            {
                paths[path][stage] = Pick(layer.Probabilities[nodes[path]], (slices[path] + within) / count);
                nodes[path] = layer.NodeOf[paths[path][stage]];
            }
        }

        return paths;
    }

    private static double[] Even(double[] probabilities)
    {
        double share = 1.0 / probabilities.Count(probability => probability > 0);
        return Array.ConvertAll(probabilities, probability => probability > 0 ? share : 0);
    }

    private static int Pick(double[] probabilities, double left)
    {
        int picked = 0;
        for (int outcome = 0; outcome < probabilities.Length && left >= 0; outcome++)
        {
            picked = probabilities[outcome] > 0 ? outcome : picked;
            left -= probabilities[outcome];
        }

        return picked;
    }
}

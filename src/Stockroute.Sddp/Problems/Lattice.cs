namespace Stockroute.Sddp.Problems;

/// <summary>
/// One stage's outcomes. Each leads to a node, which is all that later stages remember of it: one node when stages
/// are independent, and one for each state of a Markov chain.
/// </summary>
/// <param name="Probabilities">Of each outcome, for each node of the stage before; the first stage has one row.</param>
/// <param name="NodeOf">By outcome.</param>
/// <param name="Nodes">The number of nodes.</param>
internal sealed record LatticeLayer(double[][] Probabilities, int[] NodeOf, int Nodes)
{
    public int Outcomes => NodeOf.Length;
}

/// <summary>How outcomes follow one another. Every outcome can be reached.</summary>
internal sealed record Lattice(LatticeLayer[] Layers)
{
    public int Stages => Layers.Length;

    /// <summary>By stage and outcome, whatever came before.</summary>
    public double[][] OutcomeProbabilities()
    {
        double[] nodes = [1];
        return Array.ConvertAll(Layers, layer =>
        {
            double ChanceOf(int outcome) => nodes.Select((mass, node) => mass * layer.Probabilities[node][outcome]).Sum();
            double[] chances = [.. Enumerable.Range(0, layer.Outcomes).Select(ChanceOf)];
            nodes = new double[layer.Nodes];
            foreach ((int outcome, double chance) in chances.Index())
            {
                nodes[layer.NodeOf[outcome]] += chance;
            }

            return chances;
        });
    }

    /// <summary>How many vertices the whole scenario tree has at each stage; these can pass any integer.</summary>
    public double[] TreeWidths()
    {
        double[] widths = new double[Stages];
        double[] reaching = [1];
        for (int stage = 0; stage < Stages; stage++)
        {
            LatticeLayer layer = Layers[stage];
            double[] next = new double[layer.Nodes];
            for (int node = 0; node < reaching.Length; node++)
            {
                for (int outcome = 0; outcome < layer.Outcomes; outcome++)
                {
                    next[layer.NodeOf[outcome]] += layer.Probabilities[node][outcome] > 0 ? reaching[node] : 0;
                }
            }

            widths[stage] = next.Sum();
            reaching = next;
        }

        return widths;
    }
}

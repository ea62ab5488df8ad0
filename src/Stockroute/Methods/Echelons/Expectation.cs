using Stockroute.Sddp.Problems;

namespace Stockroute.Methods.Echelons;

/// <summary>The unconditional probabilities of a lattice.</summary>
internal sealed class Expectation
{
    private readonly double[][] ofNodes;

    public Expectation(Lattice lattice)
    {
        ofNodes = new double[lattice.Stages + 1][];
        ofNodes[0] = [1];
        OfOutcomes = lattice.OutcomeProbabilities();
        foreach ((int period, LatticeLayer layer) in lattice.Layers.Index())
        {
            ofNodes[period + 1] = new double[layer.Nodes];
            for (int outcome = 0; outcome < layer.Outcomes; outcome++)
            {
                ofNodes[period + 1][layer.NodeOf[outcome]] += OfOutcomes[period][outcome];
            }
        }
    }

    /// <summary>By period.</summary>
    public double[][] OfOutcomes { get; }

    public static double Of(double[] probabilities, ReadOnlySpan<double> values)
    {
        double mean = 0;
        for (int i = 0; i < probabilities.Length; i++)
        {
            mean += probabilities[i] > 0 ? probabilities[i] * values[i] : 0;
        }

        return mean;
    }

    /// <summary>At the end of a period, where -1 stands for the start.</summary>
    public double[] OfNodes(int period) => ofNodes[period + 1];
}

using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Pricing;

/// <summary>Makes a policy of the value functions that a relaxation gives.</summary>
internal static class PricePolicy
{
    /// <summary><paramref name="lattice"/> has the true probabilities, which the relaxation's chain may have reweighed.</summary>
    public static SeparablePolicy Of(Lattice lattice, Relaxation relaxation, PriceTuner tuner, Deciders deciders)
    {
        Chain chain = relaxation.Problem.Chain;
        var outlooks = new Lazy<StageOutlook>[lattice.Stages][];
        foreach ((int stage, ChainLayer layer) in chain.Layers.Index())
        {
            double[]?[] planned = Array.ConvertAll(
                relaxation.Problem.Stages[stage].Closing,
                worth => worth.IsPlanned ? Planned(layer, tuner.Flows[stage][worth.Claims[0].Claim.Index]) : null);
            outlooks[stage] =
            [
                .. Enumerable.Range(0, layer.Nodes).Select(node =>
                    new Lazy<StageOutlook>(() => StageOutlook.Of(relaxation, planned, stage, node, deciders.Pieces))),
            ];
        }

        return new SeparablePolicy(PolicyKind.Prices, chain, deciders, outlooks, new RelaxedCosts(lattice, relaxation));
    }

    /// <summary>By node: the mean size of a claim in the relaxation.</summary>
    private static double[] Planned(ChainLayer layer, double[] flow)
    {
        double[] sums = new double[layer.Nodes];
        double[] weights = new double[layer.Nodes];
        for (int outcome = 0; outcome < layer.Outcomes; outcome++)
        {
            sums[layer.NodeOf[outcome]] += Math.Abs(flow[outcome]);
            weights[layer.NodeOf[outcome]] += layer.Weight[outcome];
        }

        return [.. sums.Select((sum, node) => sum / weights[node])];
    }

    private sealed class RelaxedCosts(Lattice lattice, Relaxation relaxation) : IControlVariate
    {
        public double[] Luck(int stage, Arrival[] arrivals)
        {
            Chain chain = relaxation.Problem.Chain;
            double[] costs = relaxation.CostsIn(stage, arrivals);
            double[] means = ReferenceEquals(chain.Lattice, lattice) ? relaxation.MeanCosts(stage, arrivals) : Array.ConvertAll(arrivals, TrueMean);
            return [.. costs.Zip(means, (cost, mean) => cost - mean)];

            double TrueMean(Arrival arrival) => lattice.Layers[stage].Probabilities[stage == 0 ? 0 : chain.Layers[stage - 1].SourceNode[arrival.Node]]
                .Zip(relaxation.CostsAfter(stage, arrival.Node, arrival.State), (mass, cost) => mass > 0 ? mass * cost : 0).Sum();
        }
    }
}

using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian;

/// <summary>Makes a policy of the value functions that a relaxation gives.</summary>
internal static class LagrangianPolicy
{
    /// <summary><paramref name="lattice"/> has the true probabilities, which the relaxation may have reweighed.</summary>
    public static SeparablePolicy Of(Lattice lattice, Relaxation relaxation, DualTuner tuner, Deciders deciders)
    {
        ExpandedLattice expanded = relaxation.Problem.Expanded;
        var costsToGo = new Lazy<CostToGo>[lattice.Stages][];
        foreach ((int stage, ExpandedLayer layer) in expanded.Layers.Index())
        {
            double[]?[] planned = Array.ConvertAll(relaxation.Problem.Stages[stage].Closing, worth =>
                worth.IsPlanned ? Planned(layer, tuner.Flows[stage][worth.Claims[0].Claim.Index]) : null
            );
            Lazy<CostToGo> After(int node) => new(() => RelaxedCostToGo.Of(relaxation, planned, stage, node, deciders.Pieces));
            costsToGo[stage] = [.. Enumerable.Range(0, layer.Nodes).Select(After)];
        }

        return new SeparablePolicy(PolicyKind.Lagrangian, expanded, deciders, costsToGo, new RelaxedCosts(lattice, relaxation));
    }

    /// <summary>By node: the mean size of a claim in the relaxation.</summary>
    private static double[] Planned(ExpandedLayer layer, double[] flow)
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
        public double[] ControlVariate(int stage, Arrival[] arrivals)
        {
            ExpandedLattice expanded = relaxation.Problem.Expanded;
            double[] costs = relaxation.CostsIn(stage, arrivals);
            double[] means = ReferenceEquals(expanded.Lattice, lattice)
                ? relaxation.MeanCosts(stage, arrivals)
                : Array.ConvertAll(arrivals, TrueMean);
            return [.. costs.Zip(means, (cost, mean) => cost - mean)];

            double TrueMean(Arrival arrival)
            {
                int source = stage == 0 ? 0 : expanded.Layers[stage - 1].SourceNode[arrival.Node];
                double[] probabilities = lattice.Layers[stage].Probabilities[source];
                double[] byOutcome = relaxation.CostsAfter(stage, arrival.Node, arrival.State);
                return probabilities.Zip(byOutcome, (mass, cost) => mass > 0 ? mass * cost : 0).Sum();
            }
        }
    }
}

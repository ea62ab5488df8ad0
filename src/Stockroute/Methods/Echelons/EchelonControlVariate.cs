using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// What a plan's duals say that an outcome costs, from the state that meets it. The mean over all outcomes is worked out from the
/// same numbers and taken off, so the result has a mean of exactly 0 however wrong the duals are.
/// </summary>
internal sealed class EchelonControlVariate : IControlVariate
{
    private readonly ExpandedLattice expanded;

    /// <summary>By period and outcome: the part that is linear in demand, now and through the Markov chain later.</summary>
    private readonly double[][] linear;

    /// <summary>By period: the windows that are open as it starts.</summary>
    private readonly OpenWindow[][] open;

    public EchelonControlVariate(ExpectedPlan plan, ExpandedLattice expanded, Workers workers)
    {
        this.expanded = expanded;
        IGrouping<Window, CutDuals>[] windows = [.. plan.Cuts.GroupBy(duals => duals.Cut.Window)];
        int[] periods = [.. Enumerable.Range(0, expanded.Layers.Length)];
        double[][] costs = workers.Map(periods, period => LinearCosts(plan, period));
        open = workers.Map(periods, period => OpenAt(period, windows, costs[period]));
        linear = costs;
        for (int period = periods.Length - 2; period >= 0; period--)
        {
            double[] later = Array.ConvertAll(expanded.Lattice.Layers[period + 1].Probabilities, row =>
                Expectation.Of(row, linear[period + 1])
            );
            foreach ((int outcome, int node) in expanded.Lattice.Layers[period].NodeOf.Index())
            {
                linear[period][outcome] += later[node];
            }
        }
    }

    public double[] ControlVariate(int stage, Arrival[] arrivals)
    {
        LatticeLayer layer = expanded.Lattice.Layers[stage];
        return Array.ConvertAll(arrivals, arrival =>
        {
            double[] costs = [.. linear[stage]];
            foreach (OpenWindow window in open[stage])
            {
                AddCurvature(window, stage, arrival.State, costs);
            }

            double[] probabilities = layer.Probabilities[stage == 0 ? 0 : expanded.Layers[stage - 1].SourceNode[arrival.Node]];
            double own = costs[expanded.Layers[stage].Source[arrival.Outcome]];
            return Expectation.Of(probabilities, Array.ConvertAll(costs, cost => own - cost));
        });
    }

    private static double[] LinearCosts(ExpectedPlan plan, int period)
    {
        FlowNetwork network = plan.Network;
        double[] costs = [.. network.BaseCosts[period]];
        bool HasRandomCost(int flow) =>
            network.Flows[flow].Period == period && network.Flows[flow].Cost != network.Flows[flow].LeastCost;
        int[] flows = network.HasRandomTerms ? [.. Enumerable.Range(0, network.Flows.Length).Where(HasRandomCost)] : [];
        PeriodModel model = network.Model.Periods[period];
        for (int outcome = 0; outcome < costs.Length; outcome++)
        {
            Conditions conditions = network.Model.Timeline.ConditionsOf(period, outcome);
            double CostOf(int flow) =>
                network.Flows[flow].Sign * plan.Levels[flow] * model.TermsOf(network.ActivityOf(flow), conditions).Cost;
            costs[outcome] += model.Discount * flows.Sum(CostOf);
        }

        for (int row = network.Links.FirstRow[period]; row < network.Links.FirstRow[period + 1]; row++)
        {
            if (network.RightSides[row] is double[] targets && plan.Duals[row] != 0)
            {
                for (int outcome = 0; outcome < costs.Length; outcome++)
                {
                    costs[outcome] += plan.Duals[row] * targets[outcome];
                }
            }
        }

        return costs;
    }

    /// <summary>Also adds what the windows make of demand to the linear costs.</summary>
    private static OpenWindow[] OpenAt(int period, IGrouping<Window, CutDuals>[] windows, double[] costs)
    {
        var found = new List<OpenWindow>();
        foreach (IGrouping<Window, CutDuals> cuts in windows.Where(cuts => cuts.Key.First < period && period <= cuts.Key.Last))
        {
            CutDuals[] made = [.. cuts.Where(duals => duals.Cut.Period < period)];
            double slope = made.Sum(duals => duals.SupplyDual);
            double cost = made.Sum(duals => duals.LossDual);
            double[] demands = cuts.Key.DemandIn(period);
            for (int outcome = 0; outcome < costs.Length; outcome++)
            {
                costs[outcome] += slope * demands[outcome];
            }

            found.Add(new OpenWindow(cuts.Key, [], cost, slope));
        }

        double dearest = found.Select(window => window.Cost).DefaultIfEmpty().Max();
        IEnumerable<OpenWindow> costly = found.Where(window => window.Cost > 1e-4 * dearest);
        return [.. costly.Select(window => window with { Supply = window.Window.SupplyAt(period - 1) })];
    }

    /// <summary>The expected shortage after each outcome, less the part of it that the linear costs have.</summary>
    private void AddCurvature(OpenWindow own, int period, double[] state, double[] costs)
    {
        double supply = 0;
        foreach (SparseEntry term in own.Supply)
        {
            supply += term.Weight * state[term.Index];
        }

        double[] demands = own.Window.DemandIn(period);
        int[] nodeOf = expanded.Lattice.Layers[period].NodeOf;
        for (int outcome = 0; outcome < costs.Length; outcome++)
        {
            LossFunction? later = period < own.Window.Last ? own.Window.LossAfter(period, nodeOf[outcome]) : null;
            double left = supply - demands[outcome];
            double shortage = later?.ShortageAt(left) ?? Math.Max(0, -left);
            double demand = demands[outcome] + (later?.Mean ?? 0);
            costs[outcome] += (own.Cost * shortage) - (own.Slope * demand);
        }
    }

    private sealed record OpenWindow(Window Window, SparseEntry[] Supply, double Cost, double Slope);
}

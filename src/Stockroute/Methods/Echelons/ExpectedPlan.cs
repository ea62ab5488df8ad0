using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>A cut with its duals: what a unit more of supply saves, and what a unit more of expected shortage costs.</summary>
internal readonly record struct CutDuals(EchelonCut Cut, double SupplyDual, double LossDual, bool IsAlone);

/// <summary>A solution of the program in expected flows.</summary>
/// <param name="Network">The flows and rows.</param>
/// <param name="Levels">By flow.</param>
/// <param name="Duals">By row: the cost's slope in its target.</param>
/// <param name="Cuts">Those of the program.</param>
/// <param name="Bound">On the program's own cost, with the case's own draws in the cuts.</param>
/// <param name="Work">In about microseconds.</param>
internal sealed record ExpectedPlan(
    FlowNetwork Network,
    double[] Levels,
    double[] Duals,
    CutDuals[] Cuts,
    double Bound,
    double Work
)
{
    /// <summary>By limit of the network's goals: what a unit less of it would cost.</summary>
    public double[] LimitCosts { get; init; } = [];

    /// <summary>By flow: its cost, with the duals of the limits that it is in.</summary>
    public double[] FlowCosts()
    {
        double[] costs = Array.ConvertAll(Network.Flows, flow => flow.Cost);
        foreach ((MeanLimit limit, double cost) in Network.Goals.Limits.Zip(LimitCosts))
        {
            Network.FlowsIn(limit).ToList().ForEach(flow => costs[flow] += cost);
        }

        return costs;
    }

    /// <summary>By flow: what a unit more of it would cost, with all that the rows and cuts make of it.</summary>
    public double[] ReducedCosts()
    {
        double[] own = FlowCosts();
        double NetCost(Flow flow, int index) => own[index] + (2 * flow.Square * Levels[index]) - Network.ByFlow.Dot(index, Duals);
        double[] costs = [.. Network.Flows.Select(NetCost)];
        foreach ((EchelonCut cut, double supplyDual, double lossDual, _) in Cuts)
        {
            Array.ForEach(cut.Supply, term => costs[term.Index] -= supplyDual * term.Weight);
            Array.ForEach(cut.Recourse, sum => Array.ForEach(sum, term => costs[term.Index] -= lossDual * term.Weight));
        }

        return costs;
    }

    /// <summary>By period and closing state: its expected level.</summary>
    public double[][] States()
    {
        StateLinks links = Network.Links;
        double[][] states = Array.ConvertAll(links.Destination, own => new double[own.Length]);
        foreach ((int index, Flow flow) in Network.Flows.Index())
        {
            for (int period = flow.Period, state = links.Feeds[period][flow.Column]; state >= 0; state = Next(period++, state))
            {
                states[period][state] += Levels[index];
            }

            foreach (SparseEntry draw in links.Draws[flow.Period][flow.Column])
            {
                states[flow.Period][draw.Index] -= draw.Weight * Levels[index];
            }
        }

        return states;
    }

    /// <summary>
    /// By period and closing state: what a unit of it saves in later rows, and in the cuts that are made later.
    /// </summary>
    public double[][] StateValues()
    {
        int[][] destination = Network.Links.Destination;
        double[][] inCuts = Array.ConvertAll(destination, own => new double[own.Length]);
        foreach ((EchelonCut cut, double supplyDual, _, _) in Cuts)
        {
            foreach (SparseEntry state in cut.Window.SupplyAt(cut.Period))
            {
                inCuts[cut.Period][state.Index] += supplyDual * state.Weight;
            }
        }

        double[][] values = new double[destination.Length][];
        for (int period = values.Length - 1; period >= 0; period--)
        {
            values[period] = new double[destination[period].Length];
            for (int state = 0; state < values[period].Length; state++)
            {
                int next = Next(period, state);
                values[period][state] =
                    next < 0 ? -Duals[destination[period][state]] : values[period + 1][next] + inCuts[period + 1][next];
            }
        }

        return values;
    }

    /// <summary>What one more unit of a limit saves.</summary>
    public double[][] WorthOf(Slot[][] limits)
    {
        double[] reduced = ReducedCosts();
        double[][] byColumn = Array.ConvertAll(Network.Model.Periods, period => new double[period.Structure.Columns]);
        foreach ((int index, Flow flow) in Network.Flows.Index())
        {
            byColumn[flow.Period][flow.Column] = reduced[index];
        }

        return [.. limits.Select((slots, period) => Array.ConvertAll(slots, slot => Math.Max(0, -DualOf(slot, period))))];

        double DualOf(Slot slot, int period) =>
            slot.Field == DataField.Upper ? byColumn[period][slot.Index] : Duals[Network.Links.FirstRow[period] + slot.Index];
    }

    /// <summary>The next period's closing state that a state becomes, or -1 if it ends there.</summary>
    private int Next(int period, int state) =>
        Network.Links.Feeds[period + 1][Network.Model.Periods[period + 1].Structure.Incoming[state]];
}

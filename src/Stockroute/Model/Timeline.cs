using Stockroute.Cases;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>A case's scenarios and draws as the engine's outcomes: each period's draws in a row, scenario by scenario.</summary>
internal sealed class Timeline
{
    private readonly Case @case;

    public Timeline(Case @case)
    {
        this.@case = @case;
        var layers = new LatticeLayer[@case.Periods.Count];
        IReadOnlyList<double>[] transitions = [@case.Periods[0].Probabilities[0]];
        for (int period = 0; period < layers.Length; period++)
        {
            int draws = DrawsOf(period);
            double[] ByDraw(IReadOnlyList<double> row) =>
                [.. row.SelectMany(probability => Enumerable.Repeat(probability / draws, draws))];
            double[][] probabilities = Array.ConvertAll(transitions, ByDraw);
            int[] nodeOfScenario = Nodes(period, out transitions);
            int[] nodeOf = [.. nodeOfScenario.SelectMany(node => Enumerable.Repeat(node, draws))];
            layers[period] = new LatticeLayer(probabilities, nodeOf, Math.Max(1, transitions.Length));
        }

        Lattice = new Lattice(layers);
    }

    public Lattice Lattice { get; }

    public int DrawsOf(int period) => @case.Periods[period].Scenarios[0].Draws.Count;

    public Scenario ScenarioOf(int period, int outcome) => @case.Periods[period].Scenarios[outcome / DrawsOf(period)];

    public Conditions ConditionsOf(int period, int outcome) => ScenarioOf(period, outcome).Draws[outcome % DrawsOf(period)];

    /// <summary>From 1; null unless the period has distributions.</summary>
    public int? DrawOf(int period, int outcome) => DrawsOf(period) > 1 ? (outcome % DrawsOf(period)) + 1 : null;

    /// <summary>Scenarios after which the next period looks the same are one node.</summary>
    private int[] Nodes(int period, out IReadOnlyList<double>[] transitions)
    {
        int[] nodeOf = new int[@case.Periods[period].Scenarios.Count];
        var distinct = new List<IReadOnlyList<double>>();
        for (int scenario = 0; period + 1 < @case.Periods.Count && scenario < nodeOf.Length; scenario++)
        {
            IReadOnlyList<double> row = @case.Periods[period + 1].Probabilities[scenario];
            nodeOf[scenario] = distinct.FindIndex(known => ReferenceEquals(known, row) || known.SequenceEqual(row));
            if (nodeOf[scenario] < 0)
            {
                nodeOf[scenario] = distinct.Count;
                distinct.Add(row);
            }
        }

        transitions = [.. distinct];
        return nodeOf;
    }
}

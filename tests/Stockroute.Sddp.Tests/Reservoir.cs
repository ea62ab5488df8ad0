using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Tests;

/// <summary>
/// Reservoirs that share nothing. Each meets a load of 10 a stage from its water, or from a thermal plant whose cost is the
/// square of its output.
/// </summary>
internal static class Reservoir
{
    private const int Columns = 5;
    private const double Load = 10;

    /// <summary>Every stage's inflow is one of the equally likely <paramref name="inflows"/>.</summary>
    public static MultistageProblem Problem(int count, int stages, double[] inflows, double initial, RiskMeasure? risk = null)
    {
        // A reservoir's columns: opening level, closing level, hydro, spill, thermal. Its rows: water, load.
        int[] firsts = [.. Enumerable.Range(0, count).Select(reservoir => reservoir * Columns)];
        IEnumerable<int> rowEnds = Enumerable.Range(0, count).SelectMany(index => new[] { (6 * index) + 4, (6 * index) + 6 });
        var structure = new Structure(
            count * Columns,
            RowStart: [0, .. rowEnds],
            EntryColumn: [.. firsts.SelectMany(first => new[] { first, first + 1, first + 2, first + 3, first + 2, first + 4 })],
            Incoming: firsts,
            Outgoing: [.. firsts.Select(first => first + 1)]
        );
        double[] probabilities = [.. inflows.Select(_ => 1.0 / inflows.Length)];
        var layer = new LatticeLayer([probabilities], new int[inflows.Length], Nodes: 1);
        Stage NewStage() => Stage.Of(structure, layer, (outcome, data) => Write(data, inflows[outcome]));
        return new MultistageProblem(
            new Lattice([.. Enumerable.Repeat(layer, stages)]),
            [.. Enumerable.Range(0, stages).Select(_ => NewStage())],
            [.. Enumerable.Repeat(initial, count)],
            risk ?? RiskMeasure.Expectation
        );
    }

    private static void Write(StageData data, double inflow)
    {
        data.Upper.Fill(double.PositiveInfinity);
        for (int reservoir = 0; reservoir < data.Structure.Incoming.Length; reservoir++)
        {
            data.Square[(reservoir * Columns) + 4] = 1;
            new double[] { -1, 1, 1, 1, 1, 1 }.CopyTo(data.Coefficient[(6 * reservoir)..]);
            data.RowLower[2 * reservoir] = data.RowUpper[2 * reservoir] = inflow;
            data.RowLower[(2 * reservoir) + 1] = data.RowUpper[(2 * reservoir) + 1] = Load;
        }
    }
}

using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Methods.Rules;

/// <summary>Finds the amounts nearest to some wanted ones that keep a stage's lots and all its constraints.</summary>
internal static class NearestLots
{
    private const int MostNodes = 100;

    /// <summary>By column; null if none were found. The data may have further columns and rows than the stage.</summary>
    public static double[]? Find(StageData data, double[] state, Lot[] lots, double[] wanted, CancellationToken cancellation)
    {
        Structure structure = data.Structure;
        var program = new LinearProgram();
        for (int column = 0; column < structure.Columns; column++)
        {
            program.AddColumn(0, data.Lower[column], data.Upper[column]);
        }

        state.Index().ToList().ForEach(own => program.Fix(structure.Incoming[own.Index], own.Item));
        for (int row = 0; row < structure.Rows; row++)
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                program.AddEntry(structure.EntryColumn[entry], data.Coefficient[entry]);
            }

            program.EndRow(data.RowLower[row], data.RowUpper[row]);
        }

        double ceiling = 10 * (wanted.Max() + lots.Max(lot => lot.Rule.Least));
        foreach (Lot lot in lots.Where(lot => lot.Rule.LimitsAmounts))
        {
            program.AddLot(lot.Columns, lot.Rule with { SetupCost = 0 }, [ceiling]);
        }

        foreach (int column in lots.SelectMany(lot => lot.Columns).Distinct())
        {
            // Beginning something that was not wanted may cost a set-up.
            program.AddEntry(column, 1);
            program.AddEntry(program.AddColumn(wanted[column] > 0 ? 1 : 4, 0, double.PositiveInfinity), -1);
            program.AddEntry(program.AddColumn(1, 0, double.PositiveInfinity), 1);
            program.EndRow(wanted[column], wanted[column]);
        }

        return MipSolver.Solve(program, gap: 0.05, MostNodes, cancellation).Values?[..wanted.Length];
    }
}

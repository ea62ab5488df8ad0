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

        foreach (int column in lots.SelectMany(lot => lot.Columns).Distinct())
        {
            // Beginning something that was not wanted may cost a set-up.
            program.AddEntry(column, 1);
            program.AddEntry(program.AddColumn(wanted[column] > 0 ? 1 : 4, 0, double.PositiveInfinity), -1);
            program.AddEntry(program.AddColumn(1, 0, double.PositiveInfinity), 1);
            program.EndRow(wanted[column], wanted[column]);
        }

        Lot[] limiting = Array.FindAll(lots, lot => lot.Rule.LimitsAmounts);
        double[]? found = Dive(program.Copy(), limiting, cancellation, out bool isPossible);
        if (found is null && isPossible)
        {
            double ceiling = 10 * (wanted.Max() + lots.Max(lot => lot.Rule.Least));
            Array.ForEach(limiting, lot => program.AddLot(lot.Columns, lot.Rule with { SetupCost = 0 }, [ceiling]));
            found = MipSolver.Solve(program, gap: 0.2, MostNodes, cancellation).Values;
        }

        return found?[..wanted.Length];
    }

    /// <summary>Rounds one amount at a time and solves again, which mostly serves and is far quicker than branching.</summary>
    private static double[]? Dive(LinearProgram program, Lot[] lots, CancellationToken cancellation, out bool isPossible)
    {
        using LpSolver solver = LpSolver.Borrow(cancellation);
        solver.Load(program);
        bool IsFeasible() => solver.Solve(mayBeInfeasible: true) == LpStatus.Optimal;
        bool IsFeasibleWithin(int column, double lower, double upper)
        {
            program.Lower[column] = lower;
            program.Upper[column] = upper;
            solver.UpdateBounds([column]);
            return lower <= upper && IsFeasible();
        }

        isPossible = IsFeasible();
        for (int step = 0; isPossible && step < 20 + (4 * lots.Length); step++)
        {
            double[] values = solver.Values.ToArray();
            if (
                Array.Find(lots, lot => values[lot.Columns[0]] > 1e-9 && !lot.Rule.Allows(values[lot.Columns[0]]))
                is not
                ([int column], LotRule rule)
            )
            {
                return values;
            }

            double level = values[column];
            double lower = program.Lower[column];
            double upper = program.Upper[column];
            bool Down() => IsFeasibleWithin(column, lower, rule.Below(level));
            bool Up() => IsFeasibleWithin(column, rule.Above(level), upper);
            if (!(rule.Nearest(level) < level ? Down() || Up() : Up() || Down()))
            {
                break;
            }
        }

        return null;
    }
}

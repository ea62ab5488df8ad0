using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>HiGHS on the problem as it is given, so that it shares nothing with the solver or its fallback.</summary>
internal static class Reference
{
    /// <summary>Null if the problem is infeasible or unbounded. Columns with a square must be bounded.</summary>
    public static double? Optimum(StageData data)
    {
        Structure structure = data.Structure;
        var program = new LinearProgram();
        for (int column = 0; column < structure.Columns; column++)
        {
            program.AddColumn(data.Cost[column], data.Lower[column], data.Upper[column]);
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                program.AddEntry(structure.EntryColumn[entry], data.Coefficient[entry]);
            }

            program.EndRow(data.RowLower[row], data.RowUpper[row]);
        }

        int[] squared = [.. Enumerable.Range(0, structure.Columns).Where(column => data.Square[column] > 0)];
        Array.ForEach(squared, column => program.AddColumn(data.Square[column], 0, double.PositiveInfinity));
        using LpSolver solver = LpSolver.Borrow(CancellationToken.None);
        solver.Load(program);
        while (solver.Solve(mayBeInfeasible: true, mayBeUnbounded: true) == LpStatus.Optimal)
        {
            int first = program.Rows;
            for (int i = 0; i < squared.Length; i++)
            {
                double value = solver.Values[squared[i]];
                if ((value * value) - solver.Values[structure.Columns + i] > 1e-6)
                {
                    program.AddEntry(structure.Columns + i, 1);
                    program.AddEntry(squared[i], -2 * value);
                    program.EndRow(-value * value, double.PositiveInfinity);
                }
            }

            if (program.Rows == first)
            {
                return data.CostOf(solver.Values);
            }

            solver.UpdateNewRows(first);
        }

        return null;
    }
}

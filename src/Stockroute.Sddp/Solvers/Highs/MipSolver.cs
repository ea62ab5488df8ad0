namespace Stockroute.Sddp.Solvers.Highs;

/// <summary>The best solution that was found.</summary>
/// <param name="Values">Null if there is none.</param>
/// <param name="RowDuals">With the integers held where they are.</param>
/// <param name="Bound">No solution costs less.</param>
/// <param name="IsInfeasible">Whether it is proved that there is none.</param>
internal sealed record MipSolution(double[]? Values, double[] RowDuals, double Bound, bool IsInfeasible);

/// <summary>Solves mixed-integer programs that have a limit to their cost.</summary>
internal static class MipSolver
{
    public static MipSolution Solve(LinearProgram program, double gap, int mostNodes, CancellationToken cancellation)
    {
        MipSolution? found = null;
        LinearProgram rest = program.Copy();
        if (program.Integers.Count > 0)
        {
            using LpSolver brancher = LpSolver.Borrow(cancellation);
            brancher.Load(program);
            found = brancher.Branch(gap, mostNodes);
            if (found.Values is null)
            {
                cancellation.ThrowIfCancellationRequested();
                return found;
            }

            // Within its tolerance, a switch that is off can still let a little through.
            program.Integers.ForEach(column => rest.Fix(column, Math.Round(found.Values[column])));
        }

        using LpSolver solver = LpSolver.Borrow(found is null ? cancellation : CancellationToken.None);
        solver.Load(rest);
        return solver.Solve(mayBeInfeasible: true) == LpStatus.Optimal
            ? new MipSolution(
                solver.Values.ToArray(),
                solver.RowDuals.ToArray(),
                found?.Bound ?? solver.Objective,
                IsInfeasible: false
            )
            : found ?? new MipSolution(null, [], double.NegativeInfinity, IsInfeasible: true);
    }
}

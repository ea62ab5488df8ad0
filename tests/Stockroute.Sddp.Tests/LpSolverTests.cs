using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Tests;

public class LpSolverTests
{
    [Fact]
    public void Duals_have_the_signs_that_cuts_assume()
    {
        using LpSolver solver = LpSolver.Borrow(TestContext.Current.CancellationToken);
        solver.Load(Cover(atLeast: 5));

        Assert.Equal(LpStatus.Optimal, solver.Solve());
        Assert.Equal(12, solver.Objective, tolerance: 1e-9);
        Assert.Equal(3, solver.RowDuals[0], tolerance: 1e-9);
        Assert.Equal(-1, solver.ReducedCosts[0], tolerance: 1e-9);
    }

    [Fact]
    public void An_unexpected_verdict_is_retried_and_then_reported_as_a_failure()
    {
        using LpSolver solver = LpSolver.Borrow(TestContext.Current.CancellationToken);
        solver.Load(Cover(atLeast: 50));

        Assert.Throws<NumericalException>(() => solver.Solve());
        Assert.Equal(LpStatus.Infeasible, solver.Solve(mayBeInfeasible: true));
    }

    [Fact]
    public void The_elastic_form_measures_the_violation()
    {
        using LpSolver solver = LpSolver.Borrow(TestContext.Current.CancellationToken);
        solver.Load(Cover(atLeast: 50).Elastic());
        solver.Solve();

        Assert.Equal(43, solver.Objective, tolerance: 1e-9);
    }

    /// <summary>Minimise 2x + 3y with x up to 3 and y up to 4.</summary>
    private static LinearProgram Cover(double atLeast)
    {
        var program = new LinearProgram();
        program.AddEntry(program.AddColumn(2, 0, 3), 1);
        program.AddEntry(program.AddColumn(3, 0, 4), 1);
        program.EndRow(atLeast, double.PositiveInfinity);
        return program;
    }
}

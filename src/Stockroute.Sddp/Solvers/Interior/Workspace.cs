using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>What settled a problem.</summary>
internal enum SolvedBy
{
    Presolve,
    Purified,
    Interior,
    Simplex,
}

internal readonly record struct SolveReport(bool IsSolved, SolvedBy SolvedBy, int Iterations);

/// <summary>
/// One thread's memory and the stages of a solve. It serves any structure, and no solve reads what another left.
/// </summary>
internal sealed unsafe class Workspace
{
    private const int Rescalings = 2;

    [ThreadStatic]
    private static Workspace? current;

    private readonly Arena arena = new();
    private readonly Presolve presolve = new();
    private readonly StandardForm form = new();
    private readonly Scales scales = new();
    private readonly NormalEquations equations = new();
    private readonly Purification purification;
    private readonly InteriorMethod method;

    private Workspace()
    {
        purification = new Purification(form, equations);
        method = new InteriorMethod(form, scales, equations, purification);
    }

    public static Workspace OfThread => current ??= new Workspace();

    /// <summary>Returns false if the problem is plainly infeasible or unbounded.</summary>
    public bool Load(StageData data, ColumnPattern columns, FactorPattern factor, Span<double> values)
    {
        arena.Reset();
        if (!presolve.Run(data, columns, arena) || !form.Build(data, presolve, columns, factor, values, arena))
        {
            return false;
        }

        scales.Estimate(form, arena);
        equations.Prepare(form, factor, arena);
        purification.Prepare(arena);
        return true;
    }

    public SolveReport Solve(bool simplexOnly, CancellationToken cancellation)
    {
        if (form.Columns == 0)
        {
            return new SolveReport(IsSolved: true, SolvedBy.Presolve, Iterations: 0);
        }

        SolvedBy solvedBy = method.Run(arena, cancellation);
        if (solvedBy != SolvedBy.Simplex && !simplexOnly)
        {
            return new SolveReport(IsSolved: true, solvedBy, method.Iterations);
        }

        return new SolveReport(FallBack(cancellation), SolvedBy.Simplex, method.Iterations);
    }

    public void ReadValues(Span<double> values) => form.Restore(purification.Point, presolve, values);

    public void ReadDuals(StageData data, FactorPattern factor, Span<double> rowDuals)
    {
        for (int row = 0; row < factor.Rows; row++)
        {
            rowDuals[row] = presolve.State[row] == RowState.Live ? method.Duals[factor.PositionOf[row]] : 0;
        }

        presolve.SetForcingRowDuals(data, rowDuals);
    }

    /// <summary>HiGHS is only as accurate as the sizes are, so it runs again where there is reason to doubt them.</summary>
    private bool FallBack(CancellationToken cancellation)
    {
        double* reducedCost = arena.Doubles(form.Columns);
        if (!RunSimplex())
        {
            if (!method.SeemsFeasible)
            {
                return false;
            }

            scales.Forget();
            if (!RunSimplexIfAble())
            {
                return false;
            }
        }

        for (int pass = 0; pass < Rescalings && scales.ShrinkTo(purification.Point, arena); pass++)
        {
            RunSimplexIfAble();
        }

        return purification.Project(reducedCost);

        bool RunSimplex() => new SimplexFallback(form, scales).Solve(purification.Point, method.Duals, reducedCost, cancellation);

        // A second solve that fails leaves the first answer in place.
        bool RunSimplexIfAble()
        {
            try
            {
                return RunSimplex();
            }
            catch (NumericalException)
            {
                return false;
            }
        }
    }
}

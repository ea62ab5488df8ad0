using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// Minimises sum(Cost x + Square x^2), with Square &gt;= 0, within the row and column limits, by a primal-dual
/// interior-point method with HiGHS behind it. Any number of threads may share one, and an answer depends on the data alone.
/// </summary>
internal sealed class QuadraticSolver
{
    private readonly Structure structure;
    private readonly ColumnPattern columns;
    private readonly FactorPattern factor;

    public QuadraticSolver(Structure structure)
    {
        this.structure = structure;
        columns = new ColumnPattern(structure);
        factor = new FactorPattern(structure, columns);
    }

    /// <summary>
    /// Returns false if the problem is infeasible or unbounded. Otherwise the values keep their bounds exactly and each
    /// row to 1e-9 of its size, and are within about 1e-7 of the optimal objective. The row duals, which may be empty,
    /// are the objective's slopes in the row limits.
    /// </summary>
    public bool Solve(StageData data, Span<double> values, Span<double> rowDuals, CancellationToken cancellation) =>
        SolveAndReport(data, values, rowDuals, simplexOnly: false, cancellation).IsSolved;

    /// <summary>Also tells how the answer was found, and can insist on the fallback's.</summary>
    public SolveReport SolveAndReport(
        StageData data,
        Span<double> values,
        Span<double> rowDuals,
        bool simplexOnly,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Structure.Columns, structure.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Structure.Rows, structure.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Structure.Entries, structure.Entries);
        cancellation.ThrowIfCancellationRequested();
        values = values[..structure.Columns];
        Workspace workspace = Workspace.OfThread;
        if (!workspace.Load(data, columns, factor, values))
        {
            return new SolveReport(IsSolved: false, SolvedBy.Presolve, Iterations: 0);
        }

        SolveReport report = workspace.Solve(simplexOnly, cancellation);
        if (report.IsSolved)
        {
            workspace.ReadValues(values);
            if (!rowDuals.IsEmpty)
            {
                workspace.ReadDuals(data, factor, rowDuals);
            }
        }

        return report;
    }
}

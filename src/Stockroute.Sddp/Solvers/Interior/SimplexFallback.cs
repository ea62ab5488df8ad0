using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>
/// Solves the standard form with HiGHS, in units of its scales. Each square is a column that lies above tangents, and
/// tangents are added where the solution falls until they are close to the square.
/// </summary>
internal sealed unsafe class SimplexFallback(StandardForm form, Scales scales)
{
    private const int Refinements = 60;
    private const int Extensions = 4;
    private const double FarWidth = 1e3;
    private const double Accuracy = 1e-8;

    private readonly LinearProgram program = new();
    private readonly List<TangentSquare> squares = [];
    private readonly double[] rowUnit = new double[form.Rows];
    private double money;

    /// <summary>Returns false if the problem is infeasible or unbounded.</summary>
    public bool Solve(double* x, double* y, double* reducedCost, CancellationToken cancellation)
    {
        AddColumns();
        AddRows();
        using LpSolver solver = LpSolver.Borrow(cancellation);
        AddTangentsAt(0.5);
        AddTangentsAt(1);
        LpStatus status = Optimise(solver);
        if (status != LpStatus.Infeasible && ImposeFarWidths(status, solver))
        {
            status = Optimise(solver);
        }

        if (status != LpStatus.Optimal)
        {
            return false;
        }

        for (int j = 0; j < form.Columns; j++)
        {
            double value = solver.Values[j];
            x[j] = value >= program.Upper[j] ? form.Width[j] : Math.Clamp(value * scales.Size[j], 0, form.Width[j]);
            reducedCost[j] = solver.ReducedCosts[j] * money / scales.Size[j];
        }

        for (int row = 0; row < form.Rows; row++)
        {
            y[row] = solver.RowDuals[row] * money / rowUnit[row];
        }

        return true;
    }

    private LpStatus Optimise(LpSolver solver)
    {
        solver.Load(program);
        LpStatus status = solver.Solve(mayBeInfeasible: true, mayBeUnbounded: true);

        // The last tangent may be too flat to stop a column that its square would stop.
        for (int i = 1; i <= Extensions && status == LpStatus.Unbounded && squares.Count > 0; i++)
        {
            AddTangentsAt(Math.Pow(100, i));
            solver.Load(program);
            status = solver.Solve(mayBeInfeasible: true, mayBeUnbounded: true);
        }

        for (int i = 0; i < Refinements && status == LpStatus.Optimal && Refine(solver); i++)
        {
            solver.Solve();
        }

        return status;
    }

    /// <summary>Far widths are left out until they matter, since the simplex method would rest on them for no gain.</summary>
    private bool ImposeFarWidths(LpStatus status, LpSolver solver)
    {
        bool isNeeded = false;
        for (int j = 0; j < form.Columns; j++)
        {
            double width = form.Width[j] / scales.Size[j];
            isNeeded |= width < program.Upper[j] && (status == LpStatus.Unbounded || solver.Values[j] > width);
        }

        for (int j = 0; j < form.Columns && isNeeded; j++)
        {
            program.Upper[j] = form.Width[j] / scales.Size[j];
        }

        return isNeeded;
    }

    private void AddColumns()
    {
        // HiGHS's tolerances are absolute. Sizes are upper estimates, so the unit of money is set well below the typical.
        money = 1e-3 * scales.Money;
        for (int j = 0; j < form.Columns; j++)
        {
            money = Math.Max(money, 1e-13 * Math.Abs(form.Cost[j]) * scales.Size[j]);
        }

        for (int j = 0; j < form.Columns; j++)
        {
            double width = form.Width[j] / scales.Size[j];
            program.AddColumn(form.Cost[j] * scales.Size[j] / money, 0, width < FarWidth ? width : double.PositiveInfinity);
        }

        for (int j = 0; j < form.Columns; j++)
        {
            double weight = 0.5 * form.Curvature[j] * scales.Size[j] * scales.Size[j] / money;
            if (weight > 0)
            {
                squares.Add(new TangentSquare(j, program.AddColumn(weight, 0, double.PositiveInfinity), weight));
            }
        }
    }

    private void AddRows()
    {
        LayeredMatrix matrix = form.Matrix;
        List<RowEntry>[] rows = [.. rowUnit.Select(_ => new List<RowEntry>())];
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            for (int entry = matrix.LayerStart[layer]; entry < matrix.LayerStart[layer + 1]; entry++)
            {
                int j = entry - matrix.LayerStart[layer];
                if (matrix.Value[entry] != 0)
                {
                    rows[matrix.Row[entry]].Add(new RowEntry(j, matrix.Value[entry] * scales.Size[j]));
                }
            }
        }

        for (int row = 0; row < rows.Length; row++)
        {
            rowUnit[row] = rows[row].Count == 0 ? 1 : 1e-3 * rows[row].Max(term => Math.Abs(term.Coefficient));
            foreach (RowEntry term in rows[row])
            {
                program.AddEntry(term.Column, term.Coefficient / rowUnit[row]);
            }

            program.EndRow(form.Target[row] / rowUnit[row], form.Target[row] / rowUnit[row]);
        }
    }

    /// <summary>Returns whether any tangent was needed.</summary>
    private bool Refine(LpSolver solver)
    {
        int first = program.Rows;
        double stake = Math.Max(Math.Abs(solver.Objective + (form.Offset / money)), 1e-3);
        foreach (TangentSquare square in squares)
        {
            double value = solver.Values[square.Column];
            double shortfall = (value * value) - solver.Values[square.Epigraph];
            if (square.Weight * shortfall > Accuracy * stake / squares.Count && shortfall > 2e-9 / Emphasis(value))
            {
                AddTangent(square, value);
            }
        }

        if (program.Rows > first)
        {
            solver.UpdateNewRows(first);
        }

        return program.Rows > first;
    }

    /// <summary>Scales the row of a tangent near 0 up, so that HiGHS's tolerance does not swallow it.</summary>
    private static double Emphasis(double point) => 1 / Math.Clamp(point * point, 1e-8, 1e3);

    private void AddTangentsAt(double point)
    {
        foreach (TangentSquare square in squares)
        {
            AddTangent(square, Math.Min(point, program.Upper[square.Column]));
        }
    }

    private void AddTangent(TangentSquare square, double point)
    {
        double emphasis = Emphasis(point);
        program.AddEntry(square.Epigraph, emphasis);
        program.AddEntry(square.Column, -2 * point * emphasis);
        program.EndRow(-point * point * emphasis, double.PositiveInfinity);
    }

    private readonly record struct TangentSquare(int Column, int Epigraph, double Weight);

    private readonly record struct RowEntry(int Column, double Coefficient);
}

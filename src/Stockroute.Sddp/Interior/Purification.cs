using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Interior;

/// <summary>Puts columns that tend to a bound exactly on it, and projects the others back onto the rows.</summary>
internal sealed unsafe class Purification(StandardForm form, Scales scales, NormalEquations equations)
{
    /// <summary>
    /// Near the optimum, an affine step takes a column all the way to a bound that holds it, half of the way to one that
    /// it only touches, and hardly moves it otherwise.
    /// </summary>
    private const double Vanishing = 0.4;

    /// <summary>A projection that leaves less than this share of the distance to a bound has reached it.</summary>
    private const double Cancelled = 1e-4;
    private const double Exact = 1e-12;
    private const int Rounds = 6;

    private double* weight;
    private double* change;
    private double* residual;
    private double* rowSize;

    public double* Point { get; private set; }

    public void Prepare(Arena arena)
    {
        Point = arena.Doubles(form.Columns);
        weight = arena.Doubles(form.Columns);
        change = arena.Doubles(form.Columns);
        residual = arena.Doubles(form.Rows);
        rowSize = arena.Doubles(form.Rows);
    }

    /// <summary>Sets the point to the limit to which the iterate's affine direction points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AimAtLimit(Iterate iterate)
    {
        for (int j = 0; j < form.Columns; j++)
        {
            double step = iterate.Direction[j];
            double limit = iterate.X[j] + step;
            limit = step < -Vanishing * iterate.X[j] ? 0 : limit;
            Point[j] = step > Vanishing * iterate.S[j] ? form.Width[j] : limit;
        }
    }

    /// <summary>Moves the columns that are between their bounds until the rows hold. Returns whether they do.</summary>
    public bool Project()
    {
        for (int round = 0; round < Rounds; round++)
        {
            if (Violation() <= Exact)
            {
                return true;
            }

            Weigh();
            equations.Factor(weight);
            equations.Solve(residual);
            form.Matrix.MultiplyTransposed(residual, change);
            Move();
        }

        return Violation() <= Presolve.RowTolerance;
    }

    /// <summary>By how much the point's Lagrangian exceeds the iterate's. With the gap, that bounds its distance from optimal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Excess(Iterate iterate)
    {
        double excess = 0;
        for (int j = 0; j < form.Columns; j++)
        {
            double moved = Point[j] == form.Width[j] ? iterate.S[j] : Point[j] - iterate.X[j];
            excess += moved * (iterate.ReducedCost[j] + (0.5 * form.Curvature[j] * moved));
        }

        return excess;
    }

    /// <summary>Sets the residual, and returns its largest share of a row's size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Violation()
    {
        form.Matrix.Residual(form.Target, Point, residual);
        new Span<double>(form.RowSize, form.Rows).CopyTo(new Span<double>(rowSize, form.Rows));
        form.Matrix.AddMagnitudes(Point, rowSize);
        double worst = 0;
        for (int row = 0; row < form.Rows; row++)
        {
            if (residual[row] != 0)
            {
                worst = Math.Max(worst, Math.Abs(residual[row]) / rowSize[row]);
            }
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh()
    {
        for (int j = 0; j < form.Columns; j++)
        {
            weight[j] = double.MinNative(Point[j], form.Width[j] - Point[j]) * scales.Size[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move()
    {
        for (int j = 0; j < form.Columns; j++)
        {
            double width = form.Width[j];
            double moved = Point[j] + (weight[j] * change[j]);
            moved = moved < Cancelled * Point[j] ? 0 : moved;
            Point[j] = width - moved < Cancelled * (width - Point[j]) ? width : moved;
        }
    }
}

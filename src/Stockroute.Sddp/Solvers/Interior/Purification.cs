using System.Runtime.CompilerServices;

namespace Stockroute.Sddp.Solvers.Interior;

/// <param name="Objective">The objective of the standard form at the point.</param>
/// <param name="Excess">The point's Lagrangian less the iterate's. With the gap, it bounds the distance from optimal.</param>
internal readonly record struct PointQuality(double Objective, double Excess);

/// <summary>Puts columns that tend to a bound exactly on it, and projects the others back onto the rows.</summary>
internal sealed unsafe class Purification(StandardForm form, NormalEquations equations)
{
    /// <summary>
    /// Near the optimum, an affine step takes a column all the way to a bound that holds it, half of the way to one that
    /// it only touches, and hardly moves it otherwise.
    /// </summary>
    private const double Vanishing = 0.4;

    /// <summary>A projection that leaves less than this share of the distance to a bound has reached it.</summary>
    private const double Cancelled = 1e-4;
    private const double Exact = 1e-12;

    /// <summary>Each row can yield a little, so that what cannot be met falls on large rows, where it is mere rounding.</summary>
    private const double Elasticity = 1e-14;
    private const int Rounds = 24;
    private const int Releases = 5;

    private double* weight;
    private double* change;
    private double* residual;
    private double* rowSize;
    private double* give;
    private Candidate* candidates;

    public double* Point { get; private set; }

    public void Prepare(Arena arena)
    {
        Point = arena.Doubles(form.Columns);
        weight = arena.Doubles(form.Columns);
        change = arena.Doubles(form.Columns);
        residual = arena.Doubles(form.Rows);
        rowSize = arena.Doubles(form.Rows);
        give = arena.Doubles(form.Rows);
        candidates = (Candidate*)arena.Doubles(form.Rows * sizeof(Candidate) / sizeof(double));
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

    public void StayAt(Iterate iterate)
    {
        for (int j = 0; j < form.Columns; j++)
        {
            Point[j] = Math.Min(iterate.X[j], form.Width[j]);
        }
    }

    /// <summary>Moves the columns that are between their bounds until the rows hold. Returns whether they do.</summary>
    public bool Project(double* reducedCost)
    {
        double last = double.PositiveInfinity;
        int releases = 0;
        for (int round = 0; ; round++)
        {
            NetHalves();
            double violation = Violation();
            bool isStuck = violation > 0.5 * last;
            bool isOver = round == Rounds || (isStuck && releases == Releases);
            if (violation <= (isStuck || isOver ? Presolve.RowTolerance : Exact))
            {
                return true;
            }

            if (isOver)
            {
                return false;
            }

            last = violation;
            if (isStuck)
            {
                Release(reducedCost);
                releases++;
                last = double.PositiveInfinity;
                continue;
            }

            Weigh();
            equations.Factor(weight, smallestPivot: 1e-15, new ReadOnlySpan<double>(give, form.Rows));
            equations.Solve(residual);
            form.Matrix.MultiplyTransposed(residual, change);
            Move();
        }
    }

    /// <summary>Compares the point with the iterate from which it came.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PointQuality QualityAgainst(Iterate iterate)
    {
        double excess = 0;
        double objective = 0;
        for (int j = 0; j < form.Columns; j++)
        {
            double moved = Point[j] == form.Width[j] ? iterate.S[j] : Point[j] - iterate.X[j];
            excess += moved * (iterate.ReducedCost[j] + (0.5 * form.Curvature[j] * moved));
            objective += Point[j] * (form.Cost[j] + (0.5 * form.Curvature[j] * Point[j]));
        }

        return new PointQuality(objective, excess);
    }

    /// <summary>
    /// The two halves of a column that has either sign would otherwise make its rows seem larger than they are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NetHalves()
    {
        for (int j = 1; j < form.Structurals; j++)
        {
            if (form.Source[j] == form.Source[j - 1])
            {
                double shared = Math.Min(Point[j], Point[j - 1]);
                Point[j] -= shared;
                Point[j - 1] -= shared;
            }
        }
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

    /// <summary>
    /// A row of amounts too small to matter to the objective may have lost the column that it needs. Each row that is
    /// still missed takes the cheapest one that helps off its bound, as a dual simplex step would.
    /// </summary>
    private void Release(double* reducedCost)
    {
        LayeredMatrix matrix = form.Matrix;
        new Span<Candidate>(candidates, form.Rows).Fill(new Candidate(Column: -1, Ratio: double.PositiveInfinity, Value: 0));
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            for (int entry = matrix.LayerStart[layer], j = 0; entry < matrix.LayerStart[layer + 1]; entry++, j++)
            {
                int row = matrix.Row[entry];
                if (matrix.Value[entry] == 0 || Math.Abs(residual[row]) <= Presolve.RowTolerance * rowSize[row])
                {
                    continue;
                }

                double move = residual[row] / matrix.Value[entry];
                double ratio = Math.Abs(reducedCost[j] / matrix.Value[entry]);
                if (Point[j] == (move > 0 ? 0 : form.Width[j]) && ratio < candidates[row].Ratio)
                {
                    candidates[row] = new Candidate(j, ratio, Math.Clamp(Point[j] + move, 0, form.Width[j]));
                }
            }
        }

        for (int row = 0; row < form.Rows; row++)
        {
            if (candidates[row].Column >= 0)
            {
                Point[candidates[row].Column] = candidates[row].Value;
            }
        }
    }

    /// <summary>A column moves the more readily, the further it is from its bounds and the larger its smallest row is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh()
    {
        LayeredMatrix matrix = form.Matrix;
        new Span<double>(weight, matrix.Columns).Fill(double.PositiveInfinity);
        for (int layer = 0; layer < matrix.Layers; layer++)
        {
            for (int entry = matrix.LayerStart[layer], j = 0; entry < matrix.LayerStart[layer + 1]; entry++, j++)
            {
                if (matrix.Value[entry] != 0)
                {
                    weight[j] = double.MinNative(weight[j], rowSize[matrix.Row[entry]] / Math.Abs(matrix.Value[entry]));
                }
            }
        }

        for (int j = 0; j < matrix.Columns; j++)
        {
            weight[j] = double.IsFinite(weight[j]) ? weight[j] * double.MinNative(Point[j], form.Width[j] - Point[j]) : 0;
        }

        for (int row = 0; row < matrix.Rows; row++)
        {
            give[row] = Elasticity * rowSize[row] * rowSize[row];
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

    private readonly record struct Candidate(int Column, double Ratio, double Value);
}

using System.Runtime.CompilerServices;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>Where an iterate stands, in money.</summary>
/// <param name="Objective">At its primal point.</param>
/// <param name="Bound">The Lagrangian at its duals; minus infinity if a column without a limit pays.</param>
/// <param name="Gap">The complementarity.</param>
/// <param name="Turnover">The sum of the magnitudes of the objective's terms.</param>
internal readonly record struct BarrierProgress(double Objective, double Bound, double Gap, double Turnover)
{
    public static BarrierProgress operator +(BarrierProgress a, BarrierProgress b) =>
        new(a.Objective + b.Objective, a.Bound + b.Bound, a.Gap + b.Gap, a.Turnover + b.Turnover);
}

/// <summary>
/// The point of Mehrotra's predictor-corrector method on a large program, and its steps. The primal x has the slack s to its
/// upper limit, with the duals z and w. A column without a limit has an infinite s and no w.
/// </summary>
internal sealed class BarrierIterate
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>A reduced cost this small beside its terms is rounding, as it is to a simplex solver.</summary>
    private const double DualTolerance = 1e-10;

    /// <summary>
    /// Proximal terms on the columns and on the rows. With smaller ones, rounding spoils a factor that is in no set order.
    /// </summary>
    private const double Proximity = 1e-7;
    private const double DualProximity = 1e-8;

    private readonly SparseVariable[] variables;
    private readonly double[] targets;
    private readonly double constant;
    private readonly SparseMatrix rows;
    private readonly SparseMatrix columns;
    private readonly NewtonSystem system;
    private readonly Workers workers;
    private readonly double money;
    private readonly double[] rowSize;
    private readonly double[] floor;
    private readonly double[] residual;
    private readonly double[] dy;
    private readonly double[] s;
    private readonly double[] z;
    private readonly double[] w;
    private readonly double[] reduced;
    private readonly double[] d;
    private readonly double[] h;
    private readonly double[] dx;
    private readonly double[] dz;
    private readonly double[] dw;

    public BarrierIterate(SparseProgram program, SparseMatrix rows, SparseMatrix columns, NewtonSystem system, Workers workers)
    {
        this.workers = workers;
        variables = [.. program.Variables];
        targets = [.. program.Targets];
        constant = program.Constant;
        this.rows = rows;
        this.columns = columns;
        this.system = system;
        X = Array.ConvertAll(variables, variable => Math.Min(variable.Size, variable.Upper / 2));
        s = [.. variables.Select((variable, j) => variable.Upper - X[j])];
        double worth = variables.Select((variable, j) => X[j] * (Math.Abs(variable.Cost) + (variable.Square * X[j]))).Sum();
        money = worth > 0 ? worth / variables.Length : 1;
        z = [.. variables.Select((variable, j) => (10 * money / X[j]) + Math.Max(0, variable.Cost))];
        w = [.. variables.Select((variable, j) => ((10 * money) + (Math.Max(0, -variable.Cost) * X[j])) / s[j])];
        Products = variables.Length + s.Count(double.IsFinite);
        rowSize = [.. Enumerable.Range(0, targets.Length).Select(SizeOf)];
        floor = Array.ConvertAll(rowSize, size => DualProximity * size * size / money);
        Y = new double[targets.Length];
        residual = new double[targets.Length];
        dy = new double[targets.Length];
        reduced = new double[X.Length];
        d = new double[X.Length];
        h = new double[X.Length];
        dx = new double[X.Length];
        dz = new double[X.Length];
        dw = new double[X.Length];
    }

    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>The number of terms in the complementarity.</summary>
    public int Products { get; }

    /// <summary>The largest share of a row's size by which the point missed it, as of the last <see cref="Measure"/>.</summary>
    public double Infeasibility { get; private set; }

    [MethodImpl(Hot)]
    public BarrierProgress Measure()
    {
        double lagrangian = constant;
        Infeasibility = 0;
        for (int row = 0; row < targets.Length; row++)
        {
            residual[row] = targets[row] - rows.Dot(row, X);
            lagrangian += targets[row] * Y[row];
            Infeasibility = Math.Max(Infeasibility, Math.Abs(residual[row]) / rowSize[row]);
        }

        var start = new BarrierProgress(constant, lagrangian, 0, Math.Abs(constant));
        return Slices.Map(X.Length, workers, MeasureColumns).Aggregate(start, (sum, slice) => sum + slice);
    }

    public void Factor() => system.Factor(d, floor, workers);

    /// <summary>Finds the affine direction, and returns the complementarity that the longest step along it would leave.</summary>
    public double Predict()
    {
        Array.Clear(dz);
        Array.Clear(dw);
        system.Solve(d, reduced, residual, dx, dy, workers);
        StepLengths lengths = Complete();
        double[] gaps = Slices.Map(X.Length, workers, [MethodImpl(Hot)] (from, to) =>
        {
            double gap = 0;
            for (int j = from; j < to; j++)
            {
                gap += (X[j] + (lengths.Primal * dx[j])) * (z[j] + (lengths.Dual * dz[j]));
                gap += w[j] > 0 ? (s[j] - (lengths.Primal * dx[j])) * (w[j] + (lengths.Dual * dw[j])) : 0;
            }

            return gap;
        });
        return gaps.Sum();
    }

    /// <summary>Finds the direction to the centre for the barrier parameter mu, and the longest steps along it.</summary>
    public StepLengths Correct(double mu, double secondOrder)
    {
        Slices.For(X.Length, workers, [MethodImpl(Hot)] (from, to) =>
        {
            for (int j = from; j < to; j++)
            {
                dz[j] = (mu - (secondOrder * dx[j] * dz[j])) / X[j];
                dw[j] = (mu + (secondOrder * dx[j] * dw[j])) / s[j];
                h[j] = reduced[j] - dz[j] + dw[j];
            }
        });
        system.Solve(d, h, residual, dx, dy, workers);
        return Complete();
    }

    public void Move(StepLengths lengths)
    {
        Slices.For(X.Length, workers, [MethodImpl(Hot)] (from, to) =>
        {
            for (int j = from; j < to; j++)
            {
                X[j] += lengths.Primal * dx[j];
                s[j] -= lengths.Primal * dx[j];
                z[j] += lengths.Dual * dz[j];
                w[j] += lengths.Dual * dw[j];
            }
        });
        for (int row = 0; row < Y.Length; row++)
        {
            Y[row] += lengths.Dual * dy[row];
        }
    }

    private double SizeOf(int row)
    {
        double size = Math.Abs(targets[row]);
        for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
        {
            size = Math.Max(size, Math.Abs(rows.Value[entry]) * X[rows.Index[entry]]);
        }

        return size > 0 ? size : 1;
    }

    [MethodImpl(Hot)]
    private BarrierProgress MeasureColumns(int from, int to)
    {
        double objective = 0;
        double bound = 0;
        double gap = 0;
        double turnover = 0;
        for (int j = from; j < to; j++)
        {
            (double cost, double upper, double size, double square) = variables[j];
            double x = X[j];
            double slope = cost - columns.Dot(j, Y);
            double term = x * (cost + (square * x));
            objective += term;
            turnover += Math.Abs(term);
            gap += (x * z[j]) + (w[j] > 0 ? s[j] * w[j] : 0);
            reduced[j] = slope + (2 * square * x);
            d[j] = 1 / ((2 * square) + (z[j] / x) + (w[j] / s[j]) + (Proximity * money / (size * size)));
            if (slope < 0)
            {
                double best = square > 0 ? Math.Min(upper, -slope / (2 * square)) : upper;
                best = -slope <= DualTolerance * (Math.Abs(cost) + (money / size)) ? Math.Min(best, 10 * (x + size)) : best;
                bound += double.IsFinite(best) ? best * (slope + (square * best)) : double.NegativeInfinity;
            }
        }

        return new BarrierProgress(objective, bound, gap, turnover);
    }

    /// <summary>Turns the aims in dz and dw into the dual direction that goes with dx.</summary>
    private StepLengths Complete()
    {
        StepLengths[] falls = Slices.Map(X.Length, workers, [MethodImpl(Hot)] (from, to) =>
        {
            double primal = 1;
            double dual = 1;
            for (int j = from; j < to; j++)
            {
                double ofX = dx[j] / X[j];
                double ofS = -dx[j] / s[j];
                dz[j] -= z[j] * (1 + ofX);
                dw[j] -= w[j] * (1 + ofS);
                primal = double.MaxNative(primal, double.MaxNative(-ofX, -ofS));
                dual = double.MaxNative(dual, double.MaxNative(-dz[j] / z[j], w[j] > 0 ? -dw[j] / w[j] : 0));
            }

            return new StepLengths(primal, dual);
        });
        return new StepLengths(1 / falls.Max(fall => fall.Primal), 1 / falls.Max(fall => fall.Dual));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Pack = System.Numerics.Vector<double>;

namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>How far an iterate is from optimal, in money.</summary>
/// <param name="Gap">The complementarity, x.z + s.w.</param>
/// <param name="DualError">What the dual residual could be worth.</param>
/// <param name="Objective">The objective of the standard form.</param>
/// <param name="Turnover">The sum of the magnitudes of the objective's terms.</param>
internal readonly record struct Progress(double Gap, double DualError, double Objective, double Turnover)
{
    public double Error => Gap + DualError;
}

internal readonly record struct StepLengths(double Primal, double Dual);

/// <summary>
/// The point of Mehrotra's predictor-corrector method, and its steps. The primal x has the slack s to its width, with
/// the duals z and w. With D = 1 / (Curvature + z / x + w / s), a Newton step for the pull h is dx = D (A^T dy - h),
/// where A D A^T dy = Target - A (x - D h).
/// </summary>
internal sealed unsafe class Iterate(StandardForm form, Scales scales, NormalEquations equations)
{
    /// <summary>Every column gets a width, if only this many times its size, so that the loops have no special cases.</summary>
    private const double Horizon = 1e40;

    /// <summary>
    /// Starting with too large a barrier costs an iteration; starting with too small a one costs many short steps.
    /// </summary>
    private const double StartingBarrier = 10;

    private nint packs;
    private Pack* x;
    private Pack* s;
    private Pack* z;
    private Pack* w;
    private Pack* reducedCost;
    private Pack* d;
    private Pack* dx;
    private Pack* dz;
    private Pack* dw;

    /// <summary>
    /// The barrier alone would push a column that costs nothing towards half of a far bound. A cost of this times the
    /// barrier parameter holds it near its size, and vanishes with the barrier.
    /// </summary>
    private Pack* damping;

    /// <summary>D h, and then x - D h.</summary>
    private Pack* pull;
    private Pack* pulled;
    private double* dy;

    public double* X => (double*)x;

    public double* S => (double*)s;

    public double* Y { get; private set; }

    /// <summary>As of the last <see cref="Measure"/>.</summary>
    public double* ReducedCost => (double*)reducedCost;

    /// <summary>The primal direction of the last <see cref="Predict"/> or <see cref="Correct"/>.</summary>
    public double* Direction => (double*)dx;

    /// <summary>Starts each column within its size, with duals that take up its cost and are otherwise centred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Arena arena)
    {
        Allocate(arena);
        Pack* size = (Pack*)scales.Size;
        Pack* cost = (Pack*)form.Cost;
        Pack* curvature = (Pack*)form.Curvature;
        Pack worth = Pack.Zero;
        for (nint j = 0; j < packs; j++)
        {
            Pack width = Vector.MinNative(((Pack*)form.Width)[j], Horizon * size[j]);
            x[j] = Vector.MinNative(size[j], width) * 0.5;
            s[j] = width - x[j];
            damping[j] = Vector.MaxNative(Pack.Zero, (Pack.One / size[j]) - (new Pack(2) / width));
            worth += x[j] * Vector.Abs(cost[j] + (curvature[j] * x[j]));
        }

        var mu = new Pack(StartingBarrier * Math.Max(Vector.Sum(worth) / form.Columns, 0.01 * scales.Money));
        for (nint j = 0; j < packs; j++)
        {
            Pack slope = cost[j] + (curvature[j] * x[j]);
            z[j] = (mu / x[j]) + Vector.MaxNative(slope, Pack.Zero);
            w[j] = (mu + (Vector.MaxNative(-slope, Pack.Zero) * x[j])) / s[j];
        }
    }

    /// <summary>
    /// Also sets the pull of the predictor, and D, with a proximal term that keeps it within working precision.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Progress Measure(double proximity)
    {
        form.Matrix.MultiplyTransposed(Y, ReducedCost);
        Pack* cost = (Pack*)form.Cost;
        Pack* curvature = (Pack*)form.Curvature;
        Pack* size = (Pack*)scales.Size;
        Pack gap = Pack.Zero;
        Pack error = Pack.Zero;
        Pack objective = Pack.Zero;
        Pack turnover = Pack.Zero;
        double rho = proximity * scales.Money;
        for (nint j = 0; j < packs; j++)
        {
            Pack xj = x[j];
            Pack sj = s[j];
            Pack bend = curvature[j] * xj;
            Pack reduced = cost[j] + bend - reducedCost[j];
            Pack noise = 1e-14 * (Vector.Abs(cost[j]) + Vector.Abs(reducedCost[j]));
            Pack term = xj * (cost[j] + (0.5 * bend));
            Pack area = size[j] * size[j];
            Pack dj = area * xj * sj / ((area * (((bend + z[j]) * sj) + (w[j] * xj))) + (rho * xj * sj));
            gap += (xj * z[j]) + (sj * w[j]);
            error += Vector.MaxNative(Vector.Abs(reduced - z[j] + w[j]) - noise, Pack.Zero) * xj;
            error += Vector.MaxNative(-(reduced + w[j]) - noise, Pack.Zero) * size[j];
            objective += term;
            turnover += Vector.Abs(term);
            reducedCost[j] = reduced;
            d[j] = dj;
            pull[j] = dj * reduced;
            pulled[j] = xj - (dj * reduced);
        }

        return new Progress(Vector.Sum(gap), Vector.Sum(error), Vector.Sum(objective), Vector.Sum(turnover));
    }

    public void Factor(double smallestPivot) => equations.Factor((double*)d, smallestPivot);

    /// <summary>Finds the affine direction, and returns the share of the gap that a step along it would leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Predict(double gap)
    {
        SolveNewton();
        Pack fall = Pack.Zero;
        Pack rise = Pack.Zero;
        Pack linear = Pack.Zero;
        Pack cross = Pack.Zero;
        for (nint j = 0; j < packs; j++)
        {
            Pack step = (d[j] * dx[j]) - pull[j];
            Pack share = step / (x[j] * s[j]);
            Pack ofX = share * s[j];
            Pack ofS = -(share * x[j]);

            Pack lower = -(z[j] * (Pack.One + ofX));
            Pack upper = -(w[j] * (Pack.One + ofS));
            fall = Vector.MinNative(fall, Vector.MinNative(ofX, ofS));
            rise = Vector.MaxNative(rise, Vector.MaxNative(ofX, ofS));
            linear += step * (z[j] - w[j]);
            cross += step * (lower - upper);
            dx[j] = step;

            // The corrector wants the product of the primal and dual steps, over the primal variable.
            dz[j] = lower * ofX;
            dw[j] = upper * ofS;
        }

        double primal = 1 / Math.Max(1, Largest(-fall));
        double dual = 1 / (1 + Largest(rise));
        double first = Vector.Sum(linear);
        double left = gap + (primal * first) - (dual * (gap + first)) + (primal * dual * Vector.Sum(cross));
        return Math.Clamp(left / gap, 0, 1);
    }

    /// <summary>Finds the direction to the centre for the barrier parameter mu, and the longest steps along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepLengths Correct(double mu)
    {
        var centre = new Pack(mu);
        for (nint j = 0; j < packs; j++)
        {
            Pack share = centre / (x[j] * s[j]);
            Pack lower = (share * s[j]) - dz[j];
            Pack upper = (share * x[j]) - dw[j];
            Pack h = d[j] * (reducedCost[j] + (centre * damping[j]) - lower + upper);
            dz[j] = lower;
            dw[j] = upper;
            pull[j] = h;
            pulled[j] = x[j] - h;
        }

        SolveNewton();
        Pack primal = Pack.Zero;
        Pack dual = Pack.Zero;
        for (nint j = 0; j < packs; j++)
        {
            Pack step = (d[j] * dx[j]) - pull[j];
            Pack share = step / (x[j] * s[j]);
            Pack ofX = share * s[j];
            Pack ofS = -(share * x[j]);
            Pack lower = dz[j] - (z[j] * (Pack.One + ofX));
            Pack upper = dw[j] - (w[j] * (Pack.One + ofS));
            primal = Vector.MinNative(primal, Vector.MinNative(ofX, ofS));
            dual = Vector.MinNative(dual, Vector.MinNative(lower * w[j], upper * z[j]) / (z[j] * w[j]));
            dx[j] = step;
            dz[j] = lower;
            dw[j] = upper;
        }

        return new StepLengths(1 / Largest(-primal), 1 / Largest(-dual));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(StepLengths lengths)
    {
        var primal = new Pack(lengths.Primal);
        var dual = new Pack(lengths.Dual);
        for (nint j = 0; j < packs; j++)
        {
            Pack step = primal * dx[j];
            x[j] += step;
            s[j] -= step;
            z[j] += dual * dz[j];
            w[j] += dual * dw[j];
        }

        for (int row = 0; row < form.Rows; row++)
        {
            Y[row] += lengths.Dual * dy[row];
        }
    }

    private static double Largest(Pack pack)
    {
        double largest = 0;
        for (int lane = 0; lane < Pack.Count; lane++)
        {
            largest = Math.Max(largest, pack[lane]);
        }

        return largest;
    }

    /// <summary>Sets dy, and leaves A^T dy in dx.</summary>
    private void SolveNewton()
    {
        form.Matrix.Residual(form.Target, (double*)pulled, dy);
        equations.Solve(dy);
        form.Matrix.MultiplyTransposed(dy, Direction);
    }

    private void Allocate(Arena arena)
    {
        int columns = form.Columns;
        packs = columns / Pack.Count;
        x = (Pack*)arena.Doubles(columns);
        s = (Pack*)arena.Doubles(columns);
        z = (Pack*)arena.Doubles(columns);
        w = (Pack*)arena.Doubles(columns);
        reducedCost = (Pack*)arena.Doubles(columns);
        d = (Pack*)arena.Doubles(columns);
        dx = (Pack*)arena.Doubles(columns);
        dz = (Pack*)arena.Doubles(columns);
        dw = (Pack*)arena.Doubles(columns);
        damping = (Pack*)arena.Doubles(columns);
        pull = (Pack*)arena.Doubles(columns);
        pulled = dx;
        Y = arena.Zeros(form.Rows);
        dy = arena.Doubles(form.Rows);
    }
}

namespace Stockroute.Sddp.Interior;

/// <summary>Runs the iteration, and decides when it has arrived and when it never will.</summary>
internal sealed unsafe class InteriorMethod(StandardForm form, Scales scales, NormalEquations equations, Purification purification)
{
    private const double Aim = 1e-8;
    private const double Promise = 1e-7;
    private const int MostIterations = 100;
    private const int Patience = 12;
    private const int Purifications = 4;
    private const double Frac = 0.99;
    private const double Pw = 3;

    private readonly Iterate iterate = new(form, scales, equations);

    public int Iterations { get; private set; }

    public double* Duals => iterate.Y;

    /// <summary>Leaves the solution in the purification's point. Returns <see cref="Route.Simplex"/> if there is none.</summary>
    public Route Run(Arena arena, CancellationToken cancellation)
    {
        iterate.Start(arena);
        double infeasibility = 1;
        double bestInfeasibility = 1;
        double bestError = double.PositiveInfinity;
        double lastError = double.PositiveInfinity;
        int lastGain = 0;
        int attempts = 0;
        for (Iterations = 1; Iterations <= MostIterations && Iterations - lastGain <= Patience; Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            Progress progress = iterate.Measure();
            double error = progress.Gap + progress.DualError;
            if (!(error < 1e20 * bestError))
            {
                break;
            }

            double left = iterate.Predict(progress.Gap);
            double stake = StakeOf(progress);
            double aim = Aim * Math.Min(stake, form.Columns * scales.Money);
            bool isSlow = error > 0.5 * lastError;
            if (infeasibility < 1e-6 && error <= (isSlow ? 0.5 * Promise * stake : aim))
            {
                double allowance = (Promise * stake) - error;
                purification.AimAtLimit(iterate);
                if (purification.Project() && purification.Excess(iterate) <= allowance)
                {
                    return Route.Purified;
                }

                if (++attempts >= Purifications && KeepsInteriorPoint(allowance))
                {
                    return Route.Interior;
                }
            }

            if (error < 0.5 * bestError || (infeasibility < 0.5 * bestInfeasibility && bestInfeasibility > 1e-12))
            {
                lastGain = Iterations;
                bestError = Math.Min(bestError, error);
                bestInfeasibility = infeasibility;
            }

            lastError = error;
            infeasibility *= 1 - Step(progress.Gap, left);
        }

        return Route.Simplex;
    }

    /// <summary>The amount to which errors are relative: the objective, unless its terms cancel or vanish.</summary>
    private double StakeOf(Progress progress)
    {
        double floor = (1e-4 * Math.Min(progress.Turnover, form.Columns * scales.Money)) + (1e-8 * scales.Money);
        return Math.Max(Math.Abs(progress.Objective + form.Offset), floor);
    }

    /// <summary>Returns the length of the primal step.</summary>
    private double Step(double gap, double left)
    {
        double centring = Math.Max(Math.Pow(left, Pw), 1e-6);
        StepLengths longest = iterate.Correct(centring * gap / (2 * form.Columns));
        double share = Math.Clamp(1 - left, Frac, 0.9999);
        var lengths = new StepLengths(Math.Min(1, share * longest.Primal), Math.Min(1, share * longest.Dual));
        iterate.Move(lengths);
        return lengths.Primal;
    }

    private bool KeepsInteriorPoint(double allowance)
    {
        for (int j = 0; j < form.Columns; j++)
        {
            purification.Point[j] = Math.Min(iterate.X[j], form.Width[j]);
        }

        return purification.Project() && purification.Excess(iterate) <= allowance;
    }
}

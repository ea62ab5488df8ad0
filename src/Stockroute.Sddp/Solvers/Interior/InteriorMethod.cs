namespace Stockroute.Sddp.Solvers.Interior;

/// <summary>Runs the iteration, and decides when it has arrived and when it never will.</summary>
internal sealed unsafe class InteriorMethod(
    StandardForm form,
    Scales scales,
    NormalEquations equations,
    Purification purification
)
{
    /// <summary>The relative error at which an iteration that is going well stops.</summary>
    private const double Aim = 1e-8;

    /// <summary>The relative error that no answer exceeds.</summary>
    private const double Promise = 1e-7;
    private const int MostIterations = 100;

    /// <summary>After this many iterations without halving an error, the promise will do in place of the aim.</summary>
    private const int Slow = 3;
    private const int Stalled = 12;

    /// <summary>Attempts to finish: from this one on, the interior point will do if it cannot be purified.</summary>
    private const int Purifications = 4;
    private const int MostAttempts = 6;

    /// <summary>A step this short comes from a factorisation that rounding has spoilt, and is not taken.</summary>
    private const double Collapsed = 1e-5;

    /// <summary>Each is safer than the one before, and converges more slowly.</summary>
    private static readonly Regularisation[] Regularisations =
    [
        new(Proximity: 1e-8, SmallestPivot: 1e-14),
        new(Proximity: 1e-6, SmallestPivot: 1e-12),
        new(Proximity: 1e-5, SmallestPivot: 1e-10),
    ];

    private readonly Iterate iterate = new(form, scales, equations);
    private int caution;
    private int attempts;
    private int lastGain;
    private double bestError;
    private double bestInfeasibility;

    /// <summary>The share of the first primal residual that is left.</summary>
    private double infeasibility;

    public int Iterations { get; private set; }

    public bool SeemsFeasible => infeasibility < 1e-6;

    public double* Duals => iterate.Y;

    /// <summary>
    /// Leaves the solution in the purification's point. Returns <see cref="SolvedBy.Simplex"/> if there is none.
    /// </summary>
    public SolvedBy Run(Arena arena, CancellationToken cancellation)
    {
        Start(arena);
        double firstError = 0;
        while (Iterations < MostIterations && Iterations - lastGain < Stalled && attempts < MostAttempts)
        {
            cancellation.ThrowIfCancellationRequested();
            Iterations++;
            Regularisation regularisation = Regularisations[caution];
            Progress progress = iterate.Measure(regularisation.Proximity);
            firstError = Iterations == 1 ? progress.Error : firstError;
            if (IsLost(progress.Error / firstError))
            {
                break;
            }

            NoteGain(progress.Error);
            iterate.Factor(regularisation.SmallestPivot);
            double left = iterate.Predict(progress.Gap);
            if (IsClose(progress))
            {
                if (Finish(progress) is SolvedBy solvedBy)
                {
                    return solvedBy;
                }

                // The projection has overwritten the factors.
                iterate.Factor(regularisation.SmallestPivot);
            }

            Step(progress.Gap, left);
        }

        return SolvedBy.Simplex;
    }

    private void Start(Arena arena)
    {
        iterate.Start(arena);
        Iterations = 0;
        caution = 0;
        attempts = 0;
        lastGain = 0;
        infeasibility = 1;
        bestInfeasibility = 1;
        bestError = double.PositiveInfinity;
    }

    /// <summary>Where there is no solution, the error explodes, or else it vanishes while the rows stay unmet.</summary>
    private bool IsLost(double growth) => !(growth < 1e6) || (!SeemsFeasible && growth < 1e-9 * infeasibility);

    private void NoteGain(double error)
    {
        if (error < 0.5 * bestError || (infeasibility < 0.5 * bestInfeasibility && bestInfeasibility > 1e-12))
        {
            lastGain = Iterations;
            bestError = Math.Min(bestError, error);
            bestInfeasibility = infeasibility;
        }
    }

    /// <summary>
    /// A penalty that has to be paid swells the objective, but the aim is still to get the ordinary decisions right.
    /// </summary>
    private bool IsClose(Progress progress)
    {
        double stake = StakeOf(progress);
        bool isStruggling = Iterations - lastGain >= Slow || caution == Regularisations.Length - 1;
        double tolerance = isStruggling ? Promise * stake : Aim * Math.Min(stake, form.Columns * scales.Money);
        return SeemsFeasible && progress.Error <= tolerance;
    }

    /// <summary>The amount to which errors are relative: the objective, unless its terms cancel or vanish.</summary>
    private double StakeOf(Progress progress)
    {
        double floor = (1e-4 * Math.Min(progress.Turnover, form.Columns * scales.Money)) + (1e-8 * scales.Money);
        return Math.Max(Math.Abs(progress.Objective + form.Offset), floor);
    }

    private SolvedBy? Finish(Progress progress)
    {
        purification.AimAtLimit(iterate);
        if (ProjectsToOptimum(progress))
        {
            return SolvedBy.Purified;
        }

        // Another iteration usually settles the columns that were in doubt.
        if (++attempts < Purifications)
        {
            return null;
        }

        purification.StayAt(iterate);
        return ProjectsToOptimum(progress) ? SolvedBy.Interior : null;
    }

    private bool ProjectsToOptimum(Progress progress)
    {
        if (!purification.Project(iterate.ReducedCost))
        {
            return false;
        }

        PointQuality point = purification.QualityAgainst(iterate);
        return point.Excess + progress.Error <= Promise * StakeOf(progress with { Objective = point.Objective });
    }

    private void Step(double gap, double left)
    {
        double centring = Math.Max(left * left, 1e-6);
        StepLengths longest = iterate.Correct(centring * gap / (2 * form.Columns));
        if (!(Math.Max(longest.Primal, longest.Dual) > Collapsed) && caution < Regularisations.Length - 1)
        {
            caution++;
            return;
        }

        double share = Math.Clamp(1 - left, 0.999, 0.9999);
        var lengths = new StepLengths(Math.Min(1, share * longest.Primal), Math.Min(1, share * longest.Dual));
        iterate.Move(lengths);
        infeasibility *= 1 - lengths.Primal;
    }

    private readonly record struct Regularisation(double Proximity, double SmallestPivot);
}

using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>
/// Solves a large program by a primal-dual interior-point method, without crossover. Where the optimum is not unique it gives the
/// centre of the optimal face, which makes steadier values and duals than a vertex does.
/// </summary>
internal static class BarrierSolver
{
    private const int MostIterations = 200;

    /// <summary>Iterations that may pass without a tenth off the error.</summary>
    private const int MostStalledIterations = 15;

    /// <summary>The relative error that will do when no more progress is made.</summary>
    private const double Acceptable = 1e-3;

    /// <summary>
    /// Null if the program seems to be infeasible or unbounded, or an iteration would take more multiplications than given.
    /// </summary>
    public static SparseSolution? Solve(SparseProgram program, double tolerance, double mostMultiplications, Workers workers)
    {
        var forcing = new ForcingRows(program);
        if (forcing.Reduce() is not SparseProgram reduced)
        {
            return null;
        }

        SparseSolution? solution = SolveReduced(reduced, tolerance, mostMultiplications, workers);
        return solution is null ? null : forcing.Restore(solution);
    }

    private static SparseSolution? SolveReduced(
        SparseProgram program,
        double tolerance,
        double mostMultiplications,
        Workers workers
    )
    {
        if (program.Variables.Count == 0)
        {
            return new SparseSolution([], [], program.Constant, Work: 0);
        }

        SparseMatrix rows = program.ByRows();
        SparseMatrix columns = rows.Transpose(program.Variables.Count);
        return NewtonSystem.Of(rows, columns, mostMultiplications, workers.Cancellation) is NewtonSystem system
            ? Iterate(new BarrierIterate(program, rows, columns, system, workers), tolerance, system.IterationWork)
            : null;
    }

    private static SparseSolution? Iterate(BarrierIterate iterate, double tolerance, double iterationWork)
    {
        double[] values = new double[iterate.X.Length];
        double[] duals = new double[iterate.Y.Length];
        double bound = double.NegativeInfinity;
        double leastError = double.PositiveInfinity;
        double lastResidual = double.PositiveInfinity;
        double firstTurnover = 0;
        int iteration = 0;
        for (int lastGain = 0; iteration < MostIterations && iteration - lastGain < MostStalledIterations; iteration++)
        {
            BarrierProgress progress = iterate.Measure();
            if (!double.IsFinite(progress.Gap + progress.Objective))
            {
                break;
            }

            firstTurnover = iteration == 0 ? progress.Turnover + progress.Gap : firstTurnover;
            double stake = Math.Max(Math.Abs(progress.Objective), (1e-3 * progress.Turnover) + (1e-9 * firstTurnover));
            double distance = Math.Max(progress.Gap, Math.Abs(progress.Objective - progress.Bound));
            double error = Math.Max(distance / stake, 0.01 * iterate.Infeasibility);
            double residual = progress.Gap + (firstTurnover * iterate.Infeasibility);
            if (error < 0.9 * leastError || (residual < 0.9 * lastResidual && leastError > Acceptable))
            {
                lastGain = iteration;
                lastResidual = residual;
            }

            if (error < leastError)
            {
                leastError = error;
                bound = progress.Bound;
                iterate.X.CopyTo(values, 0);
                iterate.Y.CopyTo(duals, 0);
            }

            if (error <= tolerance)
            {
                break;
            }

            Step(iterate, progress.Gap);
        }

        return leastError <= Acceptable ? new SparseSolution(values, duals, bound, iteration * iterationWork) : null;
    }

    private static void Step(BarrierIterate iterate, double gap)
    {
        iterate.Factor();
        double left = Math.Clamp(iterate.Predict() / gap, 0, 1);
        StepLengths longest = iterate.Correct(Math.Max(left * left * left, 1e-4) * gap / iterate.Products, secondOrder: 1);
        if (Math.Min(longest.Primal, longest.Dual) < 0.02)
        {
            // The second-order term misleads far from the central path.
            longest = iterate.Correct(0.5 * gap / iterate.Products, secondOrder: 0);
        }

        double share = Math.Clamp(1 - left, 0.9, 0.9995);
        iterate.Move(new StepLengths(share * longest.Primal, share * longest.Dual));
    }
}

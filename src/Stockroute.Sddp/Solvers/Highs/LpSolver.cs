using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Stockroute.Sddp.Solvers.Highs;

internal enum LpStatus
{
    Optimal,
    Infeasible,
    Unbounded,
}

/// <summary>A solve failed by every means that we have.</summary>
internal sealed class NumericalException(string message) : Exception(message);

/// <summary>
/// One HiGHS instance, lent to one thread at a time. Loading a program wipes all that the instance remembers, so
/// results never depend on which instance was lent. Instances are reused and never destroyed, since destroying one
/// resets HiGHS's scheduler under any solve that is running.
/// </summary>
internal sealed unsafe class LpSolver : IDisposable
{
    private const int LargeProgram = 20_000;

    /// <summary>
    /// The first is the fast path, for a program that is already scaled; the others are tried in turn if it fails.
    /// </summary>
    private static readonly Strategy[] Strategies =
    [
        new("simplex", Primal: false, Presolve: false, Scale: false, Tolerance: 1e-9),
        new("simplex", Primal: false, Presolve: false, Scale: true, Tolerance: 1e-8),
        new("simplex", Primal: true, Presolve: true, Scale: true, Tolerance: 1e-7),
        new("ipm", Primal: false, Presolve: true, Scale: true, Tolerance: 1e-7),
    ];

    private static readonly ConcurrentStack<LpSolver> Idle = new();

    private readonly nint highs = HighsApi.Create();
    private readonly int* stop = (int*)NativeMemory.AllocZeroed(sizeof(int));
    private CancellationToken cancellation;
    private CancellationTokenRegistration registration;
    private LinearProgram program = new();
    private double[] values = [];
    private double[] reducedCosts = [];
    private double[] rowDuals = [];

    private LpSolver()
    {
        Check(HighsApi.SetFlag(highs, "output_flag", 0));
        Check(HighsApi.SetOption(highs, "threads", 1));
        Check(HighsApi.SetOption(highs, "small_matrix_value", 1e-12));
        // Devex weights are free to set up, which beats steepest edge on solves of a few pivots.
        Check(HighsApi.SetOption(highs, "simplex_dual_edge_weight_strategy", 1));
        Check(HighsApi.SetOption(highs, "ipm_iteration_limit", 500));
        Check(HighsApi.SetCallback(highs, &Interrupt, stop));
        Check(HighsApi.StartCallback(highs, HighsApi.SimplexInterruptCallback));
        Check(HighsApi.StartCallback(highs, HighsApi.MipInterruptCallback));
        Use(Strategies[0]);
    }

    public double Objective { get; private set; }

    public ReadOnlySpan<double> Values => values.AsSpan(0, program.Columns);

    public ReadOnlySpan<double> ReducedCosts => reducedCosts.AsSpan(0, program.Columns);

    /// <summary>Positive where a row rests on its lower limit, negative on its upper.</summary>
    public ReadOnlySpan<double> RowDuals => rowDuals.AsSpan(0, program.Rows);

    public static LpSolver Borrow(CancellationToken cancellation)
    {
        LpSolver solver = Idle.TryPop(out LpSolver? idle) ? idle : new LpSolver();
        *solver.stop = 0;
        solver.cancellation = cancellation;
        solver.registration = cancellation.UnsafeRegister(static state => *((LpSolver)state!).stop = 1, solver);
        return solver;
    }

    public void Dispose()
    {
        registration.Dispose();
        if (program.Columns > LargeProgram)
        {
            Check(HighsApi.ClearModel(highs));
            program = new LinearProgram();
        }

        Idle.Push(this);
    }

    /// <summary>The caller keeps the program, and tells of any change to it through the Update methods.</summary>
    public void Load(LinearProgram lp)
    {
        // On such a cost HiGHS circles inside one iteration, where neither its limit nor an interrupt reaches it.
        Check(lp.Cost.Exists(double.IsNaN) ? HighsApi.Error : 0);
        program = lp;
        int status = HighsApi.PassLp(
            highs,
            lp.Columns,
            lp.Rows,
            lp.EntryColumn.Count,
            HighsApi.RowWise,
            HighsApi.Minimize,
            0,
            AsSpan(lp.Cost),
            AsSpan(lp.Lower),
            AsSpan(lp.Upper),
            AsSpan(lp.RowLower),
            AsSpan(lp.RowUpper),
            AsSpan(lp.RowStart),
            AsSpan(lp.EntryColumn),
            AsSpan(lp.EntryValue)
        );
        Check(status);
    }

    public void UpdateCosts(int[] columns)
    {
        if (columns.Length > 0)
        {
            Check(HighsApi.ChangeCosts(highs, columns.Length, columns, Gather(program.Cost, columns)));
        }
    }

    public void UpdateBounds(int[] columns)
    {
        if (columns.Length > 0)
        {
            double[] lower = Gather(program.Lower, columns);
            double[] upper = Gather(program.Upper, columns);
            Check(HighsApi.ChangeColumnBounds(highs, columns.Length, columns, lower, upper));
        }
    }

    public void UpdateRowLimits(int[] rows)
    {
        if (rows.Length > 0)
        {
            double[] lower = Gather(program.RowLower, rows);
            double[] upper = Gather(program.RowUpper, rows);
            Check(HighsApi.ChangeRowBounds(highs, rows.Length, rows, lower, upper));
        }
    }

    public void UpdateEntry(int row, int entry) =>
        Check(HighsApi.ChangeCoefficient(highs, row, program.EntryColumn[entry], program.EntryValue[entry]));

    public void UpdateNewRows(int first)
    {
        int firstEntry = program.RowStart[first];
        int[] starts = new int[program.Rows - first];
        for (int i = 0; i < starts.Length; i++)
        {
            starts[i] = program.RowStart[first + i] - firstEntry;
        }

        int status = HighsApi.AddRows(
            highs,
            starts.Length,
            AsSpan(program.RowLower)[first..],
            AsSpan(program.RowUpper)[first..],
            program.EntryColumn.Count - firstEntry,
            starts,
            AsSpan(program.EntryColumn)[firstEntry..],
            AsSpan(program.EntryValue)[firstEntry..]
        );
        Check(status);
    }

    /// <summary>HiGHS repairs a basis that is singular or has the wrong count; one that it refuses means a cold start.</summary>
    public void StartFrom(BasisStatus[] columns, BasisStatus[] rows)
    {
        if (HighsApi.SetBasis(highs, columns, rows) == HighsApi.Error)
        {
            Check(HighsApi.ClearSolver(highs));
        }
    }

    public void ReadBasis(Span<BasisStatus> columns, Span<BasisStatus> rows) => Check(HighsApi.GetBasis(highs, columns, rows));

    /// <summary>Solves from the last basis. Only an answer that the caller allows for is believed at the first try.</summary>
    public LpStatus Solve(bool mayBeInfeasible = false, bool mayBeUnbounded = false)
    {
        int status = program.Columns > 0 ? Run() : StatusWithoutColumns();
        for (int next = 1; next < Strategies.Length && !IsBelieved(status, mayBeInfeasible, mayBeUnbounded); next++)
        {
            status = Retry(Strategies[next]);
        }

        if (!IsBelieved(status, mayBeInfeasible, mayBeUnbounded))
        {
            throw new NumericalException(
                $"A linear program of {program.Rows} rows and {program.Columns} columns could not be solved by any method. "
                    + "Its numbers may span too many orders of magnitude."
            );
        }

        if (status != HighsApi.ModelOptimal)
        {
            return status == HighsApi.ModelUnbounded || !mayBeInfeasible ? LpStatus.Unbounded : LpStatus.Infeasible;
        }

        ReadSolution();
        return LpStatus.Optimal;
    }

    /// <summary>
    /// Branches on the program's integers, to a relative gap or a number of nodes. If that is cancelled, what it has found
    /// counts. The program must be loaded anew before any other solve.
    /// </summary>
    public MipSolution Branch(double gap, int mostNodes)
    {
        int[] integers = [.. program.Integers.Order()];
        try
        {
            Use(new Strategy("choose", Primal: false, Presolve: true, Scale: true, Tolerance: 1e-7));
            Check(HighsApi.ChangeIntegrality(highs, integers.Length, integers, Array.ConvertAll(integers, _ => 1)));
            Check(HighsApi.SetOption(highs, "simplex_iteration_limit", int.MaxValue));
            Check(HighsApi.SetOption(highs, "mip_rel_gap", gap));
            Check(HighsApi.SetOption(highs, "mip_abs_gap", 0.0));
            Check(HighsApi.SetOption(highs, "mip_max_nodes", mostNodes));
            Check(HighsApi.SetOption(highs, "mip_feasibility_tolerance", 1e-8));

            // It takes milliseconds however small the program is.
            Check(HighsApi.SetFlag(highs, "mip_heuristic_run_feasibility_jump", 0));
            if (HighsApi.Run(highs) == HighsApi.Error)
            {
                // That is how it reports a solution which presolve has left outside the tolerance.
                Check(HighsApi.ClearSolver(highs));
                Check(HighsApi.SetOption(highs, "presolve", "off"));
                Check(HighsApi.SetOption(highs, "mip_feasibility_tolerance", 1e-6));
                if (HighsApi.Run(highs) == HighsApi.Error)
                {
                    return new MipSolution(null, [], double.NegativeInfinity, IsInfeasible: false);
                }
            }

            int status = HighsApi.GetModelStatus(highs);
            Check(HighsApi.GetInfo(highs, "primal_solution_status", out int found));
            Check(HighsApi.GetInfo(highs, "mip_dual_bound", out double bound));
            if (found != HighsApi.SolutionFeasible)
            {
                return new MipSolution(
                    null,
                    [],
                    bound,
                    status is HighsApi.ModelInfeasible or HighsApi.ModelUnboundedOrInfeasible
                );
            }

            ReadSolution();
            return new MipSolution(Values.ToArray(), [], bound, IsInfeasible: false);
        }
        finally
        {
            Use(Strategies[0]);
        }
    }

    private static bool IsBelieved(int status, bool mayBeInfeasible, bool mayBeUnbounded) =>
        status switch
        {
            HighsApi.ModelOptimal => true,
            HighsApi.ModelInfeasible => mayBeInfeasible,
            HighsApi.ModelUnbounded => mayBeUnbounded,
            HighsApi.ModelUnboundedOrInfeasible => mayBeInfeasible || mayBeUnbounded,
            _ => false,
        };

    [UnmanagedCallersOnly]
    private static void Interrupt(int kind, nint message, nint output, int* interrupt, int* stop) => *interrupt = *stop;

    private static void Check(int status)
    {
        if (status == HighsApi.Error)
        {
            throw new NumericalException("The solver refused a linear program. Its numbers may be too large.");
        }
    }

    private static double[] Gather(List<double> source, int[] positions)
    {
        double[] gathered = new double[positions.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            gathered[i] = source[positions[i]];
        }

        return gathered;
    }

    /// <summary>HiGHS gives no verdict on a program without columns.</summary>
    private int StatusWithoutColumns()
    {
        bool rowsHold = program.RowLower.TrueForAll(limit => limit <= 0) && program.RowUpper.TrueForAll(limit => limit >= 0);
        return rowsHold ? HighsApi.ModelOptimal : HighsApi.ModelInfeasible;
    }

    private int Retry(Strategy strategy)
    {
        try
        {
            Use(strategy);
            Check(HighsApi.ClearSolver(highs));
            return Run();
        }
        finally
        {
            Use(Strategies[0]);
        }
    }

    private int Run()
    {
        cancellation.ThrowIfCancellationRequested();

        // The simplex method can circle for ever on badly scaled numbers; the limit hands over to the next strategy.
        Check(HighsApi.SetOption(highs, "simplex_iteration_limit", 1000 + (20 * (program.Rows + program.Columns))));
        bool failed = HighsApi.Run(highs) == HighsApi.Error;
        cancellation.ThrowIfCancellationRequested();
        return failed ? HighsApi.Error : HighsApi.GetModelStatus(highs);
    }

    private void ReadSolution()
    {
        if (values.Length < program.Columns || rowDuals.Length < program.Rows)
        {
            values = new double[2 * program.Columns];
            reducedCosts = new double[2 * program.Columns];
            rowDuals = new double[2 * program.Rows];
        }

        if (program.Columns == 0)
        {
            Objective = 0;
            Array.Clear(rowDuals);
            return;
        }

        Objective = HighsApi.GetObjectiveValue(highs);
        Check(HighsApi.GetSolution(highs, values, reducedCosts, default, rowDuals));
    }

    private void Use(Strategy strategy)
    {
        Check(HighsApi.SetOption(highs, "solver", strategy.Solver));
        Check(HighsApi.SetOption(highs, "simplex_strategy", strategy.Primal ? 4 : 1));
        Check(HighsApi.SetOption(highs, "presolve", strategy.Presolve ? "on" : "off"));
        Check(HighsApi.SetOption(highs, "simplex_scale_strategy", strategy.Scale ? 2 : 0));
        Check(HighsApi.SetOption(highs, "primal_feasibility_tolerance", strategy.Tolerance));
        Check(HighsApi.SetOption(highs, "dual_feasibility_tolerance", strategy.Tolerance));
    }

    private sealed record Strategy(string Solver, bool Primal, bool Presolve, bool Scale, double Tolerance);
}

using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// Keeps one node's LP live for a run of solves, each warm from the one before and the first from the node's saved
/// basis. Its answers depend on the model and the order of the calls alone.
/// </summary>
internal sealed class StageSolver : IDisposable
{
    /// <summary>A state that misses the feasible set by less than this is on its edge, but for rounding.</summary>
    private const double RoundingViolation = 1e-7;
    private const int CutsAddedAtOnce = 4;

    private readonly NodeModel model;
    private readonly int stage;
    private readonly CancellationToken cancellation;
    private readonly LpSolver solver;
    private readonly LinearProgram program;
    private readonly StageData data;
    private readonly List<Cut> cutRows;
    private readonly HashSet<Cut> loaded;
    private Changes? changes;
    private bool isLive;
    private double constant;

    public StageSolver(NodeModel model, int stage, CancellationToken cancellation)
    {
        this.model = model;
        this.stage = stage;
        this.cancellation = cancellation;
        program = model.NewProgram();
        data = model.Subproblem.Template.Copy();
        cutRows = [.. model.Working];
        loaded = [.. model.Working];
        solver = LpSolver.Borrow(cancellation);
    }

    /// <summary>The stage's cost by its tangents, plus the cost to go by its cuts.</summary>
    public double Value => solver.Objective + constant;

    public double CostToGo => solver.Values[model.CostToGoColumn];

    public double[] Decision => PenaltyCap.Clean(data, solver.Values[..model.Structure.Columns]);

    public double TrueCost => data.CostOf(Decision);

    public Penalty Penalty => model.Cap.Incurred(model.Subproblem, data, Decision);

    public double[] NextState => Array.ConvertAll(model.Structure.Outgoing, column => solver.Values[column]);

    /// <summary>A tangent to this outcome's value as a function of the incoming state.</summary>
    public Plane Support(double[] state) =>
        Plane.Through(state, Value, Array.ConvertAll(model.Structure.Incoming, column => solver.ReducedCosts[column]));

    /// <summary>Returns null when solved, and otherwise the cut that rules this state out.</summary>
    public FeasibilityCut? Solve(int outcome, double[] values, double[] state)
    {
        model.Subproblem.Realize(values, data);
        constant = model.Write(data, program);
        for (int i = 0; i < state.Length; i++)
        {
            program.Fix(model.Structure.Incoming[i], state[i]);
        }

        Synchronize();
        do
        {
            if (solver.Solve(mayBeInfeasible: true) == LpStatus.Infeasible && ProveOrRelax(outcome) is FeasibilityCut cut)
            {
                return cut;
            }
        } while (AddViolatedCuts());

        return null;
    }

    public void Record(NodeUpdate update)
    {
        for (int i = 0; i < cutRows.Count; i++)
        {
            if (solver.RowDuals[model.FirstCutRow + i] > 0)
            {
                update.Binding.Add(cutRows[i]);
            }
        }

        foreach (Segments square in model.Squares)
        {
            double value = solver.Values[square.Column];
            double multiple = data.Square[square.Column];
            TangentCandidate candidate =
                multiple > 0
                    ? new(value, -solver.RowDuals[square.Row] / (2 * multiple))
                    : new(square.Points[0], square.Points[0]);
            update.Candidates.Add(candidate);
        }
    }

    public WarmStart SaveBasis()
    {
        var columns = new BasisStatus[program.Columns];
        var rows = new BasisStatus[program.Rows];
        solver.ReadBasis(columns, rows);
        SquareBasis[] squares = Array.ConvertAll(model.Squares, square => new SquareBasis(
            solver.Values[square.Column],
            Array.IndexOf(columns, BasisStatus.Basic, square.First, square.Count) >= 0
        ));
        Cut[] binding = [.. cutRows.Where((_, i) => rows[model.FirstCutRow + i] != BasisStatus.Basic)];
        return new WarmStart(columns[..(model.CostToGoColumn + 1)], rows[..model.FirstCutRow], squares, binding);
    }

    public void Dispose() => solver.Dispose();

    private void Synchronize()
    {
        if (!isLive)
        {
            solver.Load(program);
            if (cutRows.Count == model.Working.Length)
            {
                model.LoadBasis(solver);
            }

            isLive = true;
            return;
        }

        changes ??= Changes.Of(model);
        solver.UpdateCosts(changes.Costs);
        solver.UpdateBounds(changes.Bounds);
        solver.UpdateRowLimits(changes.Rows);
        foreach (int entry in changes.Entries)
        {
            solver.UpdateEntry(model.Structure.RowOf(entry), entry);
        }
    }

    /// <summary>
    /// Checks a claim of infeasibility by measuring it. If it is only rounding, the rows give way by that much.
    /// </summary>
    private FeasibilityCut? ProveOrRelax(int outcome)
    {
        using LpSolver elastic = LpSolver.Borrow(cancellation);
        elastic.Load(program.Elastic());
        elastic.Solve();
        if (elastic.Objective > RoundingViolation)
        {
            return Certificates.Infeasibility(elastic, program, model, cutRows, stage, outcome);
        }

        LinearProgram relaxed = program.Copy();
        for (int row = 0; row < program.Rows; row++)
        {
            relaxed.RowLower[row] -= elastic.Values[program.Columns + (2 * row)];
            relaxed.RowUpper[row] += elastic.Values[program.Columns + (2 * row) + 1];
        }

        solver.Load(relaxed);
        solver.Solve();
        isLive = false;
        return null;
    }

    private bool AddViolatedCuts()
    {
        if (model.Pool.Length == cutRows.Count)
        {
            return false;
        }

        double[] state = NextState;
        double costToGo = CostToGo;
        var worst = new PriorityQueue<Cut, double>();
        foreach (Cut cut in model.Pool)
        {
            double allowed = cut is OptimalityCut ? costToGo + (1e-11 * Math.Abs(costToGo)) : 0;
            double violation = cut.Plane.At(state) - allowed;
            if (violation > 1e-9 && !loaded.Contains(cut))
            {
                worst.Enqueue(cut, -violation);
            }
        }

        int first = program.Rows;
        while (program.Rows < first + CutsAddedAtOnce && worst.TryDequeue(out Cut? cut, out _))
        {
            model.AddRow(program, cut);
            cutRows.Add(cut);
            loaded.Add(cut);
        }

        if (program.Rows == first)
        {
            return false;
        }

        if (isLive)
        {
            solver.UpdateNewRows(first);
        }
        else
        {
            Synchronize();
        }

        return true;
    }

    /// <summary>What HiGHS must be told between one solve and the next.</summary>
    private sealed record Changes(int[] Costs, int[] Bounds, int[] Rows, int[] Entries)
    {
        public static Changes Of(NodeModel model)
        {
            IEnumerable<int> Random(DataField field, DataField other) =>
                model.Subproblem.Random.Where(slot => slot.Field == field || slot.Field == other).Select(slot => slot.Index);

            HashSet<int> recosted = [.. Random(DataField.Square, DataField.Square)];
            IEnumerable<int> segments = model
                .Squares.Where(square => recosted.Contains(square.Column))
                .SelectMany(square => Enumerable.Range(square.First, square.Count));
            return new Changes(
                [.. Random(DataField.Cost, DataField.Cost).Concat(segments).Order()],
                [.. Random(DataField.Lower, DataField.Upper).Union(model.Structure.Incoming).Order()],
                [.. Random(DataField.RowLower, DataField.RowUpper).Distinct().Order()],
                [.. Random(DataField.Coefficient, DataField.Coefficient)]
            );
        }
    }
}

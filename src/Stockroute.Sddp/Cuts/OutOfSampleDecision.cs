using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Sddp.Cuts;

/// <summary>
/// One part's decision in a situation that need not be any of its outcomes: the same cuts, under other numbers.
/// </summary>
internal sealed class OutOfSampleDecision(PartPolicy policy, Situation situation, CancellationToken cancellation)
{
    private const int MostRefinements = 12;

    /// <summary>In scaled money, for each square.</summary>
    private const double Tolerance = 1e-7;

    private readonly int stage = situation.Stage;
    private readonly int outcome = situation.Outcome;
    private readonly StageData data = policy.Part.Extract(situation.Stage, situation.Outcome, situation.Data);
    private readonly double[] state = policy.Part.StateOf(situation.Stage, situation.State);

    private MultistageProblem Problem => policy.Part.Problem;

    private NodeModel Trained => policy.Models[stage][Problem.Lattice.Layers[stage].NodeOf[outcome]];

    /// <summary>Writes the part's columns into the whole stage's decision.</summary>
    public bool TryDecide(double[] decision)
    {
        if (situation.Offset is null && data.Matches(Problem.DataOf(stage, outcome)))
        {
            using var solver = new StageSolver(Trained, stage, cancellation);
            if (solver.Solve(outcome, Problem.Stages[stage].Outcomes[outcome], state) is null)
            {
                policy.Part.Place(stage, outcome, solver.Decision, decision);
                return true;
            }
        }

        double[]? own = Solve(slack: 0) ?? (LeastSlack() is double slack ? Solve(slack) : null);
        if (own is not null)
        {
            policy.Part.Place(stage, outcome, own, decision);
        }

        return own is not null;
    }

    /// <summary>The trained tangents were placed for other numbers, so new ones close in on this solution.</summary>
    private double[]? Solve(double slack)
    {
        Dictionary<Cut, Cut> moved = Trained.Pool.ToDictionary(cut => cut, cut => Move(cut, slack));
        IEnumerable<int> squared = Enumerable.Range(0, data.Structure.Columns).Where(column => data.Square[column] > 0);
        Tangents[] squares = [.. squared.Select(column => Tangents.For(data, column))];
        Cut[] working = Array.ConvertAll(Trained.Working, cut => moved[cut]);
        for (int round = 1; ; round++)
        {
            using var solver = new StageSolver(Model(squares, [.. moved.Values], working), stage, cancellation);
            if (solver.Solve(outcome, [], state) is not null)
            {
                return null;
            }

            var update = new NodeUpdate();
            solver.Record(update);
            working = [.. working.Union(update.Binding)];
            int refined = squares.Where((square, i) => square.Refine(update.Candidates[i], Tolerance, round)).Count();
            if (refined == 0 || round == MostRefinements)
            {
                return solver.Decision;
            }
        }
    }

    /// <summary>
    /// How near a decision can come to the states from which every future is feasible; null if there is no decision.
    /// </summary>
    private double? LeastSlack()
    {
        LinearProgram program = Model([], [], []).NewProgram();
        for (int column = 0; column < program.Columns; column++)
        {
            program.Cost[column] = 0;
        }

        foreach ((int i, int column) in data.Structure.Incoming.Index())
        {
            program.Fix(column, state[i]);
        }

        int slack = program.AddColumn(1, 0, double.PositiveInfinity);
        foreach (Cut cut in Trained.Pool.OfType<FeasibilityCut>())
        {
            program.AddEntry(slack, 1);
            Trained.AddRow(program, Move(cut, slack: 0));
        }

        using LpSolver solver = LpSolver.Borrow(cancellation);
        solver.Load(program);
        return solver.Solve(mayBeInfeasible: true) == LpStatus.Optimal ? solver.Objective + 1e-8 : null;
    }

    private NodeModel Model(Tangents[] squares, Cut[] pool, Cut[] working)
    {
        bool isLast = stage + 1 == Problem.Stages.Length;
        return new NodeModel(new Subproblem(data, []), Trained.Cap, squares, pool, working, start: null, isLast);
    }

    private Cut Move(Cut cut, double slack)
    {
        if (situation.Offset is null && slack == 0)
        {
            return cut;
        }

        double intercept = situation.Offset is null
            ? cut.Plane.Intercept
            : cut.Plane.At(policy.Part.StateOf(stage + 1, situation.Offset));
        Plane plane = cut.Plane with { Intercept = intercept - (cut is FeasibilityCut ? slack : 0) };
        return cut is FeasibilityCut ? new FeasibilityCut(plane, [], []) : new OptimalityCut(plane, [], plane);
    }
}

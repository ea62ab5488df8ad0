using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Exact;

/// <summary>Solves the whole scenario tree as one problem. Each step solves its LP and refines the tangents.</summary>
internal sealed class WholeTree : IMethod, IDisposable
{
    /// <summary>The most columns, over all vertices, that the LP may have.</summary>
    public const double MostColumns = 250_000;

    private readonly MultistageProblem problem;
    private readonly Part part;
    private readonly ScenarioTree tree;
    private PenaltyCap cap = PenaltyCap.First;
    private ExtensiveForm form;
    private LpSolver? solver;

    public WholeTree(MultistageProblem problem)
    {
        this.problem = problem;
        part = Splitting.Split(problem, keepWhole: true)[0];
        tree = ScenarioTree.Whole(Lattice);
        form = new ExtensiveForm(part.Problem, tree, cap);
    }

    public Lattice Lattice => problem.Lattice;

    public RiskMeasure Risk => problem.Risk;

    public double Bound { get; private set; } = double.NegativeInfinity;

    public IGeneralPolicy? Policy { get; private set; }

    public double TypicalCost => 10 * part.MoneyUnit;

    public double WorkPerDecision => 1;

    public Step Improve(double allowance, Workers workers)
    {
        if (solver is null)
        {
            solver = LpSolver.Borrow(workers.Cancellation);
            solver.Load(form.Program);
        }

        LpStatus status = solver.Solve(mayBeInfeasible: true, mayBeUnbounded: true);
        while (status == LpStatus.Optimal ? form.PaysPenalty(solver) : cap.Affects(part.Problem))
        {
            cap = cap.Raise();
            form = new ExtensiveForm(part.Problem, tree, cap);
            solver.Load(form.Program);
            status = solver.Solve(mayBeInfeasible: true, mayBeUnbounded: true);
        }

        if (status != LpStatus.Optimal)
        {
            Diagnose(workers);
        }

        Bound = Math.Max(Bound, form.CostOf(solver.Objective) * part.MoneyUnit);
        Rollout rollout = ReadDecisions(solver);
        Policy = new TablePolicy(problem, rollout, Fallback: null);

        int rows = form.Program.Rows;
        double allowed = Math.Max(allowance, 1e-10 * Math.Abs(Bound)) / part.MoneyUnit;
        form.Refine(solver.Values, Math.Max(2e-9, 0.5 * allowed / problem.Stages.Sum(stage => stage.Nodes[0].Structure.Columns)));
        if (form.Program.Rows > rows)
        {
            solver.UpdateNewRows(rows);
        }

        return new Step(form.Program.Rows > rows, 0, new ForwardPass(Policy, rollout, [], TimeSpan.Zero));
    }

    public void Review(PolicyEvaluation evaluation)
    {
        // Every step already sees every path.
    }

    /// <summary>
    /// Solves the problem, and returns what a unit more of each upper limit, in every outcome of its stage, would save.
    /// </summary>
    /// <param name="limits">By stage.</param>
    /// <param name="isFixed">By stage, outcome and limit: whether it stays as it is in that outcome.</param>
    /// <param name="workers">For their cancellation.</param>
    public double[][] WorthOf(Slot[][] limits, Func<int, int, int, bool> isFixed, Workers workers)
    {
        const int MostRefinements = 40;
        for (int step = 0; step < MostRefinements && Improve(allowance: 0, workers).Changed; step++)
        {
            // The duals are as exact as the tangents.
        }

        List<Copy> copies = [.. Enumerable.Range(0, limits.Length).SelectMany(stage => CopiesOf(stage, limits[stage], isFixed))];
        copies.ForEach(copy => form.Loosen(solver!, copy.Stage, copy.Vertex, copy.Slot));
        solver!.Solve();
        double[][] worth = Array.ConvertAll(limits, stage => new double[stage.Length]);
        foreach (Copy copy in copies)
        {
            double scaled = form.WorthOf(solver, copy.Stage, copy.Vertex, copy.Slot);
            worth[copy.Stage][copy.Limit] += scaled * part.MoneyUnit / copy.Unit;
        }

        return worth;
    }

    public void Dispose() => solver?.Dispose();

    private IEnumerable<Copy> CopiesOf(int stage, Slot[] limits, Func<int, int, int, bool> isFixed)
    {
        Dictionary<Slot, int> wanted = limits.Index().ToDictionary(limit => limit.Item, limit => limit.Index);
        foreach ((int position, Vertex vertex) in tree.Levels[stage].Index())
        {
            Placement placement = part.PlacementOf(stage, vertex.Outcome);
            foreach (DataField field in new[] { DataField.Upper, DataField.RowUpper })
            {
                foreach ((int index, int whole) in (field == DataField.Upper ? placement.Columns : placement.Rows).Index())
                {
                    if (wanted.TryGetValue(new Slot(field, whole), out int limit) && !isFixed(stage, vertex.Outcome, limit))
                    {
                        double unit = (field == DataField.Upper ? placement.Units : placement.RowUnits)[index];
                        yield return new Copy(stage, position, limit, new Slot(field, index), unit);
                    }
                }
            }
        }
    }

    private Rollout ReadDecisions(LpSolver solved)
    {
        var rollout = new Rollout(tree, keepDecisions: true);
        for (int stage = 0; stage < tree.Levels.Length; stage++)
        {
            for (int vertex = 0; vertex < tree.Levels[stage].Length; vertex++)
            {
                int outcome = tree.Levels[stage][vertex].Outcome;
                StageData data = problem.DataOf(stage, outcome);
                double[] decision = new double[data.Structure.Columns];
                part.Place(stage, outcome, form.DecisionAt(solved.Values, stage, vertex), decision);
                rollout.Decisions![stage][vertex] = decision;
                rollout.Costs[stage][vertex] = data.CostOf(decision);
            }
        }

        return rollout;
    }

    /// <summary>
    /// Cuts trace a fault to the few limits that cause it, where the whole LP's certificate would list every path.
    /// </summary>
    private void Diagnose(Workers workers)
    {
        var cuts = new JointCuts(problem, seed: 1);
        while (cuts.Improve(double.MaxValue, workers).Changed || Reviewed(cuts, workers))
        {
            // It throws once it has the proof.
        }

        throw new NumericalException("The whole tree could not be solved, though its stages can be.");
    }

    private bool Reviewed(JointCuts cuts, Workers workers)
    {
        Rollout rollout = cuts.Policy!.Follow(tree, keepDecisions: false, workers);
        cuts.Review(new PolicyEvaluation(cuts.Policy, [rollout], Risk));
        return !rollout.IsFeasible;
    }

    /// <summary>A limit at one vertex: its slot and its unit in the scaled problem.</summary>
    private sealed record Copy(int Stage, int Vertex, int Limit, Slot Slot, double Unit);
}

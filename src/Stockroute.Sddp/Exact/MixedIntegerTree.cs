using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Solvers.Sparse;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Exact;

/// <summary>The relaxation has a solution, but none keeps the lots.</summary>
internal sealed class InfeasibleLotsException() : Exception("No solution keeps the lots.");

/// <summary>
/// Solves a whole tree with its lots and limits on means. Its bound is for the policies that incur no more of the penalties, and
/// pass the limits by no more, than its own does.
/// </summary>
/// <param name="real">Whose costs are reported.</param>
/// <param name="penalized">The same with any penalties, which is what is solved.</param>
/// <param name="limits">On means.</param>
/// <param name="ceilingOf">By stage and column: an amount that no good solution passes.</param>
internal sealed class MixedIntegerTree(
    MultistageProblem real,
    MultistageProblem penalized,
    MeanLimit[] limits,
    Func<int, int, double> ceilingOf
) : IMethod
{
    private readonly Part part = Splitting.Split(penalized, keepWhole: true)[0];
    private readonly ScenarioTree tree = ScenarioTree.Whole(real.Lattice);
    private readonly List<LimitRow> limitRows = [];
    private ExtensiveForm? form;
    private int steps;

    /// <summary>Each step after the first only refines the tangents of squares.</summary>
    public int MostSteps { get; init; } = int.MaxValue;

    /// <summary>In one step.</summary>
    public int MostNodes { get; init; } = int.MaxValue;

    /// <summary>By stage; none by default.</summary>
    public Exclusion[][]? Exclusions { get; init; }

    /// <summary>False if the limits ask for more than the problem does, so that others could do better.</summary>
    public bool HasBound { get; init; } = true;

    public Lattice Lattice => real.Lattice;

    public RiskMeasure Risk => real.Risk;

    public double Bound { get; private set; } = double.NegativeInfinity;

    public IGeneralPolicy? Policy { get; private set; }

    public double TypicalCost => 10 * part.MoneyUnit;

    public double WorkPerDecision => 1;

    /// <summary>By limit: what a unit less of it would cost, with the same lots begun.</summary>
    public double[] LimitCosts { get; private set; } = [];

    public Step Improve(double allowance, Workers workers)
    {
        form ??= Build(workers);
        MipSolution solution = MipSolver.Solve(form.Program, gap: 1e-9, MostNodes, workers.Cancellation);
        if (solution.Values is not double[] values)
        {
            return solution.IsInfeasible ? throw new InfeasibleLotsException() : new Step(false, 0, null, IsLast: true);
        }

        Rollout rollout = ReadDecisions(values);
        Policy = new TablePolicy(real, rollout, Fallback: null);
        double moneyPerUnit = form.CostPerUnit * part.MoneyUnit;
        double excess = limitRows.Sum(limit => form.Program.Cost[limit.Excess] * values[limit.Excess]) * moneyPerUnit;
        double penalties = excess + MeanPenalty(rollout);
        bool isBounded = HasBound && (Risk.IsNeutral || penalties == 0);
        Bound = isBounded ? (form.CostOf(solution.Bound) * part.MoneyUnit) - penalties : Bound;
        LimitCosts =
        [
            .. limitRows.Select(limit =>
                Math.Max(0, -solution.RowDuals.ElementAtOrDefault(limit.Row)) * moneyPerUnit / limit.Unit
            ),
        ];

        int rows = form.Program.Rows;
        double allowed = Math.Max(allowance, 1e-8 * Math.Abs(rollout.Costs.Sum(level => level.Average()))) / part.MoneyUnit;
        form.Refine(values, Math.Max(2e-7, 0.5 * allowed / real.Stages.Sum(stage => stage.Nodes[0].Structure.Columns)));
        bool isRefined = form.Program.Rows > rows;
        return new Step(
            isRefined,
            0,
            new ForwardPass(Policy, rollout, [], TimeSpan.Zero),
            IsLast: !isRefined || ++steps >= MostSteps
        );
    }

    public void Review(PolicyEvaluation evaluation)
    {
        // Every step already sees every path.
    }

    private ExtensiveForm Build(Workers workers)
    {
        using (var relaxation = new WholeTree(penalized))
        {
            // It says why, if the problem is infeasible or unbounded even without its lots.
            relaxation.Improve(double.MaxValue, workers);
        }

        var built = new ExtensiveForm(part.Problem, tree, PenaltyCap.First.Raise(), AddLots);
        Array.ForEach(limits, limit => AddLimit(built, limit));
        return built;
    }

    private Placement PlacementAt(int stage, int vertex) => part.PlacementOf(stage, tree.Levels[stage][vertex].Outcome);

    private List<SparseEntry> AddLots(LinearProgram program, int stage, int vertex, int first)
    {
        Placement placement = PlacementAt(stage, vertex);
        var setups = new List<SparseEntry>();
        foreach (Lot lot in real.Stages[stage].Nodes[0].Structure.Lots)
        {
            int[] own = Array.ConvertAll(lot.Columns, column => Array.IndexOf(placement.Columns, column));
            double[] ceilings = [.. lot.Columns.Select((column, i) => ceilingOf(stage, column) / placement.Units[own[i]])];
            int[] columns = Array.ConvertAll(own, column => first + column);
            if (program.AddLot(columns, lot.Rule.Per(placement.Units[own[0]]), ceilings) is >= 0 and int isBegun)
            {
                setups.Add(new SparseEntry(isBegun, lot.Rule.SetupCost / part.MoneyUnit));
            }
        }

        Array.ForEach(Exclusions?[stage] ?? [], exclusion => AddExclusion(program, exclusion, stage, placement, first));
        return setups;
    }

    private void AddExclusion(LinearProgram program, Exclusion exclusion, int stage, Placement placement, int first)
    {
        int isKept = program.AddColumn(0, 0, 1);
        program.Integers.Add(isKept);
        foreach (int column in (int[])[exclusion.Column, .. exclusion.Others])
        {
            int own = Array.IndexOf(placement.Columns, column);
            double ceiling = ceilingOf(stage, column) / placement.Units[own];
            program.AddEntry(first + own, 1);
            program.AddEntry(isKept, column == exclusion.Column ? -ceiling : ceiling);
            program.EndRow(double.NegativeInfinity, column == exclusion.Column ? 0 : ceiling);
        }
    }

    private void AddLimit(ExtensiveForm built, MeanLimit limit)
    {
        SparseEntry[] terms =
        [
            .. from stage in Enumerable.Range(0, tree.Levels.Length)
            from vertex in tree.Levels[stage].Index()
            let placement = PlacementAt(stage, vertex.Index)
            from column in limit.Columns[stage]
            let own = Array.IndexOf(placement.Columns, column)
            select new SparseEntry(built.FirstColumnAt(stage, vertex.Index) + own, vertex.Item.Weight * placement.Units[own]),
        ];
        double unit = terms.Select(term => term.Weight).DefaultIfEmpty(1).Max();
        int excess = built.Program.AddColumn(
            limit.ExcessCost * unit / (built.CostPerUnit * part.MoneyUnit),
            0,
            double.PositiveInfinity
        );
        Array.ForEach(terms, term => built.Program.AddEntry(term.Index, term.Weight / unit));
        built.Program.AddEntry(excess, -1);
        limitRows.Add(new LimitRow(built.Program.EndRow(double.NegativeInfinity, limit.Most / unit), excess, unit));
    }

    private double MeanPenalty(Rollout rollout)
    {
        double PenaltyAt(int stage, int vertex) =>
            penalized.DataOf(stage, tree.Levels[stage][vertex].Outcome).CostOf(rollout.Decisions![stage][vertex])
            - rollout.Costs[stage][vertex];
        return tree
            .Levels.Index()
            .Sum(level => level.Item.Select((own, vertex) => own.Weight * PenaltyAt(level.Index, vertex)).Sum());
    }

    private Rollout ReadDecisions(double[] values)
    {
        var rollout = new Rollout(tree, keepDecisions: true);
        for (int stage = 0; stage < tree.Levels.Length; stage++)
        {
            foreach ((int position, Vertex vertex) in tree.Levels[stage].Index())
            {
                StageData data = real.DataOf(stage, vertex.Outcome);
                double[] scaled = Array.ConvertAll(form!.DecisionAt(values, stage, position), level =>
                    Math.Abs(level) < 1e-9 ? 0 : level
                );
                double[] decision = new double[data.Structure.Columns];
                part.Place(stage, vertex.Outcome, scaled, decision);
                Array.ForEach(data.Structure.Lots, lot => decision[lot.Columns[0]] = lot.Rule.Nearest(decision[lot.Columns[0]]));
                rollout.Decisions![stage][position] = decision;
                rollout.Costs[stage][position] = data.CostOf(decision);
            }
        }

        return rollout;
    }

    /// <summary>The row counts in this unit.</summary>
    private sealed record LimitRow(int Row, int Excess, double Unit);
}

using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Sddp.Exact;

internal delegate List<SparseEntry> VertexTerms(LinearProgram program, int stage, int vertex, int firstColumn);

/// <summary>
/// The whole scenario tree as one LP, with a copy of the stage's columns at each vertex. Each square is a column held
/// above its tangents. It shares no formulation with the cuts, so that each can check the other.
/// </summary>
internal sealed class ExtensiveForm
{
    /// <summary>Keeps capped columns at 0 in outcomes that the risk measure ignores, where they would be free.</summary>
    private const double TieBreak = 1e-5;

    private readonly MultistageProblem problem;
    private readonly PenaltyCap cap;
    private readonly List<int> capped = [];
    private readonly ScenarioTree tree;
    private readonly int[][] firstColumn;
    private readonly int[][] firstRow;
    private readonly List<SquaredColumn> squares = [];

    /// <summary><paramref name="addTerms"/> may add columns for a vertex, and returns what they cost.</summary>
    public ExtensiveForm(MultistageProblem problem, ScenarioTree tree, PenaltyCap cap, VertexTerms? addTerms = null)
    {
        this.cap = cap;
        this.problem = problem;
        this.tree = tree;
        firstColumn = tree.Allocate<int>();
        firstRow = tree.Allocate<int>();
        LinearSum[][] costs = tree.Allocate<LinearSum>();
        for (int stage = 0; stage < costs.Length; stage++)
        {
            for (int vertex = 0; vertex < costs[stage].Length; vertex++)
            {
                LinearSum cost = costs[stage][vertex] = AddVertex(stage, vertex);
                addTerms
                    ?.Invoke(Program, stage, vertex, firstColumn[stage][vertex])
                    .ForEach(term => cost.Add(term.Index, term.Weight / MoneyUnit));
            }
        }

        LinearSum total = Nest(costs);
        total.Terms.ForEach(term => Program.Cost[term.Column] += term.Coefficient * Magnification);
        Constant = total.Constant;
    }

    public LinearProgram Program { get; } = new();

    private double Constant { get; }

    /// <summary>Keeps the leaves' costs, which their probabilities shrink, well above the solver's tolerance.</summary>
    private double Magnification => tree.Levels[^1].Length;

    /// <summary>
    /// With risk aversion costs are entries of rows, where a penalty that is really paid must not dwarf the others.
    /// </summary>
    private double MoneyUnit => problem.Risk.IsNeutral ? 1 : Math.Sqrt(cap.Level / PenaltyCap.First.Level);

    /// <summary>What the problem pays for 1 in the program's objective.</summary>
    public double CostPerUnit => MoneyUnit / Magnification;

    public double CostOf(double objective) => ((objective / Magnification) + Constant) * MoneyUnit;

    public int FirstColumnAt(int stage, int vertex) => firstColumn[stage][vertex];

    public double[] DecisionAt(ReadOnlySpan<double> values, int stage, int vertex) =>
        PenaltyCap.Clean(
            problem.DataOf(stage, tree.Levels[stage][vertex].Outcome),
            values.Slice(firstColumn[stage][vertex], StructureAt(stage, vertex).Columns)
        );

    /// <summary>Raises a vertex's upper limit by a hair, so that its dual is that of more of it and not of less.</summary>
    public void Loosen(LpSolver solver, int stage, int vertex, Slot limit)
    {
        bool isRow = limit.Field == DataField.RowUpper;
        int index = (isRow ? firstRow : firstColumn)[stage][vertex] + limit.Index;
        List<double> limits = isRow ? Program.RowUpper : Program.Upper;
        limits[index] += 1e-6 * (1 + limits[index]);
        Action<int[]> update = isRow ? solver.UpdateRowLimits : solver.UpdateBounds;
        update([index]);
    }

    /// <summary>What a unit more of a vertex's upper limit would save.</summary>
    public double WorthOf(LpSolver solver, int stage, int vertex, Slot limit)
    {
        double dual =
            limit.Field == DataField.RowUpper
                ? solver.RowDuals[firstRow[stage][vertex] + limit.Index]
                : solver.ReducedCosts[firstColumn[stage][vertex] + limit.Index];
        return Math.Max(0, -dual) / Magnification * MoneyUnit;
    }

    public bool PaysPenalty(LpSolver solver) => capped.Any(column => solver.Values[column] >= PenaltyCap.Rounding);

    /// <summary>Adds a tangent wherever a solution is further than the tolerance under a square.</summary>
    public void Refine(ReadOnlySpan<double> values, double tolerance)
    {
        foreach (SquaredColumn square in squares)
        {
            double at = values[square.Column];
            if (square.Multiple * ((at * at) - values[square.Epigraph]) > tolerance)
            {
                AddTangent(square, at);
            }
        }
    }

    private Structure StructureAt(int stage, int vertex) =>
        problem.SubproblemOf(stage, tree.Levels[stage][vertex].Outcome).Structure;

    private LinearSum AddVertex(int stage, int position)
    {
        Vertex vertex = tree.Levels[stage][position];
        StageData data = problem.DataOf(stage, vertex.Outcome);
        Structure structure = data.Structure;
        var cost = new LinearSum { Constant = data.Constant / MoneyUnit };
        int first = firstColumn[stage][position] = Program.Columns;
        firstRow[stage][position] = Program.Rows;
        for (int column = 0; column < structure.Columns; column++)
        {
            double charge = cap.CostOf(problem.SubproblemOf(stage, vertex.Outcome), data, column);
            cost.Add(Program.AddColumn(0, data.Lower[column], data.Upper[column]), charge / MoneyUnit);
            if (charge < data.Cost[column])
            {
                capped.Add(first + column);
                Program.Cost[first + column] = TieBreak;
            }
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            for (int entry = structure.RowStart[row]; entry < structure.RowStart[row + 1]; entry++)
            {
                Program.AddEntry(first + structure.EntryColumn[entry], data.Coefficient[entry]);
            }

            Program.EndRow(data.RowLower[row], data.RowUpper[row]);
        }

        for (int state = 0; state < structure.Incoming.Length; state++)
        {
            Program.Lower[first + structure.Incoming[state]] = double.NegativeInfinity;
            Program.Upper[first + structure.Incoming[state]] = double.PositiveInfinity;
            Program.AddEntry(first + structure.Incoming[state], 1);
            if (stage > 0)
            {
                int outgoing = StructureAt(stage - 1, vertex.Parent).Outgoing[state];
                Program.AddEntry(firstColumn[stage - 1][vertex.Parent] + outgoing, -1);
            }

            double given = stage == 0 ? problem.InitialState[state] : 0;
            Program.EndRow(given, given);
        }

        for (int column = 0; column < structure.Columns; column++)
        {
            if (data.Square[column] > 0)
            {
                int epigraph = Program.AddColumn(0, 0, double.PositiveInfinity);
                var square = new SquaredColumn(first + column, epigraph, data.Square[column]);
                squares.Add(square);
                cost.Add(square.Epigraph, square.Multiple / MoneyUnit);
                foreach (double at in FirstPoints(data.Lower[column], data.Upper[column]))
                {
                    AddTangent(square, at);
                }
            }
        }

        return cost;
    }

    /// <summary>An open side gets a far tangent, steep enough to keep the first LP bounded.</summary>
    private static double[] FirstPoints(double lower, double upper)
    {
        const double Far = 1e5;
        double from = Math.Max(lower, Math.Min(-Far, upper));
        double to = Math.Min(upper, Math.Max(Far, lower));
        return [from, (from + to) / 2, to];
    }

    private void AddTangent(SquaredColumn square, double at)
    {
        Program.AddEntry(square.Epigraph, 1);
        Program.AddEntry(square.Column, -2 * at);
        Program.EndRow(-at * at, double.PositiveInfinity);
    }

    /// <summary>Folds each vertex's children into it, from the leaves up.</summary>
    private LinearSum Nest(LinearSum[][] costs)
    {
        var total = new LinearSum();
        for (int stage = costs.Length - 1; stage >= 0; stage--)
        {
            Vertex[] level = tree.Levels[stage];
            foreach (IGrouping<int, int> children in Enumerable.Range(0, level.Length).GroupBy(vertex => level[vertex].Parent))
            {
                double weight = children.Sum(vertex => level[vertex].Weight);
                AddRisk(
                    stage == 0 ? total : costs[stage - 1][children.Key],
                    [.. children.Select(vertex => costs[stage][vertex])],
                    [.. children.Select(vertex => level[vertex].Weight / weight)]
                );
            }
        }

        return total;
    }

    /// <summary>CVaR is the least, over a threshold, of the threshold plus the mean excess over it divided by the tail.</summary>
    private void AddRisk(LinearSum parent, LinearSum[] children, double[] probabilities)
    {
        RiskMeasure risk = problem.Risk;
        if (risk.IsNeutral || children.Length == 1)
        {
            for (int i = 0; i < children.Length; i++)
            {
                parent.Constant += probabilities[i] * children[i].Constant;
                children[i].Terms.ForEach(term => parent.Add(term.Column, probabilities[i] * term.Coefficient));
            }

            return;
        }

        int threshold = Program.AddColumn(0, double.NegativeInfinity, double.PositiveInfinity);
        parent.Add(threshold, risk.Weight);
        for (int i = 0; i < children.Length; i++)
        {
            int value = Program.AddColumn(0, double.NegativeInfinity, double.PositiveInfinity);
            Program.AddEntry(value, 1);
            children[i].Terms.ForEach(term => Program.AddEntry(term.Column, -term.Coefficient));
            Program.EndRow(children[i].Constant, children[i].Constant);

            int excess = Program.AddColumn(0, 0, double.PositiveInfinity);
            Program.AddEntry(excess, 1);
            Program.AddEntry(threshold, 1);
            Program.AddEntry(value, -1);
            Program.EndRow(0, double.PositiveInfinity);

            parent.Add(value, (1 - risk.Weight) * probabilities[i]);
            parent.Add(excess, risk.Weight * probabilities[i] / risk.Tail);
        }
    }

    private sealed record SquaredColumn(int Column, int Epigraph, double Multiple);

    private readonly record struct ColumnTerm(int Column, double Coefficient);

    private sealed class LinearSum
    {
        public List<ColumnTerm> Terms { get; } = [];

        public double Constant { get; set; }

        public void Add(int column, double coefficient)
        {
            if (coefficient != 0)
            {
                Terms.Add(new ColumnTerm(column, coefficient));
            }
        }
    }
}

using System.Collections.Concurrent;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Interior;
using Stockroute.Sddp.Pricing.Stores;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Pricing;

/// <summary>A stage to decide. It has the outcome's numbers, unless there is an actual situation.</summary>
internal sealed record StageQuestion(int Outcome, double[] State, StageOutlook Outlook, Situation? Actual = null);

/// <summary>A stage's decision, its true cost, and the state that it leaves.</summary>
internal sealed record StageDecision(double[] Columns, double Cost, double[] State);

/// <summary>Solves a real stage, with every constraint enforced, against an outlook. Each tally gains a row and a column a piece.</summary>
internal sealed class StageDecider
{
    private readonly DecisionProblem problem;
    private readonly int pieces;
    private readonly Tally[] tallies;
    private readonly double[] coefficients;
    private readonly Structure structure;
    private readonly QuadraticSolver solver;
    private readonly ConcurrentBag<Workspace> idle = [];

    public StageDecider(DecisionProblem problem, Tally[] tallies, int pieces)
    {
        this.problem = problem;
        this.pieces = pieces;
        Structure real = problem.Structure;
        this.tallies = tallies;
        List<int> rowStart = [.. real.RowStart];
        List<int> entryColumn = [.. real.EntryColumn];
        var added = new List<double>();
        for (int i = 0; i < tallies.Length; i++)
        {
            entryColumn.AddRange(tallies[i].States.Select(state => real.Outgoing[state]));
            added.AddRange(tallies[i].Weights);
            for (int piece = 0; piece < pieces; piece++)
            {
                entryColumn.Add(real.Columns + (i * pieces) + piece);
                added.Add(-1);
            }

            rowStart.Add(entryColumn.Count);
        }

        coefficients = [.. added];
        structure = real with { Columns = real.Columns + (tallies.Length * pieces), RowStart = [.. rowStart], EntryColumn = [.. entryColumn] };
        solver = new QuadraticSolver(structure);
    }

    /// <summary>Null if no decision is feasible.</summary>
    public StageDecision? Decide(StageQuestion question, int columnsKept, CancellationToken cancellation)
    {
        Structure real = problem.Structure;
        Workspace work = idle.TryTake(out Workspace? reused) ? reused : new(new(real), new(structure), new double[structure.Columns]);
        problem.Write(question.Outcome, work.Real);
        question.Actual?.Data.CopyInto(work.Real);
        Pose(work.Real, work.Posed, question.State, question.Outlook);
        if (question.Actual?.Offset is double[] offset)
        {
            Shift(work.Posed, question.Outlook, offset);
        }

        StageDecision? decision = solver.Solve(work.Posed, work.Values, default, cancellation)
            ? new(work.Values[..columnsKept], work.Real.CostOf(work.Values), Array.ConvertAll(real.Outgoing, column => work.Values[column]))
            : null;
        idle.Add(work);
        return decision;
    }

    private void Pose(StageData real, StageData posed, double[] state, StageOutlook outlook)
    {
        Span<double> cost = posed.Cost;
        Span<double> square = posed.Square;
        Span<double> lower = posed.Lower;
        Span<double> upper = posed.Upper;
        real.Cost.CopyTo(cost);
        real.Square.CopyTo(square);
        real.Lower.CopyTo(lower);
        real.Upper.CopyTo(upper);
        real.RowLower.CopyTo(posed.RowLower);
        real.RowUpper.CopyTo(posed.RowUpper);
        real.Coefficient.CopyTo(posed.Coefficient);
        coefficients.CopyTo(posed.Coefficient[real.Structure.Entries..]);
        for (int i = 0; i < state.Length; i++)
        {
            lower[structure.Incoming[i]] = upper[structure.Incoming[i]] = state[i];
        }

        for (int i = 0; i < outlook.States.Length; i++)
        {
            if (double.IsPositiveInfinity(outlook.States[i].Cost))
            {
                upper[structure.Outgoing[i]] = 0;
                continue;
            }

            cost[structure.Outgoing[i]] += outlook.States[i].Cost;
            square[structure.Outgoing[i]] += outlook.States[i].Square;
        }

        int column = real.Structure.Columns;
        for (int i = 0; i < tallies.Length; i++)
        {
            posed.RowLower[real.Structure.Rows + i] = posed.RowUpper[real.Structure.Rows + i] = outlook.Lowest[i];
            int first = column;
            foreach (Piece piece in outlook.Pieces.AsSpan(i * pieces, pieces))
            {
                cost[column] = -piece.Slope;
                square[column] = piece.Fall / 2;
                lower[column] = Math.Min(piece.Width, 0);
                upper[column++] = Math.Max(piece.Width, 0);
            }

            // A real backlog can be larger than any that the scenarios lead to.
            lower[first] = outlook.Lowest[i] < 0 && upper[first] > 0 ? 100 * outlook.Lowest[i] : lower[first];
        }
    }

    private void Shift(StageData posed, StageOutlook outlook, double[] offset)
    {
        for (int i = 0; i < outlook.States.Length; i++)
        {
            posed.Cost[structure.Outgoing[i]] += 2 * outlook.States[i].Square * offset[i];
        }

        foreach ((int i, Tally tally) in tallies.Index())
        {
            int row = problem.Structure.Rows + i;
            posed.RowLower[row] = posed.RowUpper[row] -= tally.States.Zip(tally.Weights, (state, weight) => weight * offset[state]).Sum();
        }
    }

    private sealed record Workspace(StageData Real, StageData Posed, double[] Values);
}

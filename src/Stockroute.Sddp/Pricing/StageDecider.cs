using System.Collections.Concurrent;
using Stockroute.Sddp.Interior;
using Stockroute.Sddp.Pricing.Stores;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Pricing;

/// <summary>A stage's decision, its true cost, and the state that it leaves.</summary>
internal sealed record StageDecision(double[] Columns, double Cost, double[] State);

/// <summary>Solves a real stage, with every constraint enforced, against an outlook. Each tally gains a row and a column a piece.</summary>
internal sealed class StageDecider
{
    private readonly DecisionProblem problem;
    private readonly int pieces;
    private readonly int tallies;
    private readonly double[] coefficients;
    private readonly Structure structure;
    private readonly QuadraticSolver solver;
    private readonly ConcurrentBag<Workspace> idle = [];

    public StageDecider(DecisionProblem problem, PricedStage stage, int pieces)
    {
        this.problem = problem;
        this.pieces = pieces;
        Structure real = problem.Structure;
        tallies = stage.Tallies.Length;
        List<int> rowStart = [.. real.RowStart];
        List<int> entryColumn = [.. real.EntryColumn];
        var added = new List<double>();
        for (int i = 0; i < tallies; i++)
        {
            foreach (int state in stage.Tallies[i].States)
            {
                entryColumn.Add(real.Outgoing[state]);
                added.Add(stage.Closing[state].Weight);
            }

            for (int piece = 0; piece < pieces; piece++)
            {
                entryColumn.Add(real.Columns + (i * pieces) + piece);
                added.Add(-1);
            }

            rowStart.Add(entryColumn.Count);
        }

        coefficients = [.. added];
        structure = real with { Columns = real.Columns + (tallies * pieces), RowStart = [.. rowStart], EntryColumn = [.. entryColumn] };
        solver = new QuadraticSolver(structure);
    }

    /// <summary>Null if no decision is feasible.</summary>
    public StageDecision? Decide(int outcome, double[] state, StageOutlook outlook, int columnsKept, CancellationToken cancellation)
    {
        Structure real = problem.Structure;
        Workspace work = idle.TryTake(out Workspace? reused) ? reused : new(new(real), new(structure), new double[structure.Columns]);
        problem.Write(outcome, work.Real);
        Pose(work.Real, work.Posed, state, outlook);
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
            cost[structure.Outgoing[i]] += outlook.States[i].Cost;
            square[structure.Outgoing[i]] += outlook.States[i].Square;
        }

        int column = real.Structure.Columns;
        for (int i = 0; i < tallies; i++)
        {
            posed.RowLower[real.Structure.Rows + i] = posed.RowUpper[real.Structure.Rows + i] = outlook.Lowest[i];
            int first = column;
            foreach (Piece piece in outlook.Pieces.AsSpan(i * pieces, pieces))
            {
                cost[column] = -piece.Slope;
                square[column] = piece.Fall / 2;
                upper[column++] = piece.Width;
            }

            // A real backlog can be larger than any that the scenarios lead to.
            lower[first] = outlook.Lowest[i] < 0 && upper[first] > 0 ? 100 * outlook.Lowest[i] : 0;
        }
    }

    private sealed record Workspace(StageData Real, StageData Posed, double[] Values);
}

using System.Collections.Concurrent;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Sddp.Separable;

/// <summary>A stage to decide. It has the outcome's numbers, unless there is an actual situation.</summary>
internal sealed record StageInput(int Outcome, double[] State, CostToGo CostToGo, Situation? Actual = null);

/// <summary>A stage's decision, its true cost, and the state that it leaves.</summary>
internal sealed record StageDecision(double[] Columns, double Cost, double[] State);

/// <summary>
/// Solves a real stage, with every constraint enforced, against a cost to go. Each state sum gains a row, and a column for each
/// piece.
/// </summary>
internal sealed class StageDecider
{
    private readonly DecisionProblem problem;
    private readonly int pieces;
    private readonly StateSum[] sums;
    private readonly double[] coefficients;
    private readonly Structure structure;
    private readonly QuadraticSolver solver;
    private readonly ConcurrentBag<DeciderBuffers> idle = [];

    public StageDecider(DecisionProblem problem, StateSum[] sums, int pieces)
    {
        this.problem = problem;
        this.pieces = pieces;
        Structure real = problem.Structure;
        this.sums = sums;
        List<int> rowStart = [.. real.RowStart];
        List<int> entryColumn = [.. real.EntryColumn];
        var added = new List<double>();
        for (int i = 0; i < sums.Length; i++)
        {
            entryColumn.AddRange(sums[i].States.Select(state => real.Outgoing[state]));
            added.AddRange(sums[i].Weights);
            for (int piece = 0; piece < pieces; piece++)
            {
                entryColumn.Add(real.Columns + (i * pieces) + piece);
                added.Add(-1);
            }

            rowStart.Add(entryColumn.Count);
        }

        coefficients = [.. added];
        structure = real with
        {
            Columns = real.Columns + (sums.Length * pieces),
            RowStart = [.. rowStart],
            EntryColumn = [.. entryColumn],
        };
        solver = new QuadraticSolver(structure);
    }

    /// <summary>Null if no decision is feasible.</summary>
    public StageDecision? Decide(StageInput input, int columnsKept, CancellationToken cancellation)
    {
        Structure real = problem.Structure;
        DeciderBuffers work = idle.TryTake(out DeciderBuffers? reused)
            ? reused
            : new(new(real), new(structure), new double[structure.Columns]);
        problem.Write(input.Outcome, work.Real);
        input.Actual?.Data.CopyInto(work.Real);
        Pose(work.Real, work.Posed, input.State, input.CostToGo);
        if (input.Actual?.Offset is double[] offset)
        {
            Shift(work.Posed, input.CostToGo, offset);
        }

        StageDecision? decision = null;
        if (solver.Solve(work.Posed, work.Values, default, cancellation))
        {
            double[] nextState = Array.ConvertAll(real.Outgoing, column => work.Values[column]);
            decision = new StageDecision(work.Values[..columnsKept], work.Real.CostOf(work.Values), nextState);
        }

        idle.Add(work);
        return decision;
    }

    private void Pose(StageData real, StageData posed, double[] state, CostToGo costToGo)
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

        for (int i = 0; i < costToGo.States.Length; i++)
        {
            if (double.IsPositiveInfinity(costToGo.States[i].Cost))
            {
                upper[structure.Outgoing[i]] = 0;
                continue;
            }

            cost[structure.Outgoing[i]] += costToGo.States[i].Cost;
            square[structure.Outgoing[i]] += costToGo.States[i].Square;
        }

        int column = real.Structure.Columns;
        for (int i = 0; i < sums.Length; i++)
        {
            posed.RowLower[real.Structure.Rows + i] = posed.RowUpper[real.Structure.Rows + i] = costToGo.Lowest[i];
            int first = column;
            foreach (QuadraticPiece piece in costToGo.Pieces.AsSpan(i * pieces, pieces))
            {
                cost[column] = -piece.Slope;
                square[column] = piece.Fall / 2;
                lower[column] = Math.Min(piece.Width, 0);
                upper[column++] = Math.Max(piece.Width, 0);
            }

            // A real state sum can be further below 0 than any that the scenarios lead to.
            lower[first] = costToGo.Lowest[i] < 0 && upper[first] > 0 ? 100 * costToGo.Lowest[i] : lower[first];
        }
    }

    private void Shift(StageData posed, CostToGo costToGo, double[] offset)
    {
        for (int i = 0; i < costToGo.States.Length; i++)
        {
            posed.Cost[structure.Outgoing[i]] += 2 * costToGo.States[i].Square * offset[i];
        }

        foreach ((int i, StateSum sum) in sums.Index())
        {
            int row = problem.Structure.Rows + i;
            double shift = sum.States.Zip(sum.Weights, (state, weight) => weight * offset[state]).Sum();
            posed.RowUpper[row] -= shift;
            posed.RowLower[row] = posed.RowUpper[row];
        }
    }

    private sealed record DeciderBuffers(StageData Real, StageData Posed, double[] Values);
}

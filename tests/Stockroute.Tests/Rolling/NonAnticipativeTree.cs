using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Tests.Rolling;

/// <summary>
/// What before_demand means, written straight down: the whole tree of ordinary periods, with rows that make production and timed
/// shipments the same in all outcomes of a period. It shares nothing with the stages that the product solves.
/// </summary>
internal static class NonAnticipativeTree
{
    /// <summary>Null if there is no optimum.</summary>
    public static double? Optimum(Case @case)
    {
        var model = new CaseModel(@case);
        var program = new LinearProgram();
        var squares = new List<double>();
        var constant = 0.0;
        int[] before = [];
        foreach (var (index, level) in ScenarioTree.Whole(model.Lattice).Levels.Index())
        {
            var period = model.Periods[index];
            var structure = period.Structure;
            var firsts = new int[level.Length];
            foreach (var (position, vertex) in level.Index())
            {
                var data = period.DataFor(model.Timeline.ConditionsOf(index, vertex.Outcome));
                var first = firsts[position] = program.Columns;
                constant += vertex.Weight * data.Constant;
                for (var column = 0; column < structure.Columns; column++)
                {
                    program.AddColumn(vertex.Weight * data.Cost[column], data.Lower[column], data.Upper[column]);
                    squares.Add(vertex.Weight * data.Square[column]);
                }

                AddRows(program, data, first);
                foreach (var (state, column) in structure.Incoming.Index())
                {
                    Equate(program, first + column, before[vertex.Parent] + model.Periods[index - 1].Structure.Outgoing[state]);
                }

                var hasSibling = position > 0 && level[position - 1].Parent == vertex.Parent;
                foreach (
                    var (column, _) in period.Activities.Index().Where(column => hasSibling && IsCommitted(@case, column.Item))
                )
                {
                    Equate(program, first + column, firsts[position - 1] + column);
                }
            }

            before = firsts;
        }

        return -(Minimum(program, squares) + constant);
    }

    private static bool IsCommitted(Case @case, Activity activity) =>
        activity.Kind == ActivityKind.Make || (activity.Kind == ActivityKind.Ship && @case.Lanes[activity.Place].LeadTime > 0);

    private static void AddRows(LinearProgram program, StageData data, int first)
    {
        for (var row = 0; row < data.Structure.Rows; row++)
        {
            for (var entry = data.Structure.RowStart[row]; entry < data.Structure.RowStart[row + 1]; entry++)
            {
                program.AddEntry(first + data.Structure.EntryColumn[entry], data.Coefficient[entry]);
            }

            program.EndRow(data.RowLower[row], data.RowUpper[row]);
        }
    }

    private static void Equate(LinearProgram program, int one, int other)
    {
        program.AddEntry(one, 1);
        program.AddEntry(other, -1);
        program.EndRow(0, 0);
    }

    private static double? Minimum(LinearProgram program, List<double> squares)
    {
        var data = new StageData(new Structure(program.Columns, [.. program.RowStart], [.. program.EntryColumn], [], []));
        List<double>[] fields =
        [
            program.Cost,
            squares,
            program.Lower,
            program.Upper,
            program.RowLower,
            program.RowUpper,
            program.EntryValue,
        ];
        fields.SelectMany(field => field).ToArray().CopyTo(data.All, 0);
        var values = new double[program.Columns];
        return new QuadraticSolver(data.Structure).Solve(data, values, default, CancellationToken.None)
            ? data.CostOf(values)
            : null;
    }
}

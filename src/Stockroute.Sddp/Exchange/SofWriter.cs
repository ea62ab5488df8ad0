using System.Text.Json;
using Stockroute.Sddp.Graphs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Exchange;

/// <summary>
/// Writes a problem as StochOptFormat 1.0, maximising minus its expected cost. Members have the format's own names.
/// </summary>
internal static class SofWriter
{
    /// <summary>The nodes of each stage must share one subproblem. The lists are made as they are written.</summary>
    public static void Write(Stream stream, MultistageProblem problem, IReadOnlyList<StageNames> names, string description)
    {
        string[] states = [.. names.SelectMany(stage => stage.Incoming.Concat(stage.Outgoing)).Distinct()];
        Dictionary<string, double> initial = names[0].Incoming.Zip(problem.InitialState).ToDictionary();
        StageProgram[] programs =
        [
            .. problem.Stages.Select((stage, index) => new StageProgram($"stage_{index + 1}", stage, names[index], states)),
        ];
        LatticeLayer[] layers = problem.Lattice.Layers;
        int[][][] groups = Array.ConvertAll(layers, Groups);
        var nodes = new Dictionary<string, object>();
        foreach ((int stage, StageProgram program) in programs.Index())
        {
            foreach ((int index, int[] group) in groups[stage].Index())
            {
                nodes[NameOf(stage, index)] = new
                {
                    subproblem = program.Program.Name,
                    realizations = RealizationsOf(program, layers[stage], group),
                    successors = EdgesInto(stage + 1, layers[stage].NodeOf[group[0]]),
                };
            }
        }

        var root = new
        {
            state_variables = states.ToDictionary(state => state, initial.GetValueOrDefault),
            successors = EdgesInto(0, 0),
        };
        var file = new
        {
            version = new { major = 1, minor = 0 },
            description,
            root,
            nodes,
            subproblems = programs.ToDictionary(stage => stage.Program.Name, stage => SubproblemOf(stage.Program)),
        };
        JsonSerializer.Serialize(stream, file);

        Dictionary<string, double> EdgesInto(int stage, int from) =>
            stage == layers.Length ? [] : EdgesOf(stage, groups[stage], layers[stage].Probabilities[from]);
    }

    private static Dictionary<string, double> EdgesOf(int stage, int[][] groups, double[] probabilities)
    {
        var edges = new Dictionary<string, double>();
        foreach ((int index, int[] group) in groups.Index())
        {
            double probability = Math.Min(1, group.Sum(outcome => probabilities[outcome]));
            if (probability > 0)
            {
                edges.Add(NameOf(stage, index), probability);
            }
        }

        return edges;
    }

    private static IEnumerable<object> RealizationsOf(StageProgram program, LatticeLayer layer, int[] group)
    {
        double total = group.Sum(outcome => Weight(layer, outcome));
        IEnumerable<string> names = program.Program.Random.Select(symbol => symbol.Name);
        return group.Select(outcome => new
        {
            probability = Weight(layer, outcome) / total,
            support = names.Zip(program.RandomValues(outcome)).ToDictionary(),
        });
    }

    private static string NameOf(int stage, int group) => $"stage_{stage + 1}_node_{group + 1}";

    private static double Weight(LatticeLayer layer, int outcome) => layer.Probabilities.Sum(row => row[outcome]);

    /// <summary>A node's realizations do not depend on the past, so outcomes share one only if their odds never do.</summary>
    private static int[][] Groups(LatticeLayer layer)
    {
        string KeyOf(int outcome)
        {
            IEnumerable<double> odds = layer.Probabilities.Select(row => Math.Round(row[outcome] / Weight(layer, outcome), 13));
            return string.Join(' ', [layer.NodeOf[outcome], .. odds]);
        }

        IEnumerable<int> possible = Enumerable.Range(0, layer.Outcomes).Where(outcome => Weight(layer, outcome) > 0);
        return [.. possible.GroupBy(KeyOf).Select(group => group.ToArray())];
    }

    private static object SubproblemOf(NodeProgram program) =>
        new
        {
            state_variables = program.States.ToDictionary(
                state => state.Key,
                state => new { @in = state.Value.In.Name, @out = state.Value.Out.Name }
            ),
            random_variables = program.Random.Select(symbol => symbol.Name),
            subproblem = new
            {
                version = new { major = 1, minor = 2 },
                variables = program.Symbols.Select(symbol => new { name = symbol.Name }),
                objective = new { sense = "max", function = FunctionOf(program.Objective) },
                constraints = program.Rows.Select(ConstraintOf),
            },
        };

    /// <summary>The schema forbids two equal constraints, and names keep them apart.</summary>
    private static object ConstraintOf(Row row, int index) =>
        new
        {
            name = $"c{index + 1}",
            function = FunctionOf(row.Terms),
            set = SetOf(row),
        };

    private static object FunctionOf(IReadOnlyList<Term> terms)
    {
        double constant = terms.Where(term => term.Factors.Length == 0).Sum(term => term.Coefficient);
        var affine = terms
            .Where(term => term.Factors.Length == 1)
            .Select(term => new { coefficient = term.Coefficient, variable = term.Factors[0].Name });
        var quadratic = terms
            .Where(term => term.Factors.Length == 2)
            .Select(term => new
            {
                coefficient = term.Coefficient * (term.Factors[0] == term.Factors[1] ? 2 : 1),
                variable_1 = term.Factors[0].Name,
                variable_2 = term.Factors[1].Name,
            });
        if (!quadratic.Any())
        {
            return new
            {
                type = "ScalarAffineFunction",
                terms = affine,
                constant,
            };
        }

        return new
        {
            type = "ScalarQuadraticFunction",
            affine_terms = affine,
            quadratic_terms = quadratic,
            constant,
        };
    }

    private static object SetOf(Row row) =>
        row.Lower == row.Upper ? new { type = "EqualTo", value = row.Lower }
        : double.IsInfinity(row.Lower) ? new { type = "LessThan", upper = row.Upper }
        : double.IsInfinity(row.Upper) ? new { type = "GreaterThan", lower = row.Lower }
        : new
        {
            type = "Interval",
            lower = row.Lower,
            upper = row.Upper,
        };
}

using Stockroute.Sddp.Graphs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Exchange;

/// <summary>
/// What a stage's columns and states are called. A state has the same name when it goes out as when it comes in.
/// </summary>
internal sealed record StageNames(string[] Columns, string[] Incoming, string[] Outgoing);

/// <summary>
/// A stage whose nodes share one subproblem, as a program that maximises and that StochOptFormat can hold: terms have at most
/// two factors, and every number is finite.
/// </summary>
internal sealed class StageProgram
{
    private const double Endless = double.PositiveInfinity;

    private readonly Stage stage;
    private readonly Dictionary<Slot, int> positions;
    private readonly List<Symbol> symbols;
    private readonly List<Row> rows = [];
    private readonly List<Term> objective = [];
    private readonly List<double[]> randomValues = [];

    public StageProgram(string name, Stage stage, StageNames names, IEnumerable<string> states)
    {
        this.stage = stage;
        positions = stage.Nodes[0].Random.Index().ToDictionary(slot => slot.Item, slot => slot.Index);
        symbols = [.. names.Columns.Select(column => new Symbol(column, isRandom: false))];
        Structure structure = stage.Nodes[0].Structure;
        HashSet<int> incoming = [.. structure.Incoming];
        objective.Add(Times(-1, Values(DataField.Constant, 0)));
        for (int column = 0; column < structure.Columns; column++)
        {
            objective.Add(Times(-1, Values(DataField.Cost, column), symbols[column]));
            AddSquare(column);
            if (!incoming.Contains(column))
            {
                Limit([new Term(1, [symbols[column]])], Values(DataField.Lower, column), Values(DataField.Upper, column));
            }
        }

        for (int row = 0; row < structure.Rows; row++)
        {
            int first = structure.RowStart[row];
            Term[] terms = [.. Enumerable.Range(first, structure.RowStart[row + 1] - first).Select(TermOf)];
            Limit(terms, Values(DataField.RowLower, row), Values(DataField.RowUpper, row));
        }

        Dictionary<string, int> arriving = names.Incoming.Zip(structure.Incoming).ToDictionary();
        Dictionary<string, int> leaving = names.Outgoing.Zip(structure.Outgoing).ToDictionary();
        Dictionary<string, StateLink> links = states.ToDictionary(
            state => state,
            state => new StateLink(
                arriving.TryGetValue(state, out int column) ? symbols[column] : Add("unused", -Endless, Endless),
                leaving.TryGetValue(state, out column) ? symbols[column] : Add("unused", 0, 0)
            )
        );
        Program = new NodeProgram(name, [.. symbols], links, [.. rows], objective, Sense.Maximize);

        Term TermOf(int entry) => Times(1, Values(DataField.Coefficient, entry), symbols[structure.EntryColumn[entry]]);
    }

    public NodeProgram Program { get; }

    public double[] RandomValues(int outcome) => [.. randomValues.Select(values => values[outcome])];

    private static bool IsFixed(double[] values) => !values.AsSpan().ContainsAnyExcept(values[0]);

    private double[] Values(DataField field, int index) =>
        positions.TryGetValue(new Slot(field, index), out int position)
            ? Array.ConvertAll(stage.Outcomes, outcome => outcome[position])
            : [.. Enumerable.Repeat(stage.Nodes[0].Template[new Slot(field, index)], stage.Outcomes.Length)];

    /// <summary>Values that differ by outcome become a random variable.</summary>
    private Term Times(double multiple, double[] values, params Symbol[] factors)
    {
        if (IsFixed(values))
        {
            return new Term(multiple * values[0], factors);
        }

        randomValues.Add(values);
        symbols.Add(new Symbol($"random_{randomValues.Count}", isRandom: true));
        return new Term(multiple, [symbols[^1], .. factors]);
    }

    private Symbol Add(string kind, double lower, double upper)
    {
        var symbol = new Symbol($"{kind}_{symbols.Count}", isRandom: false);
        symbols.Add(symbol);
        AddRow([new Term(1, [symbol])], lower, upper);
        return symbol;
    }

    private void AddRow(Term[] terms, double lower, double upper)
    {
        if (double.IsFinite(lower) || double.IsFinite(upper))
        {
            rows.Add(new Row(terms, lower, upper));
        }
    }

    /// <summary>A random multiple r of a square would have three factors, so it becomes z squared, with z = sqrt(r) x.</summary>
    private void AddSquare(int column)
    {
        double[] multiples = Values(DataField.Square, column);
        if (IsFixed(multiples))
        {
            objective.Add(new Term(-multiples[0], [symbols[column], symbols[column]]));
            return;
        }

        double[] roots = Array.ConvertAll(multiples, Math.Sqrt);
        double[] Scaled(DataField bound) => [.. roots.Zip(Values(bound, column), (root, limit) => root == 0 ? 0 : root * limit)];
        Symbol scaled = Add("root", Scaled(DataField.Lower).Min(), Scaled(DataField.Upper).Max());
        AddRow([new Term(1, [scaled]), Times(-1, roots, symbols[column])], 0, 0);
        objective.Add(new Term(-1, [scaled, scaled]));
    }

    private void Limit(Term[] terms, double[] lower, double[] upper)
    {
        if (!IsFixed(lower) && lower.SequenceEqual(upper))
        {
            AddRow([.. terms, Times(-1, lower)], 0, 0);
            return;
        }

        AddRow(terms, IsFixed(lower) ? lower[0] : -Endless, IsFixed(upper) ? upper[0] : Endless);
        if (!IsFixed(lower))
        {
            AddRow([.. terms, .. RandomLimit(lower, 1)], 0, Endless);
        }

        if (!IsFixed(upper))
        {
            AddRow([.. terms, .. RandomLimit(upper, -1)], -Endless, 0);
        }
    }

    /// <summary>In the outcomes that have no limit, a free slack is switched on.</summary>
    private Term[] RandomLimit(double[] limits, double slackSign)
    {
        Term finite = Times(-1, Array.ConvertAll(limits, limit => double.IsFinite(limit) ? limit : 0));
        if (limits.All(double.IsFinite))
        {
            return [finite];
        }

        double[] isUnlimited = Array.ConvertAll(limits, limit => double.IsFinite(limit) ? 0.0 : 1);
        return [finite, Times(slackSign, isUnlimited, Add("slack", 0, Endless))];
    }
}

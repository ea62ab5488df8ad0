using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Graphs;

/// <summary>A node's program as the engine's columns and rows, given the states that come in and go out.</summary>
internal sealed class CompiledProgram
{
    private readonly NodeProgram program;
    private readonly double scale;
    private readonly Dictionary<Symbol, int> columns = [];
    private readonly Dictionary<Symbol, int> randomAt;
    private readonly List<Row> bounds;
    private readonly List<Row> rows;
    private readonly List<Dictionary<int, int>> entries = [];

    /// <summary>The scale turns the objective into a discounted cost.</summary>
    public CompiledProgram(NodeProgram program, Realization[] realizations, string[] incoming, string[] outgoing, double scale)
    {
        this.program = program;
        this.scale = scale;
        randomAt = program.Random.Index().ToDictionary(random => random.Item, random => random.Index);
        bounds = [.. program.Rows.Where(IsBound)];

        // The engine proves infeasibility from rows, so bounds that cross become rows.
        if (realizations.Any(realization => BoundsCross(realization.Values)))
        {
            bounds = [];
        }

        rows = [.. program.Rows.Except(bounds).Where(row => double.IsFinite(row.Lower) || double.IsFinite(row.Upper))];
        foreach (Symbol symbol in program.Symbols.Where(symbol => !symbol.IsRandom && program.Used.Contains(symbol)))
        {
            ColumnOf(symbol);
        }

        // The engine overwrites an incoming column's bounds, and wants each state in a column of its own.
        IEnumerable<Term> boundOrCosted = bounds.SelectMany(row => row.Terms).Concat(program.Objective);
        HashSet<Symbol> taken = [.. boundOrCosted.SelectMany(term => term.Factors)];
        Symbol IncomingSymbol(string state) =>
            program.States.TryGetValue(state, out StateLink? link) ? Own(link.In, taken) : new Symbol(state, isRandom: false);
        Dictionary<string, Symbol> arriving = incoming.ToDictionary(state => state, IncomingSymbol);
        taken = [.. arriving.Values];
        int[] leaving = Array.ConvertAll(outgoing, state =>
            ColumnOf(Own(program.States.GetValueOrDefault(state)?.Out ?? arriving[state], taken))
        );
        Structure = Assemble(Array.ConvertAll(incoming, state => ColumnOf(arriving[state])), leaving);
    }

    public Structure Structure { get; }

    /// <summary>Limits further from 0 than this are written as none.</summary>
    public double RemoteThreshold { get; init; } = double.PositiveInfinity;

    /// <summary>Whether these values leave some variable with no room between its bounds.</summary>
    public bool BoundsCross(double[] random) =>
        bounds
            .GroupBy(DecisionOf, row => RangeOf(row, random))
            .Any(ranges => ranges.Max(range => range.Lower) > ranges.Min(range => range.Upper));

    /// <exception cref="InvalidGraphException">The objective is not convex for these values.</exception>
    public void Write(double[] random, StageData data)
    {
        Array.Clear(data.All);
        data.Lower.Fill(double.NegativeInfinity);
        data.Upper.Fill(double.PositiveInfinity);
        foreach (Row bound in bounds)
        {
            int column = columns[DecisionOf(bound)];
            Interval range = RangeOf(bound, random);
            data.Lower[column] = Math.Max(data.Lower[column], range.Lower);
            data.Upper[column] = Math.Min(data.Upper[column], range.Upper);
        }

        foreach ((int index, Row row) in rows.Index())
        {
            double constant = ConstantOf(row.Terms, random);
            data.RowLower[index] = row.Lower - constant;
            data.RowUpper[index] = row.Upper - constant;
            foreach (Term term in row.Terms.Where(term => !IsConstant(term)))
            {
                data.Coefficient[entries[index][columns[DecisionOf(term)]]] += CoefficientOf(term, random);
            }
        }

        WriteObjective(random, data);
        RemoteLimits.Remove(data.Lower, data.Upper, RemoteThreshold);
        RemoteLimits.Remove(data.RowLower, data.RowUpper, RemoteThreshold);
    }

    /// <summary>By name, every variable of the program.</summary>
    public Dictionary<string, double> ValuesOf(double[] decision, double[] random)
    {
        double ValueOf(Symbol symbol) =>
            symbol.IsRandom ? random[randomAt[symbol]]
            : columns.TryGetValue(symbol, out int column) ? decision[column] + 0.0
            : 0;

        return program.Symbols.ToDictionary(symbol => symbol.Name, ValueOf);
    }

    public double ObjectiveOf(double[] decision, StageData data) => (data.CostOf(decision) / scale) + 0.0;

    private static bool IsConstant(Term term) => Array.TrueForAll(term.Factors, factor => factor.IsRandom);

    private static Symbol DecisionOf(Term term) => term.Factors.First(factor => !factor.IsRandom);

    private static Symbol DecisionOf(Row bound) => DecisionOf(bound.Terms.First(term => !IsConstant(term)));

    private static bool IsBound(Row row) => row.Terms.Where(term => !IsConstant(term)).ToArray() is [{ Factors.Length: 1 }];

    private void WriteObjective(double[] random, StageData data)
    {
        data.Constant = scale * ConstantOf(program.Objective, random);
        foreach (Term term in program.Objective.Where(term => !IsConstant(term)))
        {
            Span<double> numbers = term.Factors.Count(factor => !factor.IsRandom) == 1 ? data.Cost : data.Square;
            numbers[columns[DecisionOf(term)]] += scale * CoefficientOf(term, random);
        }

        if (columns.Keys.FirstOrDefault(symbol => data.Square[columns[symbol]] < 0) is Symbol concave)
        {
            throw program.Refusal($"non-convex objectives are not supported: the square of {concave.Name} has the wrong sign");
        }
    }

    private double CoefficientOf(Term term, double[] random) =>
        term
            .Factors.Where(factor => factor.IsRandom)
            .Aggregate(term.Coefficient, (product, factor) => product * random[randomAt[factor]]);

    private double ConstantOf(IEnumerable<Term> terms, double[] random) =>
        terms.Where(IsConstant).Sum(term => CoefficientOf(term, random));

    private Interval RangeOf(Row bound, double[] random)
    {
        double coefficient = bound.Terms.First(term => !IsConstant(term)).Coefficient;
        double constant = ConstantOf(bound.Terms, random);
        double first = ((bound.Lower - constant) / coefficient) + 0.0;
        double second = ((bound.Upper - constant) / coefficient) + 0.0;
        return coefficient > 0 ? new Interval(first, second) : new Interval(second, first);
    }

    private int ColumnOf(Symbol symbol) => columns.TryAdd(symbol, columns.Count) ? columns.Count - 1 : columns[symbol];

    /// <summary>The symbol itself if it is not taken, and otherwise a copy that a row keeps equal to it.</summary>
    private Symbol Own(Symbol symbol, HashSet<Symbol> taken)
    {
        if (taken.Add(symbol))
        {
            return symbol;
        }

        var copy = new Symbol(symbol.Name, isRandom: false);
        rows.Add(new Row([new Term(1, [symbol]), new Term(-1, [copy])], 0, 0));
        return copy;
    }

    private Structure Assemble(int[] incoming, int[] outgoing)
    {
        List<int> starts = [0];
        var entryColumns = new List<int>();
        foreach (Row row in rows)
        {
            entries.Add([]);
            IEnumerable<Symbol> decisions = row.Terms.Where(term => !IsConstant(term)).Select(DecisionOf);
            foreach (int column in decisions.Select(ColumnOf).Distinct())
            {
                entries[^1][column] = entryColumns.Count;
                entryColumns.Add(column);
            }

            starts.Add(entryColumns.Count);
        }

        return new Structure(columns.Count, [.. starts], [.. entryColumns], incoming, outgoing);
    }

    private readonly record struct Interval(double Lower, double Upper);
}

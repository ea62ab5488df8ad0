namespace Stockroute.Sddp.Graphs;

internal enum Sense
{
    None,
    Minimize,
    Maximize,
}

/// <summary>A variable. Those of different nodes differ, whatever their names.</summary>
internal sealed class Symbol(string name, bool isRandom)
{
    public string Name => name;

    public bool IsRandom => isRandom;
}

internal sealed record Term(double Coefficient, Symbol[] Factors);

internal sealed record Row(IReadOnlyList<Term> Terms, double Lower, double Upper);

internal sealed record StateLink(Symbol In, Symbol Out);

/// <summary>A node's problem as its author wrote it. Several nodes may share one.</summary>
internal sealed class NodeProgram
{
    /// <exception cref="InvalidGraphException">It is malformed, or has terms that the engine does not solve.</exception>
    public NodeProgram(
        string name,
        Symbol[] symbols,
        Dictionary<string, StateLink> states,
        Row[] rows,
        IReadOnlyList<Term> objective,
        Sense sense
    )
    {
        Name = name;
        Symbols = symbols;
        Random = Array.FindAll(symbols, symbol => symbol.IsRandom);
        States = states;
        Sense = sense;
        Rows = [.. rows.SelectMany(Uncrossed).Select(row => row with { Terms = Checked(row.Terms, isObjective: false) })];
        Objective = Checked(objective, isObjective: true);
        Used =
        [
            .. Rows.SelectMany(row => row.Terms).Concat(Objective).SelectMany(term => term.Factors),
            .. states.Values.Select(link => link.Out),
        ];
        Validate(rows);
    }

    public string Name { get; }

    public Symbol[] Symbols { get; }

    public Symbol[] Random { get; }

    public Dictionary<string, StateLink> States { get; }

    public Row[] Rows { get; }

    public IReadOnlyList<Term> Objective { get; }

    public Sense Sense { get; }

    /// <summary>The variables whose values matter.</summary>
    public HashSet<Symbol> Used { get; }

    public InvalidGraphException Refusal(string reason) => new($"In '{Name}', {reason}.");

    /// <summary>In the order of <see cref="Random"/>.</summary>
    public double[] RandomValues(IReadOnlyDictionary<string, double> byName, string place)
    {
        if (byName.Keys.Except(Random.Select(symbol => symbol.Name)).FirstOrDefault() is string unknown)
        {
            throw new InvalidGraphException($"In {place}, '{unknown}' is not a random variable.");
        }

        return Array.ConvertAll(Random, ValueOf);

        double ValueOf(Symbol symbol) =>
            byName.TryGetValue(symbol.Name, out double value) && double.IsFinite(value)
                ? value
                : throw new InvalidGraphException($"In {place}, the random variable '{symbol.Name}' has no finite value.");
    }

    /// <summary>Two rows that clash are infeasible, but one whose limits cross is no LP at all.</summary>
    private static Row[] Uncrossed(Row row) =>
        row.Lower > row.Upper
            ? [row with { Upper = double.PositiveInfinity }, row with { Lower = double.NegativeInfinity }]
            : [row];

    private void Validate(Row[] givenRows)
    {
        if (Symbols.CountBy(symbol => symbol.Name).FirstOrDefault(count => count.Value > 1).Key is string twice)
        {
            throw Refusal($"two variables are called '{twice}'");
        }

        if (Used.Except(Symbols).FirstOrDefault() is Symbol foreign)
        {
            throw Refusal($"the variable '{foreign.Name}' belongs to another node");
        }

        if (States.Values.Any(link => link.In.IsRandom || link.Out.IsRandom))
        {
            throw Refusal("a state cannot be a random variable");
        }

        if (givenRows.Any(row => !(row.Lower < double.PositiveInfinity && row.Upper > double.NegativeInfinity)))
        {
            throw Refusal("a bound is not a number that can be met");
        }
    }

    private List<Term> Checked(IEnumerable<Term> terms, bool isObjective)
    {
        List<Term> kept = [.. terms.Where(term => term.Coefficient != 0)];
        foreach (Term term in kept)
        {
            Symbol[] decisions = Array.FindAll(term.Factors, factor => !factor.IsRandom);
            string? kind =
                !double.IsFinite(term.Coefficient) ? "coefficients that are not finite"
                : decisions.Length < 2 ? null
                : decisions.Distinct().Count() > 1 ? "cross terms between decisions"
                : decisions.Length > 2 ? "powers above 2"
                : isObjective ? null
                : "quadratic constraints";
            if (kind is not null)
            {
                throw Refusal($"{kind} are not supported: {string.Join(" * ", term.Factors.Select(factor => factor.Name))}");
            }
        }

        return kept;
    }
}

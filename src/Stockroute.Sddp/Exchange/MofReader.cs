using Stockroute.Sddp.Graphs;

namespace Stockroute.Sddp.Exchange;

/// <summary>Reads a subproblem of StochOptFormat, whose body is a MathOptFormat 1.x model.</summary>
internal sealed class MofReader
{
    private const double Endless = double.PositiveInfinity;

    private readonly Dictionary<string, Symbol> symbols = [];

    public static NodeProgram Read(string name, JsonPlace subproblem) =>
        new MofReader().ReadProgram(name, subproblem.Only("state_variables", "random_variables", "subproblem"));

    private static Row RowOf(List<Term> terms, JsonPlace set, int index) =>
        set["type"].Text switch
        {
            "LessThan" => new Row(terms, -Endless, set["upper"].Number),
            "GreaterThan" => new Row(terms, set["lower"].Number, Endless),
            "EqualTo" or "Parameter" => new Row(terms, set["value"].Number, set["value"].Number),
            "Interval" => new Row(terms, set["lower"].Number, set["upper"].Number),
            "Nonnegatives" => new Row(terms, 0, Endless),
            "Nonpositives" => new Row(terms, -Endless, 0),
            "Zeros" => new Row(terms, 0, 0),
            "Reals" => new Row(terms, -Endless, Endless),
            "HyperRectangle" when set["lower"].Items().Length > index && set["upper"].Items().Length > index => new Row(
                terms,
                set["lower"].Items()[index].Number,
                set["upper"].Items()[index].Number
            ),
            string type => throw set.Fault($"{WhyUnsupported(type)} ({type})"),
        };

    private static string WhyUnsupported(string setType) =>
        setType switch
        {
            "Integer" or "ZeroOne" or "Semiinteger" => "integer variables are not supported",
            _ when setType.Contains("Cone", StringComparison.Ordinal) => "cones are not supported",
            _ => "this set is not supported",
        };

    private static Term Constant(JsonPlace number) => new(number.Number, []);

    private NodeProgram ReadProgram(string name, JsonPlace subproblem)
    {
        JsonPlace model = subproblem["subproblem"]
            .Only("version", "name", "author", "description", "variables", "objective", "constraints", "has_scalar_nonlinear");
        if (model["version"]["major"].Number != 1)
        {
            throw model["version"].Fault("only MathOptFormat 1.x is supported");
        }

        JsonPlace[] random = subproblem.Find("random_variables")?.Items() ?? [];
        HashSet<string> randomNames = [.. random.Select(place => place.Text)];
        foreach (JsonPlace variable in model["variables"].Items())
        {
            string own = variable["name"].Text;
            if (!symbols.TryAdd(own, new Symbol(own, randomNames.Contains(own))))
            {
                throw variable.Fault($"a second variable is called '{own}'");
            }
        }

        Array.ForEach(random, place => SymbolAt(place));
        Dictionary<string, StateLink> states = subproblem["state_variables"]
            .Map((_, link) => new StateLink(SymbolAt(link["in"]), SymbolAt(link["out"])));
        Row[] rows = [.. model["constraints"].Items().Where(constraint => !IsPlaceholder(constraint)).SelectMany(ReadRows)];
        JsonPlace objective = model["objective"];
        Sense sense = objective["sense"].Text switch
        {
            "min" => Sense.Minimize,
            "max" => Sense.Maximize,
            "feasibility" => Sense.None,
            _ => throw objective["sense"].Fault("the sense must be min, max or feasibility"),
        };
        List<Term> terms = sense == Sense.None ? [] : ReadObjective(objective);
        return new NodeProgram(name, [.. symbols.Values], states, rows, terms, sense);
    }

    private IEnumerable<Row> ReadRows(JsonPlace constraint) =>
        ReadFunction(constraint["function"]).Select((terms, index) => RowOf(terms, constraint["set"], index));

    private List<Term> ReadObjective(JsonPlace objective) =>
        ReadFunction(objective["function"]) is [List<Term> only]
            ? only
            : throw objective.Fault("several objectives are not supported");

    /// <summary>A random variable may be declared as a parameter, whose value each realization replaces.</summary>
    private bool IsPlaceholder(JsonPlace constraint) =>
        constraint["set"]["type"].Text == "Parameter"
        && constraint["function"]["type"].Text == "Variable"
        && SymbolAt(constraint["function"]["name"]).IsRandom;

    /// <summary>The terms of each of its outputs.</summary>
    private List<Term>[] ReadFunction(JsonPlace function) =>
        function["type"].Text switch
        {
            "Variable" => [ReadVariable(function["name"])],
            "ScalarAffineFunction" => [ReadAffine(function)],
            "ScalarQuadraticFunction" => [ReadQuadratic(function)],
            "VectorOfVariables" => Array.ConvertAll(function["variables"].Items(), ReadVariable),
            "VectorAffineFunction" => ReadVector(function, function["terms"].Items(), []),
            "VectorQuadraticFunction" => ReadVector(
                function,
                function["affine_terms"].Items(),
                function["quadratic_terms"].Items()
            ),
            string type => throw function.Fault($"nonlinear and other such functions are not supported ({type})"),
        };

    private List<Term> ReadVariable(JsonPlace name) => [new Term(1, [SymbolAt(name)])];

    private List<Term> ReadAffine(JsonPlace function) =>
        [Constant(function["constant"]), .. function["terms"].Items().Select(Affine)];

    private List<Term> ReadQuadratic(JsonPlace function) =>
        [
            Constant(function["constant"]),
            .. function["affine_terms"].Items().Select(Affine),
            .. function["quadratic_terms"].Items().Select(Quadratic),
        ];

    private List<Term>[] ReadVector(JsonPlace function, JsonPlace[] affine, JsonPlace[] quadratic)
    {
        List<Term>[] outputs = Array.ConvertAll(function["constants"].Items(), number => new List<Term> { Constant(number) });
        Array.ForEach(affine, term => OutputOf(term["output_index"]).Add(Affine(term["scalar_term"])));
        Array.ForEach(quadratic, term => OutputOf(term["output_index"]).Add(Quadratic(term["scalar_term"])));
        return outputs;

        List<Term> OutputOf(JsonPlace index) =>
            double.IsInteger(index.Number) && index.Number >= 1 && index.Number <= outputs.Length
                ? outputs[(int)index.Number - 1]
                : throw index.Fault($"the index must be from 1 to {outputs.Length}");
    }

    private Term Affine(JsonPlace term) => new(term["coefficient"].Number, [SymbolAt(term["variable"])]);

    /// <summary>The format means x'Qx / 2 with Q symmetric, so a square counts half and a product whole.</summary>
    private Term Quadratic(JsonPlace term)
    {
        Symbol first = SymbolAt(term["variable_1"]);
        Symbol second = SymbolAt(term["variable_2"]);
        return new Term(term["coefficient"].Number / (first == second ? 2 : 1), [first, second]);
    }

    private Symbol SymbolAt(JsonPlace name) =>
        symbols.GetValueOrDefault(name.Text) ?? throw name.Fault($"'{name.Text}' is not among the variables");
}

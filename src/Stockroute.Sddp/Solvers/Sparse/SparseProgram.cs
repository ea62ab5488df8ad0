namespace Stockroute.Sddp.Solvers.Sparse;

/// <summary>A coefficient, and the column or row that it belongs to.</summary>
internal readonly record struct SparseEntry(int Index, double Weight);

/// <summary>
/// A variable between 0 and Upper that costs Cost x + Square x^2. Size, above 0, is the order of its magnitude.
/// </summary>
internal readonly record struct SparseVariable(double Cost, double Upper, double Size, double Square = 0);

/// <summary>A large linear or separable quadratic program, whose rows are equations.</summary>
internal sealed class SparseProgram
{
    private readonly List<SparseVariable> variables = [];
    private readonly List<double> targets = [];
    private readonly List<int> rowStart = [0];
    private readonly List<int> entryColumn = [];
    private readonly List<double> entryValue = [];

    public double Constant { get; set; }

    public IReadOnlyList<SparseVariable> Variables => variables;

    public IReadOnlyList<double> Targets => targets;

    /// <summary>Its upper limit must be above 0.</summary>
    public int AddColumn(SparseVariable variable)
    {
        variables.Add(variable);
        return variables.Count - 1;
    }

    /// <summary>No column may stand twice in a row, or with a weight of 0.</summary>
    public int AddRow(IEnumerable<SparseEntry> terms, double target)
    {
        foreach (SparseEntry term in terms)
        {
            entryColumn.Add(term.Index);
            entryValue.Add(term.Weight);
        }

        rowStart.Add(entryColumn.Count);
        targets.Add(target);
        return targets.Count - 1;
    }

    public SparseMatrix ByRows() => new([.. rowStart], [.. entryColumn], [.. entryValue]);
}

/// <summary>A solution that is optimal to within the solver's tolerance.</summary>
/// <param name="Values">By column.</param>
/// <param name="Duals">By row: the objective's slope in its target.</param>
/// <param name="Bound">
/// The Lagrangian at these duals, so that no feasible point costs less however early the solver stopped.
/// </param>
/// <param name="Work">In about microseconds, by count.</param>
internal sealed record SparseSolution(double[] Values, double[] Duals, double Bound, double Work);

namespace Stockroute.Cases.Format;

/// <summary>All that a case keeps for the season, for a period or for an outcome, in the order of their slots.</summary>
internal sealed class StoredColumns<TNumber>
    where TNumber : StoredNumber
{
    private readonly List<TNumber> numbers = [];
    private readonly List<Coverage> coverages = [];

    public IReadOnlyList<TNumber> Numbers => numbers;

    public IReadOnlyList<Coverage> Coverages => coverages;

    /// <summary>Returns its slot.</summary>
    public int Add(TNumber column)
    {
        numbers.Add(column);
        return numbers.Count - 1;
    }

    public Coverage AddCoverage(TableDefinition table, bool endsEarly = false)
    {
        coverages.Add(new Coverage(table, coverages.Count) { EndsEarly = endsEarly });
        return coverages[^1];
    }
}

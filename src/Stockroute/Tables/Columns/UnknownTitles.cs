namespace Stockroute.Tables.Columns;

/// <summary>What to say of a title that is none of a table's columns, beyond that it is ignored.</summary>
/// <param name="Keys">These are faults: to pass over one would apply each row more widely than its author meant.</param>
/// <param name="WarningOf">Null if ignoring the column is likely to be harmless.</param>
internal sealed record UnknownTitles(IReadOnlyList<string> Keys, Func<string, string?> WarningOf)
{
    /// <summary>
    /// Another system's export has many columns of its own. One that looks like a column which is there is then no slip, and of
    /// two synonyms the more usual counts.
    /// </summary>
    public bool AreExpected { get; init; }
}

using Stockroute.Cases.Format;

namespace Stockroute.Cases;

/// <summary>The values of some columns of <see cref="CaseFormat"/>, by slot. Equal ones hold the same objects.</summary>
internal abstract record ColumnValues
{
    public required ByProduct<double>[] Numbers { get; init; }

    public required ByProduct<bool>[] Coverages { get; init; }

    public virtual bool Equals(ColumnValues? other) =>
        other is not null && Numbers.SequenceEqual(other.Numbers) && Coverages.SequenceEqual(other.Coverages);

    public override int GetHashCode() => Numbers.Aggregate(0, HashCode.Combine);

    protected ByProduct<double>[] Replace(StoredNumber column, ByProduct<double> table) => Replace(Numbers, column, table);

    protected ByProduct<bool>[] Replace(Coverage coverage, ByProduct<bool> table) => Replace(Coverages, coverage, table);

    private static ByProduct<T>[] Replace<T>(ByProduct<T>[] tables, IStored stored, ByProduct<T> table)
    {
        ByProduct<T>[] copy = [.. tables];
        copy[stored.Slot] = table;
        return copy;
    }
}

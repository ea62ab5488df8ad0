using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>Compares sums term by term.</summary>
internal sealed class SameTerms : IEqualityComparer<SparseEntry[]>
{
    public static SameTerms Comparer { get; } = new();

    public bool Equals(SparseEntry[]? x, SparseEntry[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(SparseEntry[] obj)
    {
        int hash = obj.Length;
        foreach (SparseEntry term in obj)
        {
            hash = unchecked((hash * 1_000_003) + term.Index);
        }

        return hash;
    }
}

using Stockroute.Sddp.Sparse;

namespace Stockroute.Echelons;

/// <summary>Compares sums term by term.</summary>
internal sealed class SameTerms : IEqualityComparer<Term[]>
{
    public static SameTerms Comparer { get; } = new();

    public bool Equals(Term[]? x, Term[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(Term[] obj)
    {
        int hash = obj.Length;
        foreach (Term term in obj)
        {
            hash = unchecked((hash * 1_000_003) + term.Index);
        }

        return hash;
    }
}

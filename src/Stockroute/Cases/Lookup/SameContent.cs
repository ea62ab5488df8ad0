using System.Runtime.InteropServices;

namespace Stockroute.Cases.Lookup;

/// <summary>Compares arrays bit for bit, so that NaN equals NaN.</summary>
internal sealed class SameContent<T> : IEqualityComparer<T[]>
    where T : unmanaged
{
    public bool Equals(T[]? x, T[]? y) => MemoryMarshal.AsBytes(x.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(y.AsSpan()));

    public int GetHashCode(T[] values)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(values.AsSpan()));
        return hash.ToHashCode();
    }
}

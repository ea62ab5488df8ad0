using System.Runtime.InteropServices;
using System.Text;

namespace Stockroute.Sddp.Saving;

/// <summary>
/// Writes the numbers and lists that a saved policy is made of. Every platform that we support is little-endian.
/// </summary>
internal class PolicyWriter(Stream stream) : BinaryWriter(stream, Encoding.UTF8, leaveOpen: true)
{
    public void Numbers<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Write(values.Length);
        Write(MemoryMarshal.AsBytes(values));
    }

    public void Rows<T>(T[][] rows)
        where T : unmanaged => List(rows, row => Numbers<T>(row));

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public void Optional<T>(T? item, Action<T> write)
        where T : class
    {
        Write(item is not null);
        if (item is not null)
        {
            write(item);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Stockroute.Sddp.Saving;

/// <summary>
/// Reads what a <see cref="PolicyWriter"/> wrote, and throws <see cref="InvalidDataException"/> where it does not fit.
/// </summary>
internal class PolicyReader(byte[] bytes, int start, int length)
    : BinaryReader(new MemoryStream(bytes, start, length, writable: false))
{
    protected byte[] Bytes { get; } = bytes;

    public static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("The saved policy does not fit the problem.");
        }
    }

    public T[] Numbers<T>()
        where T : unmanaged
    {
        var values = new T[Count(Unsafe.SizeOf<T>())];
        BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public T[] Numbers<T>(int expected)
        where T : unmanaged
    {
        T[] values = Numbers<T>();
        Require(values.Length == expected);
        return values;
    }

    public T[][] Rows<T>()
        where T : unmanaged => List(_ => Numbers<T>());

    /// <summary>The function is given each item's position.</summary>
    public T[] List<T>(Func<int, T> read, int? expected = null)
    {
        var items = new T[Count(1)];
        Require(items.Length == (expected ?? items.Length));
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read(i);
        }

        return items;
    }

    public T? Optional<T>(Func<T> read)
        where T : class => ReadBoolean() ? read() : null;

    private int Count(int bytesEach)
    {
        int count = ReadInt32();
        Require(count >= 0 && (long)count * bytesEach <= BaseStream.Length - BaseStream.Position);
        return count;
    }
}

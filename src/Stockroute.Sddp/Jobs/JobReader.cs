using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Jobs;

/// <summary>Reads what a <see cref="JobWriter"/> wrote, given its attachments in their order.</summary>
internal sealed class JobReader(byte[] bytes, ReceivedAttachment[] attachments) : PolicyReader(bytes, 0, bytes.Length)
{
    private int next;

    /// <summary>See <see cref="JobWriter.InPlace"/>. They are not copied.</summary>
    public ReadOnlySpan<T> InPlace<T>(int count)
        where T : unmanaged
    {
        int length = count * Unsafe.SizeOf<T>();
        return MemoryMarshal.Cast<byte, T>(Bytes.AsSpan((int)(BaseStream.Position += length) - length, length));
    }

    public T Attached<T>(Func<JobReader, T> read)
        where T : class
    {
        Require(ReadBoolean());
        return attachments[next++].Open(read);
    }
}

/// <summary>An attachment on a worker: bytes until it is first used, and an object from then on.</summary>
internal sealed class ReceivedAttachment
{
    private readonly Lock gate = new();
    private JobReader? unread;

    public object? Item { get; private set; }

    public void Fill(JobReader reader) => unread = reader;

    public T Open<T>(Func<JobReader, T> read)
        where T : class
    {
        lock (gate)
        {
            using JobReader? reader = unread;
            unread = null;
            return (T)(Item ??= read(reader ?? throw new InvalidDataException("An attachment could not be read.")));
        }
    }
}

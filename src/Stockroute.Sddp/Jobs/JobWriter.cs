using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Jobs;

/// <summary>Something that a job refers to, and how to write it for a worker that does not have it yet.</summary>
internal readonly record struct Attachment(object Item, Action<JobWriter> Write);

/// <summary>
/// Writes a job or a result. Both ends are of the same version, so unlike a saved policy's this layout is free to change.
/// </summary>
internal sealed class JobWriter(Stream stream) : PolicyWriter(stream)
{
    /// <summary>Kept from one use to the next, since growing a large buffer costs more than filling it.</summary>
    private static readonly ConcurrentBag<MemoryStream> Buffers = [];

    public List<Attachment> Attachments { get; } = [];

    public static byte[] BytesOf(Action<JobWriter> write, out List<Attachment> attachments)
    {
        MemoryStream buffer = Buffers.TryTake(out MemoryStream? idle) ? idle : new MemoryStream();
        buffer.SetLength(0);
        using var writer = new JobWriter(buffer);
        write(writer);
        attachments = writer.Attachments;
        byte[] bytes = buffer.ToArray();
        Buffers.Add(buffer);
        return bytes;
    }

    /// <summary>Numbers without their count, which the reader must know.</summary>
    public void InPlace<T>(ReadOnlySpan<T> values)
        where T : unmanaged => Write(MemoryMarshal.AsBytes(values));

    /// <summary>
    /// Refers to something that never changes. A worker fetches it once, gets the same object each time, and keeps it
    /// for as long as the original lives. So one attachment may refer to another only if it holds on to it.
    /// </summary>
    public void Attach<T>(T item, Action<JobWriter, T> write)
        where T : class
    {
        // A reader takes each item of a list to have at least a byte.
        Write(true);
        Attachments.Add(new Attachment(item, writer => write(writer, item)));
    }
}

using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Jobs;

/// <summary>Something that a job refers to, and how to write it for a worker that does not have it yet.</summary>
internal readonly record struct Attachment(object Item, Action<JobWriter> Write);

/// <summary>Writes a job or a result. Both ends are of the same version, so unlike a saved policy's this layout is free to change.</summary>
internal sealed class JobWriter(Stream stream) : PolicyWriter(stream)
{
    public List<Attachment> Attachments { get; } = [];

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

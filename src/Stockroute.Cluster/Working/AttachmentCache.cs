using System.Collections.Concurrent;
using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Working;

/// <summary>The attachments that a worker has. It fetches one only when a job of its own refers to it.</summary>
internal sealed class AttachmentCache(Func<long[], Payload[]> fetch)
{
    private readonly ConcurrentDictionary<long, ReceivedAttachment> held = new();
    private readonly Lock fetching = new();
    private int division;

    public JobReader Open(Assignment assignment)
    {
        if (assignment.Division > division && Interlocked.Exchange(ref division, assignment.Division) != assignment.Division)
        {
            Forget(held.Where(entry => entry.Value.Item is IShare).Select(entry => entry.Key));
        }

        ReceivedAttachment?[] known = Array.ConvertAll(assignment.Jobs.Attachments, held.GetValueOrDefault);
        ReceivedAttachment[] attachments = known.Contains(null)
            ? Complete(assignment.Jobs.Attachments)
            : [.. known.OfType<ReceivedAttachment>()];
        return new JobReader(assignment.Jobs.Bytes, attachments);
    }

    public void Forget(IEnumerable<long> numbers)
    {
        foreach (long number in numbers)
        {
            held.TryRemove(number, out _);
        }
    }

    private ReceivedAttachment[] Complete(long[] numbers)
    {
        using Lock.Scope alone = fetching.EnterScope();
        var added = new Dictionary<long, ReceivedAttachment>();
        var wanted = new Queue<long>();
        ReceivedAttachment[] attachments = Array.ConvertAll(numbers, Find);
        while (wanted.Count > 0)
        {
            Payload[] payloads = fetch([.. wanted]) is [_, ..] some
                ? some
                : throw new InvalidDataException("The job is no longer wanted.");
            foreach (Payload payload in payloads)
            {
                ReceivedAttachment next = added[wanted.Dequeue()];
                next.Fill(new JobReader(payload.Bytes, Array.ConvertAll(payload.Attachments, Find)));
            }
        }

        // Other threads see none of them before all are here.
        foreach ((long number, ReceivedAttachment attachment) in added)
        {
            held[number] = attachment;
        }

        return attachments;

        ReceivedAttachment Find(long number)
        {
            if (!held.TryGetValue(number, out ReceivedAttachment? attachment) && !added.TryGetValue(number, out attachment))
            {
                added[number] = attachment = new ReceivedAttachment();
                wanted.Enqueue(number);
            }

            return attachment;
        }
    }
}

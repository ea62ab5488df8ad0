using System.Collections.Concurrent;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Working;

/// <summary>The attachments that a worker has. It fetches one only when a job of its own refers to it.</summary>
internal sealed class Holdings(Func<long[], Parcel[]> fetch)
{
    private readonly ConcurrentDictionary<long, ReceivedAttachment> held = new();
    private readonly Lock fetching = new();
    private int division;

    public JobReader Open(Order order)
    {
        if (order.Division > division && Interlocked.Exchange(ref division, order.Division) != order.Division)
        {
            Forget(held.Where(entry => entry.Value.Item is IShare).Select(entry => entry.Key));
        }

        ReceivedAttachment?[] known = Array.ConvertAll(order.Jobs.Attachments, held.GetValueOrDefault);
        return new JobReader(order.Jobs.Bytes, known.Contains(null) ? Complete(order.Jobs.Attachments) : [.. known.OfType<ReceivedAttachment>()]);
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
            Parcel[] parcels = fetch([.. wanted]) is [_, ..] some ? some : throw new InvalidDataException("The job is no longer wanted.");
            Array.ForEach(parcels, parcel => added[wanted.Dequeue()].Fill(new JobReader(parcel.Bytes, Array.ConvertAll(parcel.Attachments, Find))));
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

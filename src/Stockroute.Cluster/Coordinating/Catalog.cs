using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

/// <summary>Numbers the attachments, without keeping them alive. What the coordinator's collector frees, the workers may forget.</summary>
internal sealed class Catalog
{
    private const int BytesPerFetch = 8_000_000;

    private readonly ConditionalWeakTable<object, Entry> byItem = [];
    private readonly ConcurrentDictionary<long, WeakReference<Entry>> byNumber = new();
    private long lastNumber;
    private int sweptAfter;

    /// <summary>The parcel's attachments can be fetched for as long as the caller holds on to <paramref name="attachments"/>.</summary>
    public Parcel Pack(Action<JobWriter> write, out List<Attachment> attachments)
    {
        byte[] bytes = JobWriter.BytesOf(write, out attachments);
        return new Parcel(bytes, [.. attachments.Select(attachment => byItem.GetOrAdd(attachment.Item, Register, attachment.Write).Number)]);
    }

    public Parcel[] Fetch(long[] numbers)
    {
        var parcels = new List<Parcel>();
        for (long bytes = 0; parcels.Count < numbers.Length && bytes < BytesPerFetch; bytes += parcels[^1].Bytes.Length)
        {
            if (!byNumber.TryGetValue(numbers[parcels.Count], out WeakReference<Entry>? weak) || !weak.TryGetTarget(out Entry? entry))
            {
                break;
            }

            parcels.Add(Pack(entry.Write, out _));
        }

        return [.. parcels];
    }

    /// <summary>The attachments that have been freed since the last sweep.</summary>
    public long[] Sweep()
    {
        int collections = GC.CollectionCount(1);
        return Interlocked.Exchange(ref sweptAfter, collections) == collections
            ? []
            : [.. byNumber.Where(entry => !entry.Value.TryGetTarget(out _) && byNumber.TryRemove(entry)).Select(entry => entry.Key)];
    }

    private Entry Register(object item, Action<JobWriter> write)
    {
        var entry = new Entry(Interlocked.Increment(ref lastNumber), write);
        byNumber[entry.Number] = new WeakReference<Entry>(entry);
        return entry;
    }

    private sealed record Entry(long Number, Action<JobWriter> Write);
}

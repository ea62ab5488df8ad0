using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

/// <summary>
/// Numbers the attachments, without keeping them alive. What the coordinator's collector frees, the workers may forget.
/// </summary>
internal sealed class AttachmentCatalog
{
    private const int BytesPerFetch = 8_000_000;

    private readonly ConditionalWeakTable<object, CatalogEntry> byItem = [];
    private readonly ConcurrentDictionary<long, WeakReference<CatalogEntry>> byNumber = new();
    private long lastNumber;
    private int sweptAfter;

    /// <summary>
    /// The payload's attachments can be fetched for as long as the caller holds on to <paramref name="attachments"/>.
    /// </summary>
    public Payload Pack(Action<JobWriter> write, out List<Attachment> attachments)
    {
        byte[] bytes = JobWriter.BytesOf(write, out attachments);
        long NumberOf(Attachment attachment) => byItem.GetOrAdd(attachment.Item, Register, attachment.Write).Number;
        return new Payload(bytes, [.. attachments.Select(NumberOf)]);
    }

    public Payload[] Fetch(long[] numbers)
    {
        var payloads = new List<Payload>();
        for (long bytes = 0; payloads.Count < numbers.Length && bytes < BytesPerFetch; bytes += payloads[^1].Bytes.Length)
        {
            if (Find(numbers[payloads.Count]) is not CatalogEntry entry)
            {
                break;
            }

            payloads.Add(Pack(entry.Write, out _));
        }

        return [.. payloads];
    }

    /// <summary>The attachments that have been freed since the last sweep.</summary>
    public long[] Sweep()
    {
        int collections = GC.CollectionCount(1);
        if (Interlocked.Exchange(ref sweptAfter, collections) == collections)
        {
            return [];
        }

        var freed = byNumber.Where(entry => !entry.Value.TryGetTarget(out _) && byNumber.TryRemove(entry));
        return [.. freed.Select(entry => entry.Key)];
    }

    private CatalogEntry? Find(long number) =>
        byNumber.TryGetValue(number, out WeakReference<CatalogEntry>? weak) && weak.TryGetTarget(out CatalogEntry? entry)
            ? entry
            : null;

    private CatalogEntry Register(object item, Action<JobWriter> write)
    {
        var entry = new CatalogEntry(Interlocked.Increment(ref lastNumber), write);
        byNumber[entry.Number] = new WeakReference<CatalogEntry>(entry);
        return entry;
    }

    private sealed record CatalogEntry(long Number, Action<JobWriter> Write);
}

using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

// The side that the workers call: see IDesk.
internal sealed partial class Dispatcher
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    private long lastLease;

    public string Greet(string version)
    {
        if (version != Build.Version)
        {
            notice($"A worker of version {version} was turned away; this is version {Build.Version}.");
        }

        return Build.Version;
    }

    public Guid Join(Introduction worker)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(worker.Version, Build.Version);
        ArgumentOutOfRangeException.ThrowIfLessThan(worker.Threads, 1);
        lock (gate)
        {
            Guid ticket = roster.Add(worker);
            Wake();
            return ticket;
        }
    }

    public void Leave(Guid ticket)
    {
        lock (gate)
        {
            Member member = roster.Hear(ticket);
            roster.Remove(member);
            Wake();
            if (!over.Task.IsCompleted)
            {
                notice($"{member.Name} left.");
            }
        }
    }

    public async Task<News> Pulse(Guid ticket)
    {
        long[] released = catalog.Sweep();
        Member member;
        lock (gate)
        {
            Array.ForEach([.. roster.All], each => each.Released.AddRange(released));
            member = roster.Hear(ticket);
            if (roster.Review())
            {
                Wake();
            }
        }

        await over.Task.WaitAsync(Poll).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            var news = new News([.. member.Released], [.. member.Leases.Values.Where(lease => lease.Batch.IsOver).Select(lease => lease.Number)], over.Task.IsCompleted);
            member.Released.Clear();
            return news;
        }
    }

    public Parcel[] Fetch(Guid ticket, long[] attachments)
    {
        lock (gate)
        {
            roster.Hear(ticket);
        }

        Parcel[] parcels = catalog.Fetch(attachments);
        Interlocked.Add(ref attachmentBytes, parcels.Sum(SizeOf));
        return parcels;
    }

    public async Task<Order?> Exchange(Guid ticket, Receipt? receipt)
    {
        Member member;
        lock (gate)
        {
            member = roster.Hear(ticket);
            if (receipt is not null && member.Leases.Remove(receipt.Lease, out Lease? lease))
            {
                Accept(member, lease, receipt);
            }
        }

        if (Offer(member, out Task arrival) is Order order)
        {
            return order;
        }

        await arrival.WaitAsync(Poll).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Offer(member, out _);
    }

    private static long SizeOf(Parcel parcel) => parcel.Bytes.Length + ((long)sizeof(long) * parcel.Attachments.Length);

    private Order? Offer(Member member, out Task arrival)
    {
        Lease lease;
        int divided;
        lock (gate)
        {
            arrival = workArrived.Task;
            if (current is not Batch batch || !roster.Working.Contains(member)
                || batch.Take(member, batch.Tally.LeaseSize(batch.Jobs.Count, batch.Waiting, Threads)) is not [_, ..] jobs)
            {
                return null;
            }

            lease = new Lease(++lastLease, batch, jobs);
            member.Leases.Add(lease.Number, lease);
            batch.Users++;
            divided = division;
        }

        Order? order = null;
        Use(lease.Batch, () =>
        {
            Parcel parcel = catalog.Pack(writer => Array.ForEach(lease.Jobs, job => lease.Batch.Jobs[job].Write(writer)), out List<Attachment> attachments);
            lease.Attachments = attachments;
            order = new Order(lease.Number, lease.Batch.Tally.Kind, lease.Jobs.Length, parcel, divided);
            lock (gate)
            {
                lease.Batch.Tally.BytesOut += SizeOf(parcel);
            }
        });
        return order;
    }

    private void Accept(Member member, Lease lease, Receipt receipt)
    {
        Batch batch = lease.Batch;
        batch.Tally.Note(lease, receipt);
        if (batch.IsOver)
        {
            return;
        }

        if (receipt.Results is not byte[] results)
        {
            if (!member.HasFailed)
            {
                notice($"{member.Name} failed at a job, which the coordinator will try: {receipt.Failure}");
            }

            member.HasFailed = true;
            batch.NoteFailed(lease.Jobs);
            Monitor.PulseAll(gate);
            return;
        }

        // The worker gets its next jobs without waiting for this.
        bool[] counts = Array.ConvertAll(lease.Jobs, batch.Claim);
        batch.Users++;
        _ = Task.Run(() => Use(batch, () => Apply(lease, counts, results)));
    }

    /// <summary>Each result follows its length, so that one which came second can be passed over.</summary>
    private void Apply(Lease lease, bool[] counts, byte[] results)
    {
        Batch batch = lease.Batch;
        using var reader = new JobReader(results, []);
        foreach ((int i, int job) in lease.Jobs.Index())
        {
            long end = reader.ReadInt32() + reader.BaseStream.Position;
            if (counts[i])
            {
                batch.Jobs[job].ReadResult(reader);
                batch.Done?.Invoke(job);
            }

            reader.BaseStream.Position = end;
        }

        lock (gate)
        {
            batch.Unfinished -= counts.Count(isFirst => isFirst);
            batch.Tally.ByWorkers += counts.Count(isFirst => isFirst);
        }
    }
}

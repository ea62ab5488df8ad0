using Stockroute.Cluster.Protocol;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Cluster.Coordinating;

// The side that the workers call: see ICoordinatorGrain.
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

    public Guid Join(WorkerInfo worker)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(worker.Version, Build.Version);
        ArgumentOutOfRangeException.ThrowIfLessThan(worker.Threads, 1);
        lock (gate)
        {
            Guid ticket = registry.Add(worker);
            Wake();
            return ticket;
        }
    }

    public void Leave(Guid ticket)
    {
        lock (gate)
        {
            WorkerState worker = registry.Hear(ticket);
            registry.Remove(worker);
            Wake();
            if (!over.Task.IsCompleted)
            {
                notice($"{worker.Name} left.");
            }
        }
    }

    public async Task<HeartbeatReply> Heartbeat(Guid ticket)
    {
        long[] released = catalog.Sweep();
        WorkerState worker;
        lock (gate)
        {
            Array.ForEach([.. registry.All], each => each.Released.AddRange(released));
            worker = registry.Hear(ticket);
            if (registry.Review())
            {
                Wake();
            }
        }

        await over.Task.WaitAsync(Poll).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            long[] unwanted = [.. worker.Leases.Values.Where(lease => lease.Batch.IsOver).Select(lease => lease.Number)];
            var reply = new HeartbeatReply([.. worker.Released], unwanted, over.Task.IsCompleted);
            worker.Released.Clear();
            return reply;
        }
    }

    public Payload[] Fetch(Guid ticket, long[] attachments)
    {
        lock (gate)
        {
            registry.Hear(ticket);
        }

        Payload[] payloads = catalog.Fetch(attachments);
        Interlocked.Add(ref attachmentBytes, payloads.Sum(SizeOf));
        return payloads;
    }

    public async Task<Assignment?> Exchange(Guid ticket, AssignmentResult? result)
    {
        WorkerState worker;
        lock (gate)
        {
            worker = registry.Hear(ticket);
            if (result is not null && worker.Leases.Remove(result.Lease, out Lease? lease))
            {
                Accept(worker, lease, result);
            }
        }

        if (Offer(worker, out Task arrival) is Assignment assignment)
        {
            return assignment;
        }

        await arrival.WaitAsync(Poll).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Offer(worker, out _);
    }

    private static long SizeOf(Payload payload) => payload.Bytes.Length + ((long)sizeof(long) * payload.Attachments.Length);

    private Assignment? Offer(WorkerState worker, out Task arrival)
    {
        Lease lease;
        int divisionAtOffer;
        lock (gate)
        {
            arrival = workArrived.Task;
            if (current is not Batch batch || !registry.Working.Contains(worker))
            {
                return null;
            }

            int size = batch.Statistics.LeaseSize(batch.Jobs.Count, batch.Waiting, Threads);
            int[] jobs = batch.Take(worker, size);
            if (jobs.Length == 0)
            {
                return null;
            }

            lease = new Lease(++lastLease, batch, jobs);
            worker.Leases.Add(lease.Number, lease);
            batch.Users++;
            divisionAtOffer = division;
        }

        Assignment? assignment = null;
        Use(lease.Batch, () =>
        {
            Payload payload = catalog.Pack(
                writer => Array.ForEach(lease.Jobs, job => lease.Batch.Jobs[job].Write(writer)),
                out List<Attachment> attachments
            );
            lease.Attachments = attachments;
            assignment = new Assignment(lease.Number, lease.Batch.Statistics.Kind, lease.Jobs.Length, payload, divisionAtOffer);
            lock (gate)
            {
                lease.Batch.Statistics.BytesOut += SizeOf(payload);
            }
        });
        return assignment;
    }

    private void Accept(WorkerState worker, Lease lease, AssignmentResult result)
    {
        Batch batch = lease.Batch;
        batch.Statistics.Note(lease, result);
        if (batch.IsOver)
        {
            return;
        }

        if (result.Results is not byte[] results)
        {
            if (!worker.HasFailed)
            {
                notice($"{worker.Name} failed at a job, which the coordinator will try: {result.Failure}");
            }

            worker.HasFailed = true;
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
            batch.Statistics.ByWorkers += counts.Count(isFirst => isFirst);
        }
    }
}

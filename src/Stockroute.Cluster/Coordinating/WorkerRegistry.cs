using System.Diagnostics;
using Stockroute.Cluster.Protocol;

namespace Stockroute.Cluster.Coordinating;

/// <summary>
/// The workers, in the order in which they joined, and which of them can be counted on. The dispatcher's lock guards it.
/// </summary>
internal sealed class WorkerRegistry(WorkerTimeouts timeouts, Action<string> notice)
{
    private readonly OrderedDictionary<Guid, WorkerState> workers = [];
    private int joined;

    public IEnumerable<WorkerState> All => workers.Values;

    public WorkerState[] Working { get; private set; } = [];

    public Guid Add(WorkerInfo info)
    {
        var worker = new WorkerState(Guid.NewGuid(), ++joined, info);
        workers.Add(worker.Ticket, worker);
        Working = [.. Working, worker];
        notice($"{worker.Name} joined with {info.Threads} {(info.Threads == 1 ? "thread" : "threads")}.");
        if (info.Arithmetic != Build.Arithmetic)
        {
            notice(
                $"{worker.Name} runs {info.Arithmetic}, unlike this machine. "
                    + "The bound holds, but the result may differ slightly from run to run."
            );
        }

        return worker.Ticket;
    }

    /// <exception cref="InvalidOperationException">The ticket is another run's.</exception>
    public WorkerState Hear(Guid ticket)
    {
        WorkerState worker = workers.GetValueOrDefault(ticket)
            ?? throw new InvalidOperationException("This worker has not joined.");
        worker.LastHeard = Stopwatch.GetTimestamp();
        return worker;
    }

    public void Remove(WorkerState worker)
    {
        Recall(worker);
        workers.Remove(worker.Ticket);
        Working = [.. Working.Where(other => other != worker)];
    }

    /// <summary>Takes back the work of those that have gone silent or hang, and says whether anything changed.</summary>
    public bool Review()
    {
        WorkerState[] fit = [.. All.Where(IsFit)];
        WorkerState[] back = [.. fit.Except(Working)];
        WorkerState[] gone = [.. Working.Except(fit)];
        Working = fit;
        foreach (WorkerState worker in back)
        {
            notice($"{worker.Name} is back.");
        }

        foreach (WorkerState worker in gone)
        {
            Recall(worker);
            string consequence = fit.Length > 0 ? "The others take its work." : "The coordinator goes on alone.";
            notice($"{worker.Name} does not answer. {consequence}");
        }

        WorkerState[] absent = [.. All.Where(worker => Stopwatch.GetElapsedTime(worker.LastHeard) > timeouts.Absence)];
        Array.ForEach(absent, Remove);
        return back.Length + gone.Length > 0;
    }

    private static void Recall(WorkerState worker)
    {
        foreach (Lease lease in worker.Leases.Values.Where(lease => !lease.IsRecalled))
        {
            lease.IsRecalled = true;
            lease.Batch.Recall(lease.Jobs);
        }
    }

    private bool IsFit(WorkerState worker) =>
        Stopwatch.GetElapsedTime(worker.LastHeard) < timeouts.Silence
        && worker.Leases.Values.All(lease => lease.Age < timeouts.Lease || lease.Age < 10 * lease.Batch.Statistics.Longest);
}

using System.Diagnostics;
using Stockroute.Cluster.Protocol;

namespace Stockroute.Cluster.Coordinating;

/// <summary>The workers, in the order in which they joined, and which of them can be counted on. The dispatcher's lock guards it.</summary>
internal sealed class WorkerRegistry(WorkerTimeouts timeouts, Action<string> notice)
{
    private readonly OrderedDictionary<Guid, WorkerState> members = [];
    private int joined;

    public IEnumerable<WorkerState> All => members.Values;

    public WorkerState[] Working { get; private set; } = [];

    public Guid Add(WorkerInfo worker)
    {
        var member = new WorkerState(Guid.NewGuid(), ++joined, worker);
        members.Add(member.Ticket, member);
        Working = [.. Working, member];
        notice($"{member.Name} joined with {worker.Threads} {(worker.Threads == 1 ? "thread" : "threads")}.");
        if (worker.Arithmetic != Build.Arithmetic)
        {
            notice(
                $"{member.Name} runs {worker.Arithmetic}, unlike this machine. The bound holds, but the result may differ slightly from run to run."
            );
        }

        return member.Ticket;
    }

    /// <exception cref="InvalidOperationException">The ticket is another run's.</exception>
    public WorkerState Hear(Guid ticket)
    {
        WorkerState member = members.GetValueOrDefault(ticket)
            ?? throw new InvalidOperationException("This worker has not joined.");
        member.LastHeard = Stopwatch.GetTimestamp();
        return member;
    }

    public void Remove(WorkerState member)
    {
        Recall(member);
        members.Remove(member.Ticket);
        Working = [.. Working.Where(other => other != member)];
    }

    /// <summary>Takes back the work of those that have gone silent or hang, and says whether anything changed.</summary>
    public bool Review()
    {
        WorkerState[] fit = [.. All.Where(IsFit)];
        WorkerState[] back = [.. fit.Except(Working)];
        WorkerState[] gone = [.. Working.Except(fit)];
        Working = fit;
        foreach (WorkerState member in back)
        {
            notice($"{member.Name} is back.");
        }

        foreach (WorkerState member in gone)
        {
            Recall(member);
            notice(
                $"{member.Name} does not answer. "
                    + (fit.Length > 0 ? "The others take its work." : "The coordinator goes on alone.")
            );
        }

        Array.ForEach([.. All.Where(member => Stopwatch.GetElapsedTime(member.LastHeard) > timeouts.Absence)], Remove);
        return back.Length + gone.Length > 0;
    }

    private static void Recall(WorkerState member)
    {
        foreach (Lease lease in member.Leases.Values.Where(lease => !lease.IsRecalled))
        {
            lease.IsRecalled = true;
            lease.Batch.Recall(lease.Jobs);
        }
    }

    private bool IsFit(WorkerState member) =>
        Stopwatch.GetElapsedTime(member.LastHeard) < timeouts.Silence
        && member.Leases.Values.All(lease => lease.Age < timeouts.Lease || lease.Age < 10 * lease.Batch.Tally.Longest);
}

using System.Diagnostics;

namespace Stockroute.Cluster.Coordinating;

/// <summary>The workers, in the order in which they joined, and which of them can be counted on. The dispatcher's lock guards it.</summary>
internal sealed class Roster(Patience patience, Action<string> notice)
{
    private readonly OrderedDictionary<Guid, Member> members = [];
    private int joined;

    public IEnumerable<Member> All => members.Values;

    public Member[] Working { get; private set; } = [];

    public Guid Add(Introduction worker)
    {
        var member = new Member(Guid.NewGuid(), ++joined, worker);
        members.Add(member.Ticket, member);
        Working = [.. Working, member];
        notice($"{member.Name} joined with {worker.Threads} {(worker.Threads == 1 ? "thread" : "threads")}.");
        if (worker.Arithmetic != Build.Arithmetic)
        {
            notice($"{member.Name} runs {worker.Arithmetic}, unlike this machine. The bound holds, but the result may differ slightly from run to run.");
        }

        return member.Ticket;
    }

    /// <exception cref="InvalidOperationException">The ticket is another run's.</exception>
    public Member Hear(Guid ticket)
    {
        Member member = members.GetValueOrDefault(ticket) ?? throw new InvalidOperationException("This worker has not joined.");
        member.LastHeard = Stopwatch.GetTimestamp();
        return member;
    }

    public void Remove(Member member)
    {
        Recall(member);
        members.Remove(member.Ticket);
        Working = [.. Working.Where(other => other != member)];
    }

    /// <summary>Takes back the work of those that have gone silent or hang, and says whether anything changed.</summary>
    public bool Review()
    {
        Member[] fit = [.. All.Where(IsFit)];
        Member[] back = [.. fit.Except(Working)];
        Member[] gone = [.. Working.Except(fit)];
        Working = fit;
        foreach (Member member in back)
        {
            notice($"{member.Name} is back.");
        }

        foreach (Member member in gone)
        {
            Recall(member);
            notice($"{member.Name} does not answer. " + (fit.Length > 0 ? "The others take its work." : "The coordinator goes on alone."));
        }

        Array.ForEach([.. All.Where(member => Stopwatch.GetElapsedTime(member.LastHeard) > patience.Absence)], Remove);
        return back.Length + gone.Length > 0;
    }

    private static void Recall(Member member)
    {
        foreach (Lease lease in member.Leases.Values.Where(lease => !lease.IsRecalled))
        {
            lease.IsRecalled = true;
            lease.Batch.Recall(lease.Jobs);
        }
    }

    private bool IsFit(Member member) => Stopwatch.GetElapsedTime(member.LastHeard) < patience.Silence
        && member.Leases.Values.All(lease => lease.Age < patience.Lease || lease.Age < 10 * lease.Batch.Tally.Longest);
}

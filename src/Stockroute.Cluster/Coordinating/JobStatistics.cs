using Stockroute.Cluster.Protocol;

namespace Stockroute.Cluster.Coordinating;

/// <summary>What the jobs of one kind have cost so far. It sizes their leases, and never affects a result.</summary>
internal sealed class JobStatistics(string kind)
{
    /// <summary>A call costs about a millisecond, so a lease should take far longer, until the end of a batch is near.</summary>
    private const double UsualSeconds = 0.1;
    private const double LeastSeconds = 0.004;

    private double secondsPerJob = UsualSeconds;

    public string Kind => kind;

    public int Batches { get; set; }

    /// <summary>From the start of each batch to its end.</summary>
    public TimeSpan Waited { get; set; }

    public long ByWorkers { get; set; }

    public long ByCoordinator { get; set; }

    public long BytesOut { get; set; }

    public long BytesBack { get; set; }

    /// <summary>The time that workers spent running these jobs, all added up.</summary>
    public TimeSpan Worked { get; private set; }

    public TimeSpan Longest { get; private set; }

    public int LeaseSize(int jobs, int waiting, int threads)
    {
        double least = Math.Min(LeastSeconds / secondsPerJob, Math.Ceiling((double)jobs / threads));
        return (int)Math.Max(1, Math.Min(UsualSeconds / secondsPerJob, Math.Max(least, waiting / (2.0 * threads))));
    }

    public void Note(Lease lease, AssignmentResult result)
    {
        secondsPerJob = Math.Max(1e-6, result.Spent.TotalSeconds / lease.Jobs.Length);
        Worked += result.Spent;
        BytesBack += result.Results?.Length ?? 0;
        NoteDuration(lease.Age);
    }

    public void NoteDuration(TimeSpan time) => Longest = time > Longest ? time : Longest;
}

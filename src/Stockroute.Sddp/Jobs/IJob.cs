namespace Stockroute.Sddp.Jobs;

/// <summary>
/// A piece of work that can be done in this process or in another, with the same result. Here it is just run. To go
/// elsewhere it is written, read back by its type's static Read, and run there; its result returns the same way.
/// </summary>
internal interface IJob
{
    void Run(CancellationToken cancellation);

    /// <summary>Changes nothing, so a job can be sent more than once.</summary>
    void Write(JobWriter writer);

    void WriteResult(JobWriter writer);

    /// <summary>Leaves things as <see cref="Run"/> would have.</summary>
    void ReadResult(JobReader reader);
}

/// <summary>Other processes that take jobs.</summary>
internal interface ICluster
{
    /// <summary>The threads that it has at the moment.</summary>
    int Threads { get; }

    /// <summary>
    /// Sees each job done exactly once, and then passes its position to <paramref name="done"/> on any thread. Jobs that
    /// are neighbours in the list tend to go to the same process. What no other takes is left to <paramref name="local"/>.
    /// </summary>
    void Run(IReadOnlyList<IJob> jobs, Action<int>? done, Workers local);
}

/// <summary>A share of a problem that only one worker needs, and that it gives up when the work is divided anew.</summary>
internal interface IShare;

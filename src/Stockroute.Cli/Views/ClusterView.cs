using System.Diagnostics;
using System.Net;
using Stockroute.Cluster.Coordinating;
using static System.FormattableString;

namespace Stockroute.Cli.Views;

/// <summary>What a coordinator says of its cluster, on standard error.</summary>
internal static class ClusterView
{
    public static string Listening(IPEndPoint endpoint, int workers) =>
        $"Listening on {endpoint}."
        + (workers == 0 ? "" : Invariant($" Waiting for {workers} {(workers == 1 ? "worker" : "workers")}."));

    public static IEnumerable<string> Summary(Dispatcher dispatcher, bool inDetail)
    {
        if (dispatcher.FirstJob is not long start)
        {
            yield return "There was no work to share out.";
            yield break;
        }

        var time = Stopwatch.GetElapsedTime(start);
        JobStatistics[] byKind = [.. dispatcher.Statistics];
        long theirs = byKind.Sum(jobs => jobs.ByWorkers);
        long all = theirs + byKind.Sum(jobs => jobs.ByCoordinator);
        double bytes = dispatcher.AttachmentBytes + byKind.Sum(jobs => jobs.BytesOut + jobs.BytesBack);
        double own = time.TotalSeconds - byKind.Sum(jobs => jobs.Waited.TotalSeconds);
        yield return Invariant($"Workers did {theirs} of {all} jobs, with {bytes / 1e6:F1} MB of traffic. ")
            + Invariant($"Of {time.TotalSeconds:F1} s since the first, {own:F1} s went on work that cannot be shared out.");
        foreach (var jobs in inDetail ? byKind : [])
        {
            yield return Invariant($"{jobs.Kind}: {jobs.Batches} batches, ")
                + Invariant($"{jobs.Waited.TotalSeconds:F2} s waited, {jobs.Worked.TotalSeconds:F2} s worked, ")
                + Invariant($"{jobs.BytesOut / 1e6:F1} MB out, {jobs.BytesBack / 1e6:F1} MB back");
        }
    }
}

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
        JobStatistics[] tallies = [.. dispatcher.Statistics];
        long theirs = tallies.Sum(tally => tally.ByWorkers);
        long all = theirs + tallies.Sum(tally => tally.ByCoordinator);
        double bytes = dispatcher.AttachmentBytes + tallies.Sum(tally => tally.BytesOut + tally.BytesBack);
        double own = time.TotalSeconds - tallies.Sum(tally => tally.Waited.TotalSeconds);
        yield return Invariant($"Workers did {theirs} of {all} jobs, with {bytes / 1e6:F1} MB of traffic. ")
            + Invariant($"Of {time.TotalSeconds:F1} s since the first, {own:F1} s went on work that cannot be shared out.");
        foreach (var tally in inDetail ? tallies : [])
        {
            yield return Invariant(
                $"{tally.Kind}: {tally.Batches} batches, {tally.Waited.TotalSeconds:F2} s waited, {tally.Worked.TotalSeconds:F2} s worked, "
            ) + Invariant($"{tally.BytesOut / 1e6:F1} MB out, {tally.BytesBack / 1e6:F1} MB back");
        }
    }
}

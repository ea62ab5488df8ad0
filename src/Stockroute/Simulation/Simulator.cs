using Stockroute.Results;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Simulation;

/// <summary>Runs strategies on common paths.</summary>
internal static class Simulator
{
    public const int MostPaths = 10_000_000;

    /// <summary>As many as a few seconds allow, given the variables that a path has to solve for.</summary>
    public static int UsualPaths(double columns, int fewest = 100) => (int)Math.Clamp(4e6 / columns, fewest, 1000);

    /// <summary>
    /// By strategy. If the workers are cancelled, the paths that were finished count, since they are a fair sample still;
    /// null if there are none, or they are only part of a whole tree.
    /// </summary>
    public static Performance[]? Run(StrategySet strategies, PathSet paths, Workers workers, Action<int>? report)
    {
        Scorecard[] cards =
        [
            .. Enumerable.Range(0, strategies.Strategies).Select(_ => new Scorecard(strategies.Model, paths.Kind)),
        ];
        int each = Math.Clamp(200_000 / strategies.Model.PathColumns / strategies.Strategies, 1, 64);
        int done = 0;
        try
        {
            for (int batch; done < paths.Count; done += batch)
            {
                report?.Invoke(done);
                batch = Math.Min(each * workers.Width, paths.Count - done);
                SeasonJob[] jobs =
                [
                    .. Enumerable.Range(done, batch).Select(index => new SeasonJob(strategies, () => paths.At(index))),
                ];
                workers.Run(jobs);
                foreach ((int strategy, Scorecard card) in cards.Index())
                {
                    Array.ForEach(jobs, job => card.Add(job.Scores[strategy]));
                }
            }
        }
        catch (OperationCanceledException) when (workers.Cancellation.IsCancellationRequested)
        {
            if (done == 0 || paths.Kind == PathKind.WholeTree)
            {
                return null;
            }
        }

        return Array.ConvertAll(cards, card => card.Summarize());
    }
}

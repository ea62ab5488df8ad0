using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp;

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
    public static Performance[]? Run(CaseModel model, IReadOnlyList<IStrategy> strategies, PathSet paths, Workers workers, Action<int>? report)
    {
        Scorecard[] cards = [.. strategies.Select(_ => new Scorecard(model, paths.Kind))];
        int batch = workers.Threads * Math.Clamp(200_000 / model.PathColumns / strategies.Count, 1, 64);
        int done = 0;
        try
        {
            for (; done < paths.Count; done += batch)
            {
                report?.Invoke(done);
                Score[][] scores = workers.Map([.. Enumerable.Range(done, Math.Min(batch, paths.Count - done))], index =>
                {
                    SeasonPath path = paths.At(index);
                    return cards.Select((card, strategy) => card.Score(path, strategies[strategy].Run(path, workers.Cancellation))).ToArray();
                });
                foreach ((int strategy, Scorecard card) in cards.Index())
                {
                    Array.ForEach(scores, path => card.Add(path[strategy]));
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

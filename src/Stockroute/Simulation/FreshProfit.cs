using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Simulation;

/// <summary>A policy's mean profit on new draws from a case's distributions.</summary>
/// <param name="Mean">A path that breaks a hard constraint counts with no charge for that.</param>
/// <param name="Error">The 95% half-width.</param>
/// <param name="Paths">All that were followed.</param>
/// <param name="FailedPaths">Those that break a hard constraint.</param>
/// <param name="Breach">On the first of those, in words.</param>
internal sealed record FreshProfit(double Mean, double Error, int Paths, int FailedPaths, string? Breach)
{
    public const int Blocks = 16;

    /// <summary>A larger hypercube takes out what is linear in demand by itself.</summary>
    private const int SmallBlock = 8;

    /// <summary>A sum of fewer has too long a tail for a few paths to judge.</summary>
    private const int ManyDemands = 200;

    /// <summary>
    /// Each block of paths is a Latin hypercube, and the interval is from the blocks' means. Profit follows the worth of what is
    /// demanded, whose mean is known, so that is a control variate. Null if the workers are cancelled before half the blocks
    /// are done.
    /// </summary>
    public static FreshProfit? Measure(CaseFile file, Policy policy, int pathsPerBlock, long seed, Workers workers)
    {
        PathSet paths = PathSet.Fresh(file, policy.Model, Blocks * pathsPerBlock, seed, pathsPerBlock);
        Performance? run = Simulator.Run(new StrategySet(policy, policy.Model), paths, workers, report: null)?[0];
        int count = (run?.Paths.Count ?? 0) / pathsPerBlock * pathsPerBlock;
        if (run is null || count < Estimate.FewestPaths * pathsPerBlock)
        {
            return null;
        }

        double[] profits = [.. run.Paths.Take(count).Select(path => path.Profit)];
        int demands = file.Outlines.Sum(period =>
            period[0][CaseFormat.Quantity].RandomCells.Length + period[0][CaseFormat.MarketSize].RandomCells.Length
        );
        if (pathsPerBlock <= SmallBlock && demands >= ManyDemands)
        {
            int[] all = [.. Enumerable.Range(0, count)];
            double[] variates = workers
                .Until(CancellationToken.None)
                .Map(all, path => ControlVariateOf(file, policy, paths.At(path)));
            profits = [.. all.Select(path => profits[path] - (SlopeWithout(path / pathsPerBlock) * variates[path]))];

            // A slope from the path's own block would bias it.
            double SlopeWithout(int block)
            {
                int[] others = Array.FindAll(all, path => path / pathsPerBlock != block);
                return Slope(
                    Array.ConvertAll(others, path => variates[path]),
                    Array.ConvertAll(others, path => run.Paths[path].Profit)
                );
            }
        }

        Estimate estimate = Estimate.Of([.. profits.Chunk(pathsPerBlock).Select(block => block.Average())]);
        int failed = run.Paths.ToList().FindIndex(path => path.Breach is not null);
        string? breach =
            failed < 0
                ? null
                : Running.Breach.FirstOf(file.Case, new PolicyStrategy(policy, policy.Model).Run(paths.At(failed), default));
        return new FreshProfit(estimate.Mean, estimate.HalfWidth, count, run.FailedPaths, breach);
    }

    private static double Slope(double[] inputs, double[] outputs)
    {
        double centre = inputs.Average();
        double spread = inputs.Sum(input => Math.Pow(input - centre, 2));
        return spread > 0 ? inputs.Zip(outputs, (input, output) => (input - centre) * output).Sum() / spread : 0;
    }

    /// <summary>The revenue by which a path's demands exceed their means.</summary>
    private static double ControlVariateOf(CaseFile file, Policy policy, SeasonPath path)
    {
        double excess = 0;
        foreach ((int period, RealizedPeriod seen) in path.Periods.Index())
        {
            ScenarioOutline outline = file.Outlines[period][seen.Outcome / policy.Model.Timeline.DrawsOf(period)];
            double discount = policy.Model.Periods[period].Discount;
            foreach (RandomCell cell in outline[CaseFormat.Quantity].RandomCells)
            {
                double price = double.MaxNumber(seen.Conditions.Price[cell.Place, cell.Product], 1e-9);
                excess +=
                    discount * price * (seen.Conditions.Quantity[cell.Place, cell.Product] - cell.Distribution.PartialMean(1));
            }

            foreach (RandomCell cell in outline[CaseFormat.MarketSize].RandomCells)
            {
                double mean = cell.Distribution.PartialMean(1);
                double price = seen.Conditions.PriceSlope[cell.Place, cell.Product] * mean / 2;
                excess += discount * price * (seen.Conditions.MarketSize[cell.Place, cell.Product] - mean);
            }
        }

        return excess;
    }
}

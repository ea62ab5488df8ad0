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
/// <param name="InHorizon">The mean and its error without the periods that are planned after the horizon.</param>
internal sealed record FreshProfit(double Mean, double Error, int Paths, int FailedPaths, string? Breach, Figure InHorizon)
{
    public const int Blocks = 16;

    /// <summary>In the horizon.</summary>
    public IReadOnlyList<MarketService> Markets { get; init; } = [];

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

        int demands = file.Outlines.Sum(period =>
            period[0][CaseFormat.Quantity].RandomCells.Length + period[0][CaseFormat.MarketSize].RandomCells.Length
        );
        int[] all = [.. Enumerable.Range(0, count)];
        Figure Over(int periods, Func<PathOutcome, double> profitOf)
        {
            double[] profits = Array.ConvertAll(all, path => profitOf(run.Paths[path]));
            if (pathsPerBlock <= SmallBlock && demands >= ManyDemands)
            {
                double[] variates = workers
                    .Until(CancellationToken.None)
                    .Map(all, path => ControlVariateOf(file, policy, paths.At(path), periods));
                profits = LessVariates(profits, variates, pathsPerBlock);
            }

            Estimate estimate = Estimate.Of([.. profits.Chunk(pathsPerBlock).Select(block => block.Average())]);
            return new Figure(estimate.Mean, estimate.HalfWidth);
        }

        Figure whole = Over(file.Case.Periods.Count, path => path.WholeProfit);
        int failed = run.Paths.ToList().FindIndex(path => path.Breach is not null);
        string? breach =
            failed < 0
                ? null
                : Running.Breach.FirstOf(file.Case, PolicyStrategy.Of(policy, policy.Model).Run(paths.At(failed), default));
        Figure horizon = file.Case.Continues ? Over(file.Case.Horizon, path => path.Profit) : whole;
        return new FreshProfit(whole.Mean, whole.Error!.Value, count, run.FailedPaths, breach, horizon) { Markets = run.Markets };
    }

    /// <summary>A slope from the path's own block would bias it.</summary>
    private static double[] LessVariates(double[] profits, double[] variates, int pathsPerBlock)
    {
        double SlopeWithout(int block)
        {
            int[] others = [.. Enumerable.Range(0, profits.Length).Where(path => path / pathsPerBlock != block)];
            return Slope(Array.ConvertAll(others, path => variates[path]), Array.ConvertAll(others, path => profits[path]));
        }

        return [.. profits.Select((profit, path) => profit - (SlopeWithout(path / pathsPerBlock) * variates[path]))];
    }

    private static double Slope(double[] inputs, double[] outputs)
    {
        double centre = inputs.Average();
        double spread = inputs.Sum(input => Math.Pow(input - centre, 2));
        return spread > 0 ? inputs.Zip(outputs, (input, output) => (input - centre) * output).Sum() / spread : 0;
    }

    /// <summary>The revenue by which a path's demands exceed their means.</summary>
    private static double ControlVariateOf(CaseFile file, Policy policy, SeasonPath path, int periods)
    {
        double excess = 0;
        foreach ((int period, RealizedPeriod seen) in path.Periods.Take(periods).Index())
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

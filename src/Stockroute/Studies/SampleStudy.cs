using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>One solve on one set of samples, and its policy's profit on the study's common fresh paths.</summary>
internal sealed record Replication(int Size, int Number, double? Bound, double Profit, int FailedPaths, double Seconds);

/// <summary>
/// The replications of one size, and their means. The profit's interval covers both the samples' noise and the paths'.
/// </summary>
internal sealed record SampleRow(int Size, IReadOnlyList<Replication> Replications, Figure? Bound, Figure Profit, int Paths)
{
    public double Seconds => Replications.Average(run => run.Seconds);

    public int FailedPaths => Replications.Sum(run => run.FailedPaths);
}

/// <summary>Shows how many samples are enough: the bound of a sampled case flatters it, and fresh paths do not.</summary>
internal sealed class SampleStudy
{
    public const int UsualReplications = 5;

    private const int Blocks = 10;

    /// <summary>A scenario that was not drawn keeps this much, so that the policy still has an answer to it.</summary>
    private const double Trace = 1e-6;

    private readonly Study study;
    private readonly CaseModel source;
    private readonly PathSet paths;
    private readonly int block;

    public SampleStudy(Study study, int? pathCount)
    {
        this.study = study;
        source = new CaseModel(study.File.Case);
        int count = pathCount ?? Simulator.UsualPaths(source.PathColumns);

        // In a small hypercube, ranks carry a correlation only roughly.
        bool canStratify = study.File.HasDistributions && source.Case.Settings.DemandCorrelation == 0 && count <= Blocks * 1000;
        block = canStratify ? Math.Max(1, count / Blocks) : 1;
        paths = study.File.HasDistributions
            ? PathSet.Fresh(study.File, source, count / block * block, study.Seed, block)
            : PathSet.Own(source, pathCount, count, study.Seed);
    }

    public static IReadOnlyList<int> UsualSizes { get; } = [10, 50, 100];

    /// <exception cref="InvalidCaseException">A size makes the case too large.</exception>
    public IReadOnlyList<SampleRow> Run(IReadOnlyList<int> sizes, int replications)
    {
        var rows = new List<SampleRow>();
        foreach (int size in sizes)
        {
            var runs = new List<Replication>();
            var performances = new List<Performance>();
            for (int number = 1; number <= replications; number++)
            {
                string activity = $"{size} samples, replication {number} of {replications}";
                if (
                    study.Train(Sample(size, number), activity) is not TrainedCase trained
                    || study.Simulate(Study.PolicyOf(trained), source, paths, activity) is not Performance performance
                    || study.IsCancelled
                )
                {
                    return rows;
                }

                performances.Add(performance);
                SolveProgress final = trained.Log[^1];
                runs.Add(
                    new Replication(
                        size,
                        number,
                        final.ProfitBound,
                        WholeProfit(performance),
                        performance.FailedPaths,
                        final.Seconds
                    )
                );
            }

            Figure? bound = runs.TrueForAll(run => run.Bound is not null)
                ? Across([.. runs.Select(run => run.Bound!.Value)])
                : null;
            rows.Add(new SampleRow(size, runs, bound, ProfitOf(performances), paths.Count));
        }

        return rows;
    }

    private static Figure Across(double[] values) =>
        new(values.Average(), values.Length > 1 ? Estimate.Of(values).HalfWidth : null);

    /// <summary>The bounds include the periods after the horizon, so the profits must too.</summary>
    private static double WholeProfit(Performance run) =>
        Scorecard.MeanOf(run.Kind, run.Paths, path => run.Paths[path].WholeProfit).Mean;

    private Figure ProfitOf(List<Performance> performances)
    {
        Figure samples = Across([.. performances.Select(WholeProfit)]);
        double MeanOn(int path) => performances.Average(run => run.Paths[path].WholeProfit);
        double[] byBlock = [.. Enumerable.Range(0, paths.Count).Chunk(block).Select(chunk => chunk.Average(MeanOn))];
        double? ofPaths =
            paths.Kind == PathKind.WholeTree ? 0
            : byBlock.Length >= Estimate.FewestPaths ? Estimate.Of(byBlock).HalfWidth
            : null;
        return samples with
        {
            Error = samples.Error is double first && ofPaths is double second ? double.Hypot(first, second) : null,
        };
    }

    /// <summary>A case without distributions is sampled from its own scenarios.</summary>
    private Case Sample(int size, int number)
    {
        Case whole = source.Case;
        var random = new SplitMix(study.Seed ^ (whole.Settings.Seed << 20), stream: ((long)size << 20) + number);
        if (study.File.HasDistributions)
        {
            return study.File.Resolve(whole.Settings with { Samples = size, Seed = (long)(random.NextDouble() * long.MaxValue) });
        }

        Period Resampled(Period period) => period with { Probabilities = Resample(period.Probabilities, size, random) };
        return whole with { Periods = [.. whole.Periods.Select(Resampled)] };
    }

    /// <summary>Rows that were equal stay equal, so that independent periods stay independent.</summary>
    private static List<IReadOnlyList<double>> Resample(IReadOnlyList<IReadOnlyList<double>> rows, int size, SplitMix random)
    {
        var drawn = new List<IReadOnlyList<double>>();
        foreach (IReadOnlyList<double> row in rows)
        {
            int same = Enumerable.Range(0, drawn.Count).FirstOrDefault(earlier => rows[earlier].SequenceEqual(row), -1);
            drawn.Add(same >= 0 ? drawn[same] : Frequencies(row, size, random));
        }

        return drawn;
    }

    private static double[] Frequencies(IReadOnlyList<double> probabilities, int size, SplitMix random)
    {
        double[] counts = [.. probabilities.Select(probability => probability > 0 ? Trace * size : 0)];
        double[] row = [.. probabilities];
        var layer = new LatticeLayer([row], new int[counts.Length], 1);
        var sampler = new PathSampler(new Lattice([layer]), random);
        Array.ForEach(sampler.Draw(size), path => counts[path[0]]++);
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }
}

using System.Diagnostics;
using System.Globalization;
using Stockroute.Cases.Draws;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Training;
using Stockroute.Simulation;

namespace Stockroute.Solving;

/// <summary>
/// Solves a case that has distributions, and measures the policy on fresh draws. If the case sets its samples, the result is
/// about them. Otherwise points stand for the distributions, as many as the answer needs, and the profit is that on fresh draws.
/// </summary>
internal sealed class DistributionRun(
    CaseFile file,
    SolveRequest options,
    IProgress<SolveProgress>? progress,
    CancellationToken cancellation
)
{
    private const int FewestPoints = 20;
    private const int MostPoints = 4_000;

    /// <summary>In points times the variables of all periods.</summary>
    private const double UsualSize = 12_000;

    /// <summary>A share of the profit. Points that are further off than this, beyond chance, are too few.</summary>
    private const double Precision = 0.003;

    /// <summary>The same for samples that the case itself asks for.</summary>
    private const double Misleading = 0.01;

    /// <summary>In about microseconds.</summary>
    private const double WorkForTheProfit = 4e6;
    private const double WorkForACheck = 3e5;

    private readonly long start = Stopwatch.GetTimestamp();

    private TimeSpan Elapsed => options.TimeSpent + Stopwatch.GetElapsedTime(start);

    /// <summary>0 if the case is about its own draws.</summary>
    public static int FirstPoints(CaseFile file, SolveRequest options)
    {
        if (!file.AnswersForDistributions)
        {
            return 0;
        }

        var model = new CaseModel(file.Case);
        double size = model
            .Periods.Select((period, index) => (double)period.Structure.Columns * file.Outlines[index].Count)
            .Sum();
        int points = (int)Math.Clamp(UsualSize / size, FewestPoints, RandomPeriods(file) == 1 ? 1_000 : 100);
        while (options.Method == MethodKind.Exact && points > FewestPoints && !FitsExactMethod(file, points))
        {
            points = Math.Max(FewestPoints, points * 3 / 4);
        }

        return points;
    }

    public Solution Solve()
    {
        int points = options.Resume?.Model.Case.Points ?? FirstPoints(file, options);
        TrainedCase trained = Train(points);
        FreshProfit? fresh = Measure(trained);
        while (points > 0 && Misleads(trained, fresh) && MayTry(4 * points, trained))
        {
            TrainedCase finer = Train(4 * points);
            if (Measure(finer) is not FreshProfit better)
            {
                break;
            }

            points *= 4;
            trained = finer;
            fresh = better;
        }

        Solution solution = Planner.Describe(trained, options, cancellation, file.AnswersForDistributions ? fresh : null, fresh);
        bool isAboveBound = file.AnswersForDistributions && file.Case.Settings.RiskWeight == 0 && IsAboveBound(trained, fresh);
        string count = trained.Model.Case.Settings.Samples.ToString("N0", CultureInfo.InvariantCulture);
        return solution with
        {
            Status = isAboveBound && solution.Status == SolveStatus.Converged ? SolveStatus.Stalled : solution.Status,
            Gap = isAboveBound ? null : solution.Gap,
            FreshProfit = fresh?.InHorizon,
            GapCovers =
                points > 0
                    ? $"the {count} points a period that stand for the distributions"
                    : $"the {count} samples a period, not the distributions",
            Warnings = [.. solution.Warnings, .. Doubts(trained, fresh, isAboveBound)],
        };
    }

    private static int RandomPeriods(CaseFile file) => file.Outlines.Count(period => period.Any(scenario => scenario.IsRandom));

    private static bool FitsExactMethod(CaseFile file, int points) =>
        new CaseModel(file.WithPoints(points)).TreeColumns <= 0.2 * WholeTree.MostColumns;

    private static bool IsAboveBound(TrainedCase trained, FreshProfit? fresh) =>
        trained.Log[^1].ProfitBound is double bound && fresh?.Mean - fresh?.Error > bound + (1e-6 * Math.Abs(bound));

    private static bool Misleads(TrainedCase trained, FreshProfit? fresh)
    {
        if (trained.Log[^1] is not { ExpectedProfit: double profit } final || fresh is null)
        {
            return false;
        }

        double byChance = 1.3 * (fresh.Error + (final.ExpectedProfitError ?? 0));
        double tolerated = (trained.Model.Case.Points > 0 ? Precision : Misleading) * Math.Abs(profit);
        return Math.Abs(profit - fresh.Mean) > Math.Max(byChance, tolerated);
    }

    private static string Amount(double amount) =>
        amount.ToString(Math.Abs(amount) < 100 ? "0.##" : "N0", CultureInfo.InvariantCulture);

    private bool MayTry(int points, TrainedCase trained) =>
        points <= MostPoints
        && options.Resume is null
        && trained.Result.Work < WorkForTheProfit
        && trained.Result.Status is SolveStatus.Converged or SolveStatus.Stalled
        && !(5 * Elapsed > options.TimeLimit)
        && (options.Method != MethodKind.Exact || FitsExactMethod(file, points))
        && (double)points * trained.Model.PathColumns <= 40 * UsualSize;

    private TrainedCase Train(int points)
    {
        // The rest of the time is for the fresh draws, which need a policy that can leave the tree.
        SolveRequest own = options with { TimeLimit = 0.88 * options.TimeLimit, TimeSpent = Elapsed, WithGeneralPolicy = true };
        return Planner.Train(options.Resume is null ? file.WithPoints(points) : file.Case, own, progress, cancellation);
    }

    private FreshProfit? Measure(TrainedCase trained)
    {
        if (trained.Policy is null)
        {
            return null;
        }

        using var deadline = new CancellationTokenSource();
        using CancellationTokenRegistration grace = cancellation.Register(() => deadline.CancelAfter(TimeSpan.FromSeconds(1)));
        if (!cancellation.IsCancellationRequested && options.TimeLimit is { TotalDays: < 40 } limit)
        {
            deadline.CancelAfter(TimeSpan.FromSeconds(Math.Max(0.05, ((0.98 * limit) - Elapsed).TotalSeconds)));
        }

        var workers = new Workers(options.Threads, deadline.Token, options.Cluster);
        bool hasTargets = trained.Model.Targets.Length > 0;
        double budget =
            file.AnswersForDistributions || hasTargets ? Math.Max(WorkForTheProfit, 0.3 * trained.Result.Work) : WorkForACheck;
        int most = (int)Math.Clamp(budget / trained.WorkPerPath / FreshProfit.Blocks, 1, MostPoints);
        int first = hasTargets ? most : Math.Min(most, 50);
        FreshProfit? fresh = FreshProfit.Measure(file, trained.Policy, first, options.Seed, workers);
        bool NeedsMore(FreshProfit sample) =>
            sample.Error > Precision / 3 * Math.Abs(sample.Mean) || IsAboveBound(trained, sample);
        if (fresh is not null && most > first && NeedsMore(fresh))
        {
            // The first sample only says that more is needed, so that stopping does not depend on the one that is reported.
            fresh = FreshProfit.Measure(file, trained.Policy, most, unchecked(options.Seed + 1_000_003), workers) ?? fresh;
        }

        return fresh;
    }

    private IEnumerable<string> Doubts(TrainedCase trained, FreshProfit? fresh, bool isAboveBound)
    {
        if (fresh is null)
        {
            if (file.AnswersForDistributions && trained.Result.Evaluation is not null)
            {
                yield return "there was no time for fresh draws, "
                    + "so the expected profit is that on the points which stand for the distributions";
            }

            yield break;
        }

        if (fresh.FailedPaths > 0)
        {
            string share = FormattableString.Invariant($"{fresh.FailedPaths:N0} of {fresh.Paths:N0}");
            yield return $"{share} paths of fresh draws break a hard constraint, and count with no charge for it: {fresh.Breach}";
        }

        if ((isAboveBound || Misleads(trained, fresh)) && trained.Log[^1].ExpectedProfit is double profit)
        {
            string figures =
                $"the plan earns {Amount(profit)} on them, but {Amount(fresh.Mean)} ± {Amount(fresh.Error)} on fresh draws";
            yield return file.AnswersForDistributions
                ? $"the points that stand for the distributions are too few, so the bound and the gap may be off: {figures}"
                : $"the samples mislead: {figures}; raise samples, or leave it out";
        }
    }
}

using Stockroute.Cases.Draws;
using Stockroute.Policies;
using Stockroute.Releases;
using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>Follows a solution's policy on some paths, and describes it as a planner would.</summary>
/// <param name="file">The case, or the one that it was changed from.</param>
/// <param name="request">Of the solve. With an outlook, the safety-stock rule is run on the paths too.</param>
/// <param name="cancellation">Leaves the rule out, and makes do with very few paths.</param>
internal sealed class PlanReview(CaseFile file, SolveRequest request, CancellationToken cancellation)
{
    private const int MostPaths = 400;

    /// <summary>In about microseconds, unless the solve itself took far longer.</summary>
    private const double UsualWork = 1e6;

    /// <summary>Set for a what-if, whose distributions the file cannot draw.</summary>
    public bool IsChanged { get; init; }

    /// <summary>Whether figures for single items are wanted, which need more paths than totals do.</summary>
    public bool IsDetailed { get; init; } = request.WithOutlook;

    /// <summary>A solution without a plan comes back as it is.</summary>
    public Solution Of(Solution solution)
    {
        if (solution is not { Policy: Policy policy, FirstPeriod.Count: > 0 })
        {
            return solution;
        }

        var workers = new Workers(request.Threads, CancellationToken.None);
        var network = new SupplyNetwork(policy.Model, file.Routes);
        CaseFile? fresh = file.AnswersForDistributions && !IsChanged ? file : null;
        PathSet paths = PathSet.Stratified(fresh, policy.Model, count: null, PathCount(solution), request.Seed);
        MeanLedger ledger = MeanLedger.Of(network, policy, paths, workers);
        SupplyPlan plan = new SupplyPlanner(solution, network, ledger).Make(workers);
        bool wantsRule = request.WithOutlook && plan.Figures.FillRate is not null && solution.ExpectedProfit is not null;
        return solution with { Supply = plan with { Gain = wantsRule ? GainOverRule(solution, network, ledger, paths) : null } };
    }

    private int PathCount(Solution solution)
    {
        if (cancellation.IsCancellationRequested)
        {
            return Estimate.FewestPaths;
        }

        double work = Math.Max(UsualWork, (IsDetailed ? 0.2 : 0.05) * solution.Work);
        return (int)Math.Clamp(work / solution.WorkPerPath, IsDetailed ? 24 : Estimate.FewestPaths, MostPaths);
    }

    /// <summary>It gets only what the solve has left of any time limit.</summary>
    private RuleGain? GainOverRule(Solution solution, SupplyNetwork network, MeanLedger own, PathSet paths)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (request.TimeLimit is { TotalDays: < 40 } limit)
        {
            deadline.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, limit.TotalSeconds - solution.Log[^1].Seconds)));
        }

        try
        {
            if (new Study(file, request, progress: null, deadline.Token).TuneSafetyStock(network.Model) is not Policy rule)
            {
                return null;
            }

            MeanLedger other = MeanLedger.Of(network, rule, paths, new Workers(request.Threads, deadline.Token));
            Figure gain = Scorecard.AdvantageOf(paths.Kind, own.Paths, other.Paths);

            // Two plans that are the same still differ by a solver's rounding.
            gain =
                Math.Abs(gain.Mean) + (gain.Error ?? 0) < 1e-6 * Math.Abs(solution.ExpectedProfit!.Value)
                    ? new Figure(0, 0)
                    : gain;
            return other.Paths.Exists(path => path.Breach is not null) ? null : new RuleGain(gain, other.Figures());
        }
        catch (Exception failure) when (failure is OperationCanceledException or NumericalException)
        {
            // The plan stands without it.
            return null;
        }
    }
}

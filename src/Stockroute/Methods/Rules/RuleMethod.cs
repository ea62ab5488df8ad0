using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Methods.Rules;

/// <summary>
/// The echelon method under a planner's rules. It plans the relaxation, sizes each item's lots by a program of its own, tunes the
/// policy by simulation, and last sets the levels that meet any fill rates.
/// </summary>
internal sealed class RuleMethod(CaseModel model, long seed) : IMethod
{
    /// <summary>In about microseconds. A large case may take more, in step with its program.</summary>
    private const double TuningWork = 8e6;

    private readonly RuleGoals goals = new(model);
    private MeanPlan? means;
    private RulePolicies? family;
    private PolicyParameters parameters = PolicyParameters.With(0);
    private PolicyTuning? tuning;

    /// <summary>Of the plan with all its goals, which holds only if they are no more than the rules ask for.</summary>
    private double ownBound;
    private bool isFinished;
    private bool isJudged;

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    /// <summary>It is on the mean, which no risk measure is below.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public IGeneralPolicy? Policy { get; private set; }

    public ExpectedPlan? Plan => family?.Plan;

    public double TypicalCost => means?.TypicalCost ?? 1;

    public double WorkPerDecision => family?.WorkPerDecision ?? 1;

    public int WantedPaths => (int)Math.Min(tuning?.PathsFor(0.002) ?? 0, TuningWork / (WorkPerDecision * Lattice.Stages));

    /// <summary>The safety-stock rule, rounded to the rules. It is tuned unless it is given its parameters.</summary>
    public static TunedRule? PlainRule(CaseModel model, PolicyParameters? parameters, long seed, Workers workers)
    {
        var goals = new RuleGoals(model);
        if (MeanPlan.Of(model, workers, new PlanGoals(goals.Penalties, goals.Limits)) is not MeanPlan means)
        {
            return null;
        }

        var rules = new RulePolicies(means, means.Plan, goals, isPlainRule: true, workers);
        if (parameters is null && goals.Limits.Length == 0)
        {
            PolicyTuning tuning = SafetyStockRule.Tuning(rules, model, seed);
            while (!tuning.IsDone)
            {
                tuning.Advance(workers);
            }

            parameters = tuning.Best;
        }

        parameters ??= SafetyStockRule.Usual;
        if (goals.Limits.Length > 0)
        {
            new ServiceCalibration(rules, seed).Run(parameters, workers);
        }

        return new TunedRule(rules.With(parameters, workers), parameters);
    }

    public Step Improve(double allowance, Workers workers) =>
        means is null ? PlanOnMeans(workers)
        : tuning is null ? PlanWithCuts(means, workers)
        : !tuning.IsDone ? Tune(tuning, workers)
        : !isFinished ? Finish(workers)
        : new Step(Changed: true, Work: 0, Forward: null, IsReady: !isJudged, IsLast: isJudged);

    public void Review(PolicyEvaluation evaluation)
    {
        isJudged = evaluation.Policy == Policy;
        if (!evaluation.Rollouts.All(rollout => rollout.IsFeasible) && family!.GuardToTheEnd())
        {
            Adopt(parameters, new Workers(1, CancellationToken.None));
        }
    }

    public void MakeAnyPolicy(Workers workers) => PlanOnMeans(workers);

    private static Direction[] Directions(RulePolicies policies)
    {
        LotPlan lots = policies.Lots;
        int[] tiers = policies.Tiers;
        bool expires = lots.Means.Network.Model.Has(ActivityKind.Expire);
        bool IsPlain(Item item) =>
            item.IsAlone && !expires && (item.Lead + item.Echelon.Depth <= 1 || item.Periods[^1].Shortage.IsOwed);
        bool hasOtherStock = lots.Means.Windows.Any(window =>
            window.Echelon.KeepsStock
            && !lots.Items.Any(item => item.Echelon.Members.Any(member => member.Point == window.Echelon.Root))
        );
        if (
            lots.Items.Length > 0
            && !hasOtherStock
            && lots.Items.Zip(lots.AgeTables).All(own => own.Second is not null || IsPlain(own.First))
        )
        {
            // Each item's own program is already right, and tuning would only fit the paths.
            return [];
        }

        bool hasSetups = lots.Items.Any(item => item.EconomicQuantity > 0);
        bool hasCover = lots.Means.Windows.Any(window =>
            window.Echelon.KeepsStock && lots.CoverOf(window.Echelon, 0, PolicyParameters.With(0)) > 0
        );
        Direction?[] directions =
        [
            hasCover ? (origin, steps) => origin with { LotCover = Math.Max(0, origin.LotCover + (0.5 * steps)) } : null,
            ParameterSearch.Safety(tiers, 0.3),
            hasSetups ? (origin, steps) => origin with { Batching = origin.Batching * Math.Pow(1.5, steps) } : null,
            .. tiers.Select(tier => ParameterSearch.Safety([tier], 0.15)),
        ];
        return [.. directions.OfType<Direction>()];
    }

    private Step PlanOnMeans(Workers workers)
    {
        if (MeanPlan.Of(model, workers, new PlanGoals(goals.Penalties, goals.Limits)) is not MeanPlan found)
        {
            return new Step(Changed: false, Work: 0, Forward: null, IsLast: true);
        }

        family = new RulePolicies(found, found.Plan, goals, isPlainRule: true, workers);
        Adopt(SafetyStockRule.Usual, workers);
        means = found;
        Bound = found.Network.HasRandomTerms || !goals.IsEmpty ? Bound : found.Plan.Bound;
        return new Step(Changed: true, found.Plan.Work, Forward: null);
    }

    private Step PlanWithCuts(MeanPlan found, Workers workers)
    {
        CutPlan cuts = CutPlan.Of(found, workers);
        var policies = new RulePolicies(found, cuts.Plan ?? found.Plan, goals, isPlainRule: false, workers);
        Direction[] directions = Directions(policies);
        PolicyParameters start = PolicyParameters.With(
            cuts.IsSummed || cuts.Plan is null ? 1
            : directions.Length > 0 ? 0.25
            : 0
        );
        Policy = policies.With(start, workers);
        family = policies;
        parameters = start;
        isJudged = false;
        ownBound = Math.Max(cuts.Bound, goals.Penalties is null ? LotBound.Of(policies.Lots, workers) : double.NegativeInfinity);
        Bound = goals.IsEmpty ? Math.Max(Bound, ownBound) : Bound;
        double budget = Math.Max(TuningWork, 1.5 * policies.Plan.Work);
        tuning = new PolicyTuning(policies, start, directions, Lattice, budget, new SplitMix(seed, stream: 3));
        return new Step(Changed: true, policies.Plan.Work, Forward: null);
    }

    private Step Tune(PolicyTuning search, Workers workers)
    {
        double before = search.Work;
        search.Advance(workers);
        if (!ReferenceEquals(search.Best, parameters))
        {
            Adopt(search.Best, workers);
        }

        return new Step(Changed: true, search.Work - before, Forward: null);
    }

    private Step Finish(Workers workers)
    {
        double work = 0;
        bool[] isMet = [];
        if (goals.Limits.Length > 0)
        {
            var calibration = new ServiceCalibration(family!, seed);
            calibration.Run(parameters, workers);
            Adopt(parameters, workers);
            isMet =
            [
                .. model.Targets.Zip(calibration.Reached, (target, reached) =>
                    !target.MayBeOwed && reached >= target.Rate - 1e-4
                ),
            ];
            work = calibration.Work;
        }

        if (!goals.IsEmpty)
        {
            Bound = goals.Penalties is null && !isMet.Contains(false) ? ownBound : BoundWithout(isMet, workers);
        }

        isFinished = true;
        return new Step(Changed: true, work, Forward: null, IsReady: true);
    }

    /// <summary>Penalties are no costs, and a limit bounds only the policies that keep it, so those are left out.</summary>
    private double BoundWithout(bool[] isMet, Workers workers)
    {
        MeanLimit[] limits = [.. goals.Limits.Where((_, limit) => isMet[limit % isMet.Length])];
        if (MeanPlan.Of(model, workers, new PlanGoals(null, limits)) is not MeanPlan plain)
        {
            return double.NegativeInfinity;
        }

        return Math.Max(CutPlan.Of(plain, workers).Bound, LotBound.Of(new LotPlan(plain, plain.Plan, goals, workers), workers));
    }

    private void Adopt(PolicyParameters chosen, Workers workers)
    {
        Policy = family!.With(chosen, workers);
        parameters = chosen;
        isJudged = false;
    }
}

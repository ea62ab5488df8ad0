using Stockroute.Model;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// The echelon bound and policy. The first step gives the safety-stock rule, the second solves the program with cuts, and the
/// rest tune that plan's policy by simulation.
/// </summary>
/// <param name="model">The case.</param>
/// <param name="seed">Of the paths for tuning.</param>
/// <param name="maySettle">Whether to leave a policy as it is once tuning could add little.</param>
internal sealed class EchelonMethod(CaseModel model, long seed, bool maySettle) : IMethod
{
    /// <summary>The plan's own safety stocks are a little low, as shortages at different tiers add up.</summary>
    private const double AddedSafety = 0.25;

    /// <summary>In about microseconds. A large case may take more, in step with its program.</summary>
    private const double TuningWork = 5e6;

    private const double QuickWork = 1.5e6;

    /// <summary>A gap of which tuning seldom closes more than a tenth.</summary>
    private const double SmallGap = 0.004;

    private MeanPlan? means;
    private EchelonPolicies? rules;
    private EchelonPolicies? family;
    private PolicyParameters? parameters;
    private PolicyTuning? tuning;
    private bool isJudged;

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    /// <summary>It is on the mean, which no risk measure is below.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public IGeneralPolicy? Policy { get; private set; }

    /// <summary>The latest that was solved.</summary>
    public ExpectedPlan? Plan { get; private set; }

    public double TypicalCost { get; private set; } = 1;

    public double WorkPerDecision => family?.WorkPerDecision ?? 1;

    /// <summary>Enough to know the cost to 0.2%, if that takes little more work than the tuning did.</summary>
    public int WantedPaths => (int)Math.Min(tuning?.PathsFor(0.002) ?? 0, 1.5 * TuningWork / (WorkPerDecision * Lattice.Stages));

    public Step Improve(double allowance, Workers workers) =>
        means is null ? PlanOnMeans(workers)
        : tuning is null ? PlanWithCuts(means, allowance, workers)
        : Tune(tuning, workers);

    public void Review(PolicyEvaluation evaluation)
    {
        isJudged = evaluation.Policy == Policy;
        if (!evaluation.Rollouts.All(rollout => rollout.IsFeasible) && family!.GuardToTheEnd())
        {
            Adopt(family, parameters!);
        }
    }

    public void MakeAnyPolicy(Workers workers) => PlanOnMeans(workers);

    /// <summary>
    /// A summed cut lets a shortage in one period excuse the safety stock of another, and the more so the longer its window.
    /// </summary>
    private static PolicyParameters ForSummedCuts(EchelonPolicies policies, double lowest, double smoothing)
    {
        double highest = Math.Max(1, policies.Tiers.LastOrDefault());
        double[] safety = [.. Enumerable.Range(0, PolicyParameters.Tiers).Select(tier => lowest + (2 * tier / highest))];
        return new PolicyParameters(safety, Pull: 1, smoothing);
    }

    private static Direction[] Directions(EchelonPolicies policies)
    {
        int[] tiers = policies.Tiers;
        Direction[] smoothing = policies.HasOrdersToSmooth ? [ParameterSearch.Smoothing(3)] : [];
        Direction[] tilt = tiers.Length > 1 ? [ParameterSearch.Tilt(tiers[^1], 0.2)] : [];
        return
        [
            ParameterSearch.Safety(tiers, 0.2),
            .. smoothing,
            .. tilt,
            ParameterSearch.Safety(tiers, 0.1),
            ParameterSearch.Pull(3),
            .. tiers.Select(tier => ParameterSearch.Safety([tier], 0.1)),
        ];
    }

    private Step PlanOnMeans(Workers workers)
    {
        if (MeanPlan.Of(model, workers) is not MeanPlan found)
        {
            return new Step(Changed: false, Work: 0, Forward: null, IsLast: true);
        }

        FlowNetwork network = found.Network;
        rules = found.PoliciesOf(found.Plan, workers);
        Adopt(rules, SafetyStockRule.Usual);
        means = found;
        Plan = found.Plan;
        Bound = network.HasRandomTerms ? Bound : found.Plan.Bound;
        TypicalCost = found.TypicalCost;
        return new Step(Changed: true, found.Plan.Work, Forward: null);
    }

    private Step PlanWithCuts(MeanPlan found, double allowance, Workers workers)
    {
        (ExpectedPlan? plan, double bound, bool hasCuts, bool isSummed) = CutPlan.Of(found, workers);
        if (plan is not null)
        {
            EchelonPolicies policies = found.PoliciesOf(plan, workers);
            Adopt(policies, isSummed ? ForSummedCuts(policies, AddedSafety, smoothing: 4) : PolicyParameters.With(AddedSafety));
            Plan = plan;
        }

        Bound = Math.Max(Bound, bound);
        tuning = StartTuning(isSummed, workers);

        // Only a loose target can be met before any tuning.
        bool isReady = tuning.IsDone || allowance >= 2e-3 * Math.Abs(Bound) || !hasCuts;
        return new Step(Changed: true, Plan!.Work, Forward: null, isReady);
    }

    private PolicyTuning StartTuning(bool isSummed, Workers workers)
    {
        PolicyTuning Along(Direction[] directions, double budget) =>
            new(family!, parameters!, directions, Lattice, budget, new SplitMix(seed, stream: 3));

        double budget = Math.Max(TuningWork, 0.6 * Plan!.Work);
        PolicyTuning search = Along(Directions(family!), budget);

        // The duals of summed cuts can say so little about any one period that the rule is the better start.
        PolicyParameters rule = ForSummedCuts(rules!, lowest: 1, smoothing: 2);
        if (isSummed && search.CostOf(rules!.With(rule), workers) < search.Measure(workers))
        {
            Adopt(rules, rule);
            search = Along(Directions(rules), budget);
        }

        // Profit is flat around the best level, so a small gap does not make the targets right. Where it is quick, they are set.
        bool isQuick = family!.WorkPerDecision * Lattice.Stages < QuickWork / 300;
        Direction[] few = isQuick && family.Tiers.Length > 0 ? [ParameterSearch.Safety(family.Tiers, 0.2)] : [];
        return maySettle && search.GapTo(Bound, workers) < SmallGap ? Along(few, few.Length * QuickWork) : search;
    }

    private Step Tune(PolicyTuning search, Workers workers)
    {
        if (search.IsDone)
        {
            return new Step(Changed: true, Work: 0, Forward: null, IsReady: !isJudged, IsLast: isJudged);
        }

        double before = search.Work;
        search.Advance(workers);
        if (!ReferenceEquals(search.Best, parameters))
        {
            Adopt(family!, search.Best);
        }

        if (search.IsDone && family != rules && search.CostOf(rules!.With(SafetyStockRule.Usual), workers) < search.Cost)
        {
            // The duals have misled, and the plain rule is the better start.
            Adopt(rules, SafetyStockRule.Usual);
            tuning = SafetyStockRule.Tuning(rules, model, seed);
        }

        return new Step(Changed: true, search.Work - before, Forward: null, IsReady: tuning!.IsDone && !isJudged);
    }

    private void Adopt(EchelonPolicies policies, PolicyParameters chosen)
    {
        family = policies;
        parameters = chosen;
        Policy = policies.With(chosen);
        isJudged = false;
    }
}

using System.Globalization;
using Stockroute.Analysis;
using Stockroute.Methods.Echelons;
using Stockroute.Methods.Lagrangian;
using Stockroute.Methods.Lagrangian.Dualizing;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Training;

namespace Stockroute.Solving;

/// <summary>Picks the methods for a case from its size and structure, and sets them up to go on from a saved policy.</summary>
internal sealed class MethodChoice(CaseModel model, SolveRequest options, double gap, Workers workers)
{
    /// <summary>In variables. Joint cuts close a tiny tree at once, and a small one sooner than duals can be tuned.</summary>
    private const double TinyTree = 1_000;

    /// <summary>With more states than this in one part, cuts would not catch up with another method in hours.</summary>
    private const int MostStates = 40;

    /// <summary>
    /// In about microseconds. Unless more was asked for, cuts get this long to pass the echelon bound, and then ten times it.
    /// </summary>
    private const double TrialWork = 3e6;

    /// <summary>
    /// In variables over all outcomes of all periods. With more, a trial would end in its first few iterations.
    /// </summary>
    private const double LargestTrial = 2e5;

    private readonly DualizableCase dualizable = new(model);
    private EchelonMethod? echelons;
    private RuleMethodChoice? rules;

    /// <summary>A resumed run must not be judged on the paths that the first one learnt from.</summary>
    public long Seed { get; } = unchecked(options.Seed + ((options.Resume?.Iterations ?? 0) * 1_000_003L));

    /// <summary>Set if the method tunes duals.</summary>
    public LagrangianMethod? Lagrangian { get; private set; }

    /// <summary>By the relaxation with the better bound; null if there is none.</summary>
    public LimitWorth? Worth =>
        rules?.Echelons?.Plan is ExpectedPlan ruled ? (slots, _) => ruled.WorthOf(slots)
        : echelons?.Plan is ExpectedPlan plan && !(Lagrangian?.Bound >= echelons.Bound) ? (slots, _) => plan.WorthOf(slots)
        : Lagrangian?.Relaxation is Relaxation tuned ? (slots, some) => LimitEstimates.Of(tuned, slots, some)
        : null;

    /// <summary>By fill rate: what it costs to serve one more unit; empty if that is not known.</summary>
    public double[] ServiceCosts => rules?.LimitCosts ?? [];

    private bool MaySettle => options is { Gap: null, TimeLimit: null, Iterations: null };

    /// <exception cref="CannotSolveException">The tree is too large for the exact method.</exception>
    public IMethod Make()
    {
        rules = model.HasRules ? new RuleMethodChoice(model, Seed, workers) : null;
        if (options.Method == MethodKind.Exact)
        {
            return model.TreeColumns > WholeTree.MostColumns
                ? throw TooLarge()
                : rules?.Make(MethodKind.Exact) ?? new WholeTree(model.ToProblem(workers));
        }

        if (options.Resume is not Policy saved)
        {
            return Fresh();
        }

        IGeneralPolicy? rule = saved.Decider is TablePolicy table ? table.Fallback : saved.Decider;
        IMethod method = rule is CutPolicy ? Restored(rule) : Fresh();
        if (Lagrangian is not null && saved.SavedDuals.Length > 0)
        {
            RestoreDuals(Lagrangian, saved.SavedDuals);
        }

        return new ResumedMethod(method, saved.Decider, saved.CostBound);
    }

    private static string Count(double count) => count.ToString(count < 1e12 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);

    private IMethod Fresh()
    {
        if (rules is not null)
        {
            return rules.Make(options.Method);
        }

        if (options.Method is MethodKind.Lagrangian or MethodKind.Echelons)
        {
            return options.Method == MethodKind.Lagrangian ? StartLagrangian(workers) : StartEchelons();
        }

        bool isSmall = model.HasSmallTree && model.HasFewStates;
        if (options.Method == MethodKind.Sddp || (isSmall && (model.TreeColumns <= TinyTree || !dualizable.HasStores)))
        {
            return Cuts(workers);
        }

        if (isSmall)
        {
            var lagrangian = new LagrangianMethod(dualizable, gap, Seed, workers);
            return lagrangian.HasDuals || !model.Risk.IsNeutral
                ? Cuts(workers)
                : new Portfolio(Lagrangian = lagrangian, [ThenCuts]);
        }

        // Duals follow the outcome, and solve a store exactly if its goods come within a period. Echelons see all the rest.
        var shape = new CaseShape(model);
        bool lagrangianSeesMore = shape.SetsPrices || shape.HasRandomCosts;
        bool echelonsSeeMore = shape.HasUpstreamStock || (shape.HasLongLeadTimes && !shape.HasRandomCosts);
        if (!dualizable.HasStores || (echelonsSeeMore && (shape.HasGivenPrices || !shape.HasRandomCosts)))
        {
            return new Portfolio(StartEchelons(), [ThenLagrangian, ThenCuts]);
        }

        return new Portfolio(
            StartLagrangian(workers),
            [(_, _) => echelonsSeeMore ? new Attempt(StartEchelons()) : null, ThenCuts]
        );

        Attempt? ThenLagrangian(bool hasWorked, Workers some) =>
            dualizable.HasStores && (lagrangianSeesMore || !hasWorked || !model.Risk.IsNeutral)
                ? new Attempt(StartLagrangian(some))
                : null;
    }

    private LagrangianMethod StartLagrangian(Workers some) => Lagrangian = new LagrangianMethod(dualizable, gap, Seed, some);

    private EchelonMethod StartEchelons() => echelons = new EchelonMethod(model, Seed, MaySettle);

    /// <summary>Cuts converge, but slowly. They also prove a case infeasible or unbounded.</summary>
    private Attempt? ThenCuts(bool hasWorked, Workers some)
    {
        bool HasTooManyStates() => model.Periods.Max(period => period.Closing.Length) > MostStates * model.Case.Products.Count;
        if (hasWorked && !model.HasFewStates && HasTooManyStates())
        {
            return null;
        }

        bool isTrial = hasWorked && echelons?.Plan is not null && model.Risk.IsNeutral && MaySettle;
        if (isTrial && model.PathColumns * model.Lattice.Layers.Average(layer => layer.Outcomes) > LargestTrial)
        {
            return null;
        }

        JointCuts cuts = Cuts(some);
        return hasWorked && cuts.MostStates > MostStates ? null
            : isTrial ? new Attempt(cuts, TrialWork, 10 * TrialWork)
            : new Attempt(cuts);
    }

    private JointCuts Cuts(Workers some) => new(model.ToProblem(some), Seed);

    private JointCuts Restored(IGeneralPolicy rule)
    {
        byte[] bytes = PolicyCodec.BytesOf(rule.Write);
        using var reader = new PolicyReader(bytes, 1, bytes.Length - 1);
        JointCuts cuts = Cuts(workers);
        cuts.Restore(reader);
        return cuts;
    }

    private void RestoreDuals(LagrangianMethod lagrangian, byte[] tuning)
    {
        try
        {
            using var reader = new PolicyReader(tuning, 0, tuning.Length);
            lagrangian.RestoreProgress(reader, workers);
        }
        catch (InvalidDataException)
        {
            // Another release dualized other constraints. The saved policy and bound still stand while duals are tuned anew.
        }
    }

    private CannotSolveException TooLarge() =>
        new(
            $"The scenario tree is too large to solve whole: its {Count(model.Lattice.TreeWidths()[^1])} paths "
                + $"need {Count(model.TreeColumns)} variables, and the limit is {Count(WholeTree.MostColumns)}. "
                + "Use the method auto, or fewer periods, scenarios or samples."
        );
}

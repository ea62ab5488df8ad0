using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Methods.Echelons;
using Stockroute.Methods.Rules;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;
using Stockroute.Solving;

namespace Stockroute.Studies;

/// <summary>Which paths to simulate on. Without a count, it follows from the size of the case.</summary>
internal sealed record PathOptions(int? Count = null, bool IsFresh = false);

/// <summary>
/// What the commands that train and simulate several times share. Once it is cancelled, they return what they have.
/// </summary>
internal sealed class Study(
    CaseFile file,
    SolveRequest options,
    IProgress<StudyProgress>? progress,
    CancellationToken cancellation
)
{
    private PolicyParameters? ruleParameters;

    public CaseFile File => file;

    /// <summary>The case to train on.</summary>
    public Case Case => field ??= CaseOf(file);

    public Case CaseOf(CaseFile any) => any.WithPoints(DistributionRun.FirstPoints(any, options));

    public long Seed => options.Seed;

    /// <summary>This machine's own.</summary>
    public Workers Threads => new(options.Threads, cancellation);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>Null if the study was cancelled meanwhile.</summary>
    /// <exception cref="InfeasibleCaseException">The case has no plan.</exception>
    public TrainedCase? Train(Case @case, string activity, bool keepDecisions = false)
    {
        progress?.Report(new StudyProgress(activity));
        SolveRequest own = options with
        {
            IsOneOfMany = true,
            TimeSpent = default,
            WithOutlook = keepDecisions,
            WithGeneralPolicy = !keepDecisions,
        };
        TrainedCase trained = Planner.Train(@case, own, progress is null ? null : new Relay(progress, activity), cancellation);
        return IsCancelled ? null : trained;
    }

    /// <exception cref="CannotSolveException">Training reached a limit before it had a policy.</exception>
    public static Policy PolicyOf(TrainedCase trained) =>
        trained.Policy ?? throw new CannotSolveException("A solve reached its limit before it had a policy. Raise --time-limit.");

    /// <summary>
    /// Later calls keep the factors of the first. Null if there is no plan on means, or the study was cancelled meanwhile.
    /// </summary>
    public Policy? TuneSafetyStock(CaseModel model)
    {
        progress?.Report(new StudyProgress("tuning the safety-stock rule"));
        try
        {
            var workers = new Workers(options.Threads, cancellation, options.Cluster);
            TunedRule? rule = model.Stages.HasRules
                ? RuleMethod.PlainRule(model.Stages, ruleParameters, Seed, workers)
                : SafetyStockRule.Of(model.Stages, ruleParameters, Seed, workers);
            ruleParameters = rule?.Parameters;
            return rule is null ? null : new Policy(model, rule.Decider, double.NegativeInfinity, Iterations: 0, SavedDuals: []);
        }
        catch (OperationCanceledException) when (IsCancelled)
        {
            return null;
        }
    }

    public PathSet Paths(CaseModel model, PathOptions asked, int usual) =>
        (asked.IsFresh && file.HasDistributions) || file.AnswersForDistributions
            ? PathSet.Fresh(file, model, asked.Count ?? usual, Seed)
            : PathSet.Own(model, asked.Count, usual, Seed);

    public Performance[]? Simulate(StrategySet strategies, PathSet paths, string activity)
    {
        void Report(int done) => progress?.Report(new StudyProgress(activity, null, done, paths.Count));
        return Simulator.Run(strategies, paths, new Workers(options.Threads, cancellation, options.Cluster), Report);
    }

    public Performance? Simulate(Policy policy, CaseModel source, PathSet paths, string activity = "simulating") =>
        Simulate(new StrategySet(policy, source), paths, activity)?[0];

    private sealed class Relay(IProgress<StudyProgress> onward, string activity) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onward.Report(new StudyProgress(activity, value));
    }
}

using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Running;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Simulation;

/// <summary>
/// A policy, alone or beside the baselines, to be run on common paths. The paths may be of another sampling of its
/// case: <paramref name="source"/> is the one whose outcomes they are numbered by.
/// </summary>
internal sealed class StrategySet(Policy policy, CaseModel source, bool withBaselines = false, Policy? safetyStock = null)
{
    private readonly Lazy<IStrategy[]> strategies = new(() =>
    {
        IStrategy own = PolicyStrategy.Of(policy, source);
        IStrategy[] baselines = withBaselines ? BaselinesOf(policy.Model) : [];
        return safetyStock is null ? [own, .. baselines] : [own, .. baselines, PolicyStrategy.Of(safetyStock, source)];
    });

    public CaseModel Model => policy.Model;

    public int Strategies => (withBaselines ? 4 : 1) + (safetyStock is null ? 0 : 1);

    public static StrategySet Read(JobReader reader)
    {
        CaseModel model = reader.Attached(ReadModel);
        return new StrategySet(ReadPolicy(), reader.Attached(ReadModel), reader.ReadBoolean(), reader.Optional(ReadPolicy));

        Policy ReadPolicy() =>
            new(model, PolicyCodec.Read(reader, model, new Workers(1, CancellationToken.None)), double.NegativeInfinity, 0, []);
    }

    public void Write(JobWriter writer)
    {
        writer.Attach(Model, WriteModel);
        policy.Decider.Write(writer);
        writer.Attach(source, WriteModel);
        writer.Write(withBaselines);
        writer.Optional(safetyStock, rule => rule.Decider.Write(writer));
    }

    public Score Score(int strategy, SeasonPath path, CancellationToken cancellation) =>
        Scorecard.Score(Model, path, strategies.Value[strategy].Run(path, cancellation));

    /// <summary>The plans must commit as early as the policy. Perfect foresight has nothing to wait for.</summary>
    private static IStrategy[] BaselinesOf(CaseModel model)
    {
        var plans = new DeterministicPlans(model.Stages);
        IStrategy InPeriods(IStrategy strategy) => model.Staging is null ? strategy : new StagedStrategy(strategy, model, model);
        var foresight = new PerfectForesight(model.Staging is null ? plans : new DeterministicPlans(model));
        return [InPeriods(new FixedPlan(plans)), InPeriods(new RollingPlan(plans)), foresight];
    }

    private static void WriteModel(JobWriter writer, CaseModel model) => CaseCodec.Write(writer, model.Case);

    private static CaseModel ReadModel(JobReader reader) => new(CaseCodec.ReadCase(reader));
}

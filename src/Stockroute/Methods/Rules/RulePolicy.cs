using System.Collections.Concurrent;
using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>By stage, the node before it, its outcome and the state.</summary>
internal delegate double ControlVariateOf(int stage, int node, int outcome, double[] state);

/// <summary>
/// A policy that keeps a planner's rules, made of one for the relaxation and a <see cref="RuleStage"/> for each stage.
/// </summary>
internal sealed class RulePolicy(RuledStages model, IGeneralPolicy relaxation, RuleStage[] stages) : IGeneralPolicy
{
    /// <summary>A saved policy has none.</summary>
    public ControlVariateOf? Control { get; init; }

    /// <summary>Only for tuning: penalties by stage that count among its costs.</summary>
    public SparseEntry[][]? Charged { get; init; }

    public bool Remembers => false;

    private CaseModel Model => model.Model;

    /// <summary>The policy for the relaxation comes last.</summary>
    public static RulePolicy Read(PolicyReader reader, CaseModel model, Func<IGeneralPolicy> readRelaxation)
    {
        RuleStage[] stages = reader.List(_ => RuleStage.Read(reader), model.Periods.Length);
        return new RulePolicy(new RuledStages(new EchelonStages(model), model), readRelaxation(), stages);
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write((byte)PolicyKind.Rules);
        writer.List(stages, stage => stage.Write(writer));
        relaxation.Write(writer);
    }

    public double[]? Decide(Situation situation, CancellationToken cancellation)
    {
        StageContext context = model.ContextOf(situation, toTheEnd: relaxation is SeparablePolicy { GuardsToTheEnd: true });
        return stages[situation.Stage].Decide(situation, relaxation, context, cancellation);
    }

    public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers)
    {
        var rollout = new Rollout(tree, keepDecisions);
        double[]?[][] states = tree.Allocate<double[]?>();

        // Once the paths have all parted, each is followed to its end without waiting for the others.
        for (int first = 0, end; first < tree.Levels.Length; first = end)
        {
            end = tree.Levels[first].Length == tree.Levels[^1].Length ? tree.Levels.Length : first + 1;
            workers.For(tree.Levels[first].Length, position =>
            {
                for (int stage = first; stage < end; stage++)
                {
                    Visit(rollout, states, stage, position, workers.Cancellation);
                }
            });
        }

        return rollout;
    }

    private void Visit(Rollout rollout, double[]?[][] states, int stage, int position, CancellationToken cancellation)
    {
        Vertex vertex = rollout.Tree.Levels[stage][position];
        rollout.Costs[stage][position] = double.NaN;
        if ((stage == 0 ? [] : states[stage - 1][vertex.Parent]) is not double[] state)
        {
            return;
        }

        PeriodModel period = Model.Periods[stage];
        StageData data = period.DataFor(Model.Timeline.ConditionsOf(stage, vertex.Outcome));
        if (
            Decide(new Situation([.. Enumerable.Repeat(-1, stage), vertex.Outcome], data, state), cancellation)
            is not double[] levels
        )
        {
            return;
        }

        states[stage][position] = period.StateAfter(levels);
        rollout.Costs[stage][position] =
            data.CostOf(levels) + (Charged?[stage].Sum(penalty => penalty.Weight * levels[penalty.Index]) ?? 0);
        rollout.Decisions?[stage][position] = levels;
        if (Control is not null && !rollout.Tree.IsWhole)
        {
            int node =
                stage == 0 ? 0 : Model.Lattice.Layers[stage - 1].NodeOf[rollout.Tree.Levels[stage - 1][vertex.Parent].Outcome];
            rollout.ControlVariates[stage][position] = Control(stage, node, vertex.Outcome, state);
        }
    }
}

/// <summary>What all rule policies of a case share.</summary>
internal sealed class RuledStages(EchelonStages stages, CaseModel model)
{
    private readonly StockAges[] ages = Array.ConvertAll(model.Periods, period => new StockAges(period));
    private readonly ConcurrentDictionary<int, DecisionProblem?> guards = new();

    public CaseModel Model => model;

    public StageContext ContextOf(Situation situation, bool toTheEnd) =>
        new(
            model.Periods[situation.Stage],
            model.Lattice.Layers[situation.Stage].NodeOf[situation.Outcome],
            ages[situation.Stage],
            own => Guarded(own, toTheEnd)
        );

    private StageData? Guarded(Situation situation, bool toTheEnd)
    {
        int key = toTheEnd ? ~situation.Stage : situation.Stage;
        if (guards.GetOrAdd(key, _ => stages.Guarded(situation.Stage, toTheEnd)) is not DecisionProblem problem)
        {
            return null;
        }

        var data = new StageData(problem.Structure);
        problem.Write(situation.Outcome, data);
        situation.Data.CopyInto(data);
        return data;
    }
}

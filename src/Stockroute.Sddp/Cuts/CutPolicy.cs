using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Cuts;

/// <summary>One part's share of a policy: its node models by stage and node, and the cut before the first stage.</summary>
internal sealed record PartPolicy(Part Part, NodeModel[][] Models, OptimalityCut? Root);

/// <summary>What a part did at a vertex, in its own units.</summary>
/// <param name="State">What it passed on.</param>
/// <param name="Cost">The true stage cost.</param>
/// <param name="ControlVariate">See <see cref="Rollout.ControlVariates"/>.</param>
/// <param name="Residual">How much more the stage cost than the approximation before it had promised.</param>
/// <param name="Penalty">What it paid at the <see cref="PenaltyCap"/>. The residual counts no more than this.</param>
internal sealed record VertexDecision(double[] State, double Cost, double ControlVariate, double Residual, double Penalty);

/// <summary>
/// Decides by solving each stage against its cuts. Every decision starts from the node's saved basis, so that ties are
/// always broken alike and the policy that was evaluated is the one that runs.
/// </summary>
internal sealed class CutPolicy(IReadOnlyList<PartPolicy> parts, Func<int, int, int> columnsOf) : IGeneralPolicy
{
    public bool Remembers => false;

    public double[]? Decide(Situation situation, CancellationToken cancellation)
    {
        double[] decision = new double[situation.Data.Structure.Columns];
        return parts.All(part => new OutOfSampleDecision(part, situation, cancellation).TryDecide(decision)) ? decision : null;
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write((byte)PolicyKind.Cuts);
        CutCodec.Write(writer, parts);
    }

    public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers) => Follow(tree, keepDecisions, workers, out _);

    /// <summary><paramref name="visits"/> is by part, stage and vertex, and null where a part had no feasible decision.</summary>
    public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers, out VertexDecision?[][][] visits)
    {
        var rollout = new Rollout(tree, keepDecisions);
        VertexDecision?[][][] byPart = [.. parts.Select(_ => tree.Allocate<VertexDecision?>())];
        for (int stage = 0; stage < tree.Levels.Length; stage++)
        {
            Vertex[] level = tree.Levels[stage];
            double[]?[]? decisions = rollout.Decisions?[stage];
            for (int vertex = 0; decisions is not null && vertex < level.Length; vertex++)
            {
                decisions[vertex] = new double[columnsOf(stage, level[vertex].Outcome)];
            }

            FollowStage(tree, stage, byPart, decisions, workers);
            for (int vertex = 0; vertex < level.Length; vertex++)
            {
                for (int part = 0; part < parts.Count; part++)
                {
                    VertexDecision? visit = byPart[part][stage][vertex];
                    rollout.Costs[stage][vertex] += (visit?.Cost ?? double.NaN) * parts[part].Part.MoneyUnit;
                    rollout.ControlVariates[stage][vertex] += (visit?.ControlVariate ?? 0) * parts[part].Part.MoneyUnit;
                }

                if (decisions is not null && double.IsNaN(rollout.Costs[stage][vertex]))
                {
                    decisions[vertex] = null;
                }
            }
        }

        visits = byPart;
        return rollout;
    }

    private static NodeModel ModelAt(PartPolicy policy, int stage, Vertex vertex) =>
        policy.Models[stage][policy.Part.Problem.Lattice.Layers[stage].NodeOf[vertex.Outcome]];

    private static VertexDecision Judge(
        PartPolicy policy,
        ScenarioTree tree,
        int stage,
        Vertex vertex,
        double[] state,
        StageAnswer answer
    )
    {
        OptimalityCut? promise =
            stage == 0 ? policy.Root : ModelAt(policy, stage - 1, tree.Levels[stage - 1][vertex.Parent]).HighestCut(state);
        double promised = promise?.ByOutcome[vertex.Outcome]!.At(state) ?? answer.Value;
        double residual = answer.TrueCost - answer.Penalty.Waived + answer.CostToGo - promised;
        double controlVariate = promise?.ControlVariate(vertex.Outcome, state) ?? 0;
        return new VertexDecision(answer.NextState, answer.TrueCost, controlVariate, residual, answer.Penalty.Charged);
    }

    private void FollowStage(ScenarioTree tree, int stage, VertexDecision?[][][] visits, double[]?[]? decisions, Workers workers)
    {
        Vertex[] level = tree.Levels[stage];
        var jobs = new List<ForwardJob>();
        var items = new List<int>();
        foreach ((int part, PartPolicy policy) in parts.Index())
        {
            MultistageProblem problem = policy.Part.Problem;
            foreach ((int position, Vertex vertex) in level.Index())
            {
                double[]? state = stage == 0 ? problem.InitialState : visits[part][stage - 1][vertex.Parent]?.State;
                if (state is not null)
                {
                    NodeModel model = ModelAt(policy, stage, vertex);
                    double[][] values = problem.Stages[stage].Outcomes;
                    jobs.Add(new ForwardJob(model, stage, values, vertex.Outcome, state, keepDecision: decisions is not null));
                    items.Add((part * level.Length) + position);
                }
            }
        }

        workers.Run(jobs, job =>
        {
            (int part, int position) = Math.DivRem(items[job], level.Length);
            if (jobs[job].Answer is not StageAnswer answer)
            {
                return;
            }

            visits[part][stage][position] = Judge(parts[part], tree, stage, level[position], jobs[job].State, answer);
            if (decisions?[position] is double[] whole)
            {
                parts[part].Part.Place(stage, level[position].Outcome, answer.Decision, whole);
            }
        });
    }
}

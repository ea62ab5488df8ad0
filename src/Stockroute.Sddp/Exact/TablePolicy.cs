using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Exact;

/// <summary>Looks decisions up by their history. Off the tree it has no answer but its fallback's.</summary>
internal sealed record TablePolicy(MultistageProblem Problem, Rollout Whole, IGeneralPolicy? Fallback) : IGeneralPolicy
{
    private readonly Dictionary<Vertex, int>[] positions = Array.ConvertAll(Whole.Tree.Levels, level =>
        level.Index().ToDictionary(known => known.Item with { Weight = 0 }, known => known.Index)
    );

    public bool Remembers => true;

    /// <summary>Reads the table; the saved fallback follows it.</summary>
    public static TablePolicy Read(PolicyReader reader, MultistageProblem problem)
    {
        var rollout = new Rollout(ScenarioTree.Whole(problem.Lattice), keepDecisions: true);
        foreach ((int stage, Vertex[] level) in rollout.Tree.Levels.Index())
        {
            rollout.Costs[stage] = reader.Numbers<double>(level.Length);
            int ColumnsAt(int vertex) => problem.SubproblemOf(stage, level[vertex].Outcome).Structure.Columns;
            rollout.Decisions![stage] = reader.List(vertex => reader.Numbers<double>(ColumnsAt(vertex)), level.Length);
        }

        return new TablePolicy(problem, rollout, Fallback: null);
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write((byte)PolicyKind.Table);
        for (int stage = 0; stage < positions.Length; stage++)
        {
            writer.Numbers<double>(Whole.Costs[stage]);
            writer.List(Whole.Decisions![stage], decision => writer.Numbers<double>(decision));
        }

        writer.Optional(Fallback, fallback => fallback.Write(writer));
    }

    public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers)
    {
        var rollout = new Rollout(tree, keepDecisions: true);
        int[] parents = [0];
        for (int stage = 0; stage < tree.Levels.Length; stage++)
        {
            parents = Array.ConvertAll(tree.Levels[stage], vertex =>
                positions[stage][new Vertex(parents[vertex.Parent], vertex.Outcome, 0)]
            );
            rollout.Costs[stage] = Array.ConvertAll(parents, position => Whole.Costs[stage][position]);
            rollout.Decisions![stage] = Array.ConvertAll(parents, position => Whole.Decisions![stage][position]);
        }

        return rollout;
    }

    public double[]? Decide(Situation situation, CancellationToken cancellation) =>
        LookUp(situation) ?? Fallback?.Decide(situation, cancellation);

    private double[]? LookUp(Situation situation)
    {
        int position = 0;
        foreach ((int stage, int outcome) in situation.History.Index())
        {
            if (!positions[stage].TryGetValue(new Vertex(position, outcome, 0), out position))
            {
                return null;
            }
        }

        double[] decision = Whole.Decisions![situation.Stage][position]!;
        double rounding = 1e-8 * situation.State.Select(Math.Abs).DefaultIfEmpty().Max();
        if (situation.Offset is not null || !situation.Data.Matches(Problem.DataOf(situation.Stage, situation.Outcome)))
        {
            return null;
        }

        int[] incoming = situation.Data.Structure.Incoming;
        bool IsSameState(int state) => Math.Abs(decision[incoming[state]] - situation.State[state]) <= rounding + 1e-12;
        return Enumerable.Range(0, incoming.Length).All(IsSameState) ? decision : null;
    }
}

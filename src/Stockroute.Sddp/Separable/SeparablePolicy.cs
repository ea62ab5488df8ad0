using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Separable;

/// <summary>Decides by solving the real stage against a sum of value functions of one variable each.</summary>
/// <param name="kind">The method that made it, which decides how a reader guards its stages.</param>
/// <param name="expanded">Its nodes are what the policy remembers.</param>
/// <param name="deciders">By stage.</param>
/// <param name="costsToGo">By stage and node.</param>
/// <param name="control">A saved policy has none.</param>
internal sealed class SeparablePolicy(
    PolicyKind kind,
    ExpandedLattice expanded,
    Deciders deciders,
    Lazy<CostToGo>[][] costsToGo,
    IControlVariate? control
) : IGeneralPolicy
{
    public bool GuardsToTheEnd => deciders.GuardsToTheEnd;

    public bool Remembers => expanded.Memory.Any(depth => depth > 0);

    /// <summary>This is a released format: see docs/policy-file.md before changing it.</summary>
    public static SeparablePolicy Read(PolicyReader reader, PolicyKind kind, IStages model)
    {
        var expanded = new ExpandedLattice(model.Lattice, reader.Numbers<int>(model.Lattice.Stages));
        int pieces = reader.ReadInt32();
        bool guardsToTheEnd = reader.ReadBoolean();
        var sums = new StateSum[expanded.Layers.Length][];
        var costsToGo = new Lazy<CostToGo>[expanded.Layers.Length][];
        for (int stage = 0; stage < costsToGo.Length; stage++)
        {
            sums[stage] = reader.List(_ => StateSum.Read(reader));
            costsToGo[stage] = reader.List(_ => new Lazy<CostToGo>(CostToGo.Read(reader)), expanded.Layers[stage].Nodes);
            int count = sums[stage].Length;
            bool Fits(CostToGo costToGo) => costToGo.Lowest.Length == count && costToGo.Pieces.Length == count * pieces;
            PolicyReader.Require(costsToGo[stage].All(costToGo => Fits(costToGo.Value)));
        }

        return new SeparablePolicy(kind, expanded, new Deciders(model, sums, pieces, guardsToTheEnd), costsToGo, control: null);
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write((byte)kind);
        writer.Numbers<int>(expanded.Memory);
        writer.Write(deciders.Pieces);
        writer.Write(deciders.GuardsToTheEnd);
        for (int stage = 0; stage < costsToGo.Length; stage++)
        {
            writer.List(deciders.Sums[stage], sum => sum.Write(writer));
            writer.List(costsToGo[stage], costToGo => CostToGo.Write(writer, costToGo.Value));
        }
    }

    public double[]? Decide(Situation situation, CancellationToken cancellation)
    {
        CostToGo costToGo = costsToGo[situation.Stage][expanded.NodeAfter(situation.History)].Value;
        var input = new StageInput(situation.Outcome, situation.State, costToGo, situation);
        return deciders[situation.Stage].Decide(input, keepColumns: true, cancellation)?.Columns;
    }

    public Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers) => Follow(tree, keepDecisions, workers, out _);

    /// <summary>For each stage, the state in which one path enters it; null if the path is infeasible.</summary>
    public double[][]? StatesOn(int[] path, Workers workers)
    {
        Rollout rollout = Follow(ScenarioTree.Of([path]), keepDecisions: false, workers, out Stop?[][] stops);
        return rollout.IsFeasible ? [.. stops.SkipLast(1).Select(level => level[0]!.State).Prepend([])] : null;
    }

    private Rollout Follow(ScenarioTree tree, bool keepDecisions, Workers workers, out Stop?[][] stops)
    {
        var rollout = new Rollout(tree, keepDecisions);
        Stop?[][] visited = stops = tree.Allocate<Stop?>();
        workers.For(tree.Levels.Length, stage =>
        {
            Array.Fill(rollout.Costs[stage], double.NaN);
            deciders[stage].Prepare(workers.HasHelp);
            _ = costsToGo[stage][0].Value;
        });

        // Once the paths have all parted, each is followed to its end without waiting for the others.
        for (int first = 0, end; first < tree.Levels.Length; first = end)
        {
            end = tree.Levels[first].Length == tree.Levels[^1].Length ? tree.Levels.Length : first + 1;
            FollowStages(rollout, stops, first, end, workers);
        }

        if (!tree.IsWhole && control is not null)
        {
            workers.For(visited.Length, stage =>
                MeasureControlVariates(control, stage, visited[stage], rollout.ControlVariates[stage])
            );
        }

        return rollout;
    }

    /// <summary>Through stages in which no path branches, so that each keeps its position.</summary>
    private void FollowStages(Rollout rollout, Stop?[][] stops, int first, int end, Workers workers)
    {
        Vertex[][] levels = rollout.Tree.Levels;
        Stop?[] starts = Array.ConvertAll(levels[first], vertex =>
            first == 0 ? new Stop([], 0) : stops[first - 1][vertex.Parent]
        );
        int[] open = [.. Enumerable.Range(0, starts.Length).Where(position => starts[position] is not null)];
        PathJob[] jobs = Array.ConvertAll(open, position =>
        {
            var steps = new PathStep[end - first];
            for (int stage = first, node = starts[position]!.Node; stage < end; stage++)
            {
                int source = levels[stage][position].Outcome;
                node = expanded.Layers[stage].NodeOf[expanded.Layers[stage].Child[node][source]];
                steps[stage - first] = new PathStep(deciders[stage], source, costsToGo[stage][node]);
            }

            return new PathJob(steps, starts[position]!.State, rollout.Decisions is not null);
        });
        workers.Run(jobs);
        foreach ((int position, PathJob job) in open.Zip(jobs))
        {
            Stop stop = starts[position]!;
            foreach ((int step, StageDecision decision) in job.Decisions.Index())
            {
                int stage = first + step;
                int outcome = expanded.Layers[stage].Child[stop.Node][levels[stage][position].Outcome];
                rollout.Costs[stage][position] = decision.Cost;
                rollout.Decisions?[stage][position] = decision.Columns;
                var arrival = new Arrival(stop.Node, outcome, stop.State);
                stop = new Stop(decision.State, expanded.Layers[stage].NodeOf[outcome], arrival);
                stops[stage][position] = stop;
            }
        }
    }

    private static void MeasureControlVariates(IControlVariate control, int stage, Stop?[] stops, double[] variates)
    {
        foreach (int[] positions in Enumerable.Range(0, stops.Length).Where(position => stops[position] is not null).Chunk(32))
        {
            double[] found = control.ControlVariate(stage, Array.ConvertAll(positions, position => stops[position]!.Arrival));
            foreach ((int i, int position) in positions.Index())
            {
                variates[position] = found[i];
            }
        }
    }

    /// <summary>Where a decision leaves a path, and how the path came to it.</summary>
    private sealed record Stop(double[] State, int Node, Arrival Arrival = default);
}

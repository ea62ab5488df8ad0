using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Pricing;

/// <summary>Measures a <see cref="Walk.Luck"/> whose mean is exactly 0.</summary>
internal interface IControlVariate
{
    double[] Luck(int stage, Arrival[] arrivals);
}

/// <summary>Decides by solving the real stage against a sum of value functions of one variable each.</summary>
/// <param name="kind">The method that made it, which decides how a reader guards its stages.</param>
/// <param name="chain">Its nodes are what the policy remembers.</param>
/// <param name="deciders">By stage.</param>
/// <param name="outlooks">By stage and node.</param>
/// <param name="control">A saved policy has none.</param>
internal sealed class SeparablePolicy(
    PolicyKind kind, Chain chain, Deciders deciders, Lazy<StageOutlook>[][] outlooks, IControlVariate? control) : IGeneralPolicy
{
    public bool Remembers => chain.Memory.Any(depth => depth > 0);

    /// <summary>This is a released format: see docs/policy-file.md before changing it.</summary>
    public static SeparablePolicy Read(PolicyReader reader, PolicyKind kind, IStages model)
    {
        var chain = new Chain(model.Lattice, reader.Numbers<int>(model.Lattice.Stages));
        int pieces = reader.ReadInt32();
        bool guardsToTheEnd = reader.ReadBoolean();
        var tallies = new Tally[chain.Layers.Length][];
        var outlooks = new Lazy<StageOutlook>[chain.Layers.Length][];
        for (int stage = 0; stage < outlooks.Length; stage++)
        {
            tallies[stage] = reader.List(_ => Tally.Read(reader));
            outlooks[stage] = reader.List(_ => new Lazy<StageOutlook>(StageOutlook.Read(reader)), chain.Layers[stage].Nodes);
            int count = tallies[stage].Length;
            PolicyReader.Require(outlooks[stage].All(outlook => outlook.Value.Lowest.Length == count && outlook.Value.Pieces.Length == count * pieces));
        }

        return new SeparablePolicy(kind, chain, new Deciders(model, tallies, pieces, guardsToTheEnd), outlooks, control: null);
    }

    public void Write(PolicyWriter writer)
    {
        writer.Write((byte)kind);
        writer.Numbers<int>(chain.Memory);
        writer.Write(deciders.Pieces);
        writer.Write(deciders.GuardsToTheEnd);
        for (int stage = 0; stage < outlooks.Length; stage++)
        {
            writer.List(deciders.Tallies[stage], tally => tally.Write(writer));
            writer.List(outlooks[stage], outlook => StageOutlook.Write(writer, outlook.Value));
        }
    }

    public double[]? Decide(Situation situation, CancellationToken cancellation)
    {
        StageOutlook outlook = outlooks[situation.Stage][chain.NodeAfter(situation.History)].Value;
        var question = new StageQuestion(situation.Outcome, situation.State, outlook, situation);
        return deciders[situation.Stage].Decide(question, keepColumns: true, cancellation)?.Columns;
    }

    public Walk Follow(ScenarioTree tree, bool keepDecisions, Workers workers) => Follow(tree, keepDecisions, workers, out _);

    /// <summary>For each stage, the state in which one path enters it; null if the path is infeasible.</summary>
    public double[][]? StatesOn(int[] path, Workers workers) =>
        Follow(ScenarioTree.Of([path]), keepDecisions: false, workers, out Stop?[][] stops).IsFeasible
            ? [[], .. stops.SkipLast(1).Select(level => level[0]!.State)]
            : null;

    private Walk Follow(ScenarioTree tree, bool keepDecisions, Workers workers, out Stop?[][] stops)
    {
        var walk = new Walk(tree, keepDecisions);
        Stop?[][] visited = stops = tree.Allocate<Stop?>();
        workers.For(tree.Levels.Length, stage =>
        {
            Array.Fill(walk.Costs[stage], double.NaN);
            deciders[stage].Prepare(workers.HasHelp);
            _ = outlooks[stage][0].Value;
        });

        // Once the paths have all parted, each is followed to its end without waiting for the others.
        for (int first = 0, end; first < tree.Levels.Length; first = end)
        {
            end = tree.Levels[first].Length == tree.Levels[^1].Length ? tree.Levels.Length : first + 1;
            FollowStages(walk, stops, first, end, workers);
        }

        if (!tree.IsWhole && control is not null)
        {
            workers.For(visited.Length, stage => MeasureLuck(control, stage, visited[stage], walk.Luck[stage]));
        }

        return walk;
    }

    /// <summary>Through stages in which no path branches, so that each keeps its position.</summary>
    private void FollowStages(Walk walk, Stop?[][] stops, int first, int end, Workers workers)
    {
        Vertex[][] levels = walk.Tree.Levels;
        Stop?[] starts = Array.ConvertAll(levels[first], vertex => first == 0 ? new Stop([], 0) : stops[first - 1][vertex.Parent]);
        int[] open = [.. Enumerable.Range(0, starts.Length).Where(position => starts[position] is not null)];
        PathJob[] jobs = Array.ConvertAll(open, position =>
        {
            var steps = new PathStep[end - first];
            for (int stage = first, node = starts[position]!.Node; stage < end; stage++)
            {
                int source = levels[stage][position].Outcome;
                node = chain.Layers[stage].NodeOf[chain.Layers[stage].Child[node][source]];
                steps[stage - first] = new PathStep(deciders[stage], source, outlooks[stage][node]);
            }

            return new PathJob(steps, starts[position]!.State, walk.Decisions is not null);
        });
        workers.Run(jobs);
        foreach ((int position, PathJob job) in open.Zip(jobs))
        {
            Stop stop = starts[position]!;
            foreach ((int step, StageDecision decision) in job.Decisions.Index())
            {
                int stage = first + step;
                int outcome = chain.Layers[stage].Child[stop.Node][levels[stage][position].Outcome];
                walk.Costs[stage][position] = decision.Cost;
                walk.Decisions?[stage][position] = decision.Columns;
                stops[stage][position] = stop = new Stop(decision.State, chain.Layers[stage].NodeOf[outcome], new Arrival(stop.Node, outcome, stop.State));
            }
        }
    }

    private static void MeasureLuck(IControlVariate known, int stage, Stop?[] stops, double[] luck)
    {
        foreach (int[] positions in Enumerable.Range(0, stops.Length).Where(position => stops[position] is not null).Chunk(32))
        {
            double[] found = known.Luck(stage, Array.ConvertAll(positions, position => stops[position]!.Arrival));
            foreach ((int i, int position) in positions.Index())
            {
                luck[position] = found[i];
            }
        }
    }

    /// <summary>Where a decision leaves a path, and how the path came to it.</summary>
    private sealed record Stop(double[] State, int Node, Arrival Arrival = default);
}

using System.Numerics;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Solvers;

namespace Stockroute.Methods.Lagrangian;

/// <summary>Tunes duals to raise the bound. Its gradient in a dual is the expected use of the resource less its supply.</summary>
internal sealed class DualTuner
{
    /// <summary>Routes and links are never made sharper than this: holding them removes the bias anyway.</summary>
    private const double LeastSoftness = 0.01;
    private const double TiltPerSoftness = 0.03;

    private readonly DualizedProblem problem;
    private readonly SmoothStage[] stages;
    private readonly double[][][] duals;
    private readonly LevelRange[] ranges;
    private readonly List<TunedSeries> variables = [];
    private readonly ResponsePool responses;
    private QuasiNewton descent;

    /// <summary>Starts from a tuner of the same problem on a coarser expanded lattice, if there is one.</summary>
    public DualTuner(DualizedProblem problem, int points, DualTuner? coarser)
    {
        this.problem = problem;
        responses = new ResponsePool(problem.Expanded, points);
        stages = [.. problem.Stages.Select((stage, index) => new SmoothStage(stage, problem.Expanded.Layers[index]))];
        duals = Array.ConvertAll(stages, stage => stage.Duals);
        Flows = Array.ConvertAll(stages, stage => stage.Flows);
        Visited = Array.ConvertAll(problem.Stores, store => new LevelRange[store.Stages.Length]);
        ranges = coarser is null ? Array.ConvertAll(problem.Stores, FirstRange) : [.. coarser.ranges];
        if (coarser is not null)
        {
            int[][] within = problem.Expanded.Within(coarser.problem.Expanded);
            for (int stage = 0; stage < stages.Length; stage++)
            {
                stages[stage].Inherit(coarser.stages[stage], within[stage]);
            }
        }

        descent = ListVariables(startFeasible: coarser is null);
    }

    public bool HasDuals => variables.Count > 0;

    /// <summary>By stage and resource: see <see cref="SmoothStage.Flows"/>.</summary>
    public double[][][] Flows { get; }

    /// <summary>By store and stage.</summary>
    public LevelRange[][] Visited { get; }

    public static DualTuner Read(PolicyReader reader, DualizedProblem problem, int points)
    {
        var tuner = new DualTuner(problem, points, coarser: null);
        reader.Numbers<LevelRange>(tuner.ranges.Length).CopyTo(tuner.ranges, 0);
        foreach ((int stage, ExpandedLayer layer) in problem.Expanded.Layers.Index())
        {
            double[][] state = [.. tuner.stages[stage].State];
            double[][] saved = reader.List(_ => reader.Numbers<double>(layer.Outcomes), state.Length);
            for (int series = 0; series < saved.Length; series++)
            {
                saved[series].CopyTo(state[series], 0);
            }
        }

        tuner.descent = tuner.ListVariables(startFeasible: false);
        return tuner;
    }

    public void Write(PolicyWriter writer)
    {
        writer.Numbers<LevelRange>(ranges);
        foreach ((int stage, ExpandedLayer layer) in problem.Expanded.Layers.Index())
        {
            writer.List([.. stages[stage].State], series => writer.Numbers<double>(series.AsSpan(0, layer.Outcomes)));
        }
    }

    public UnsmoothedDuals Settle() => new(problem, Array.ConvertAll(stages, stage => stage.Tuned));

    /// <summary>One round of tuning. Softness is a share of a typical dual: less is more exact, and slower to converge.</summary>
    public void Tune(int evaluations, double softness, Workers workers)
    {
        foreach (SmoothStage stage in stages)
        {
            stage.RouteSoftness = Math.Max(softness, LeastSoftness);
            stage.LinkSoftness = 2 * stage.RouteSoftness;
        }

        ResponseJob[] jobs = workers.Map(problem.Groups(workers), group => JobOf(group, TiltPerSoftness * softness));
        void EvaluateAt(double[] point, double[] gradient, bool mayBeLast)
        {
            Array.ForEach(jobs, job => job.ReturnsVisited = mayBeLast);
            Evaluate(point, gradient, jobs, workers);
        }

        descent.Descend(EvaluateAt, HasDuals ? evaluations : 1);
        workers.Until(CancellationToken.None).For(stages.Length, stage => stages[stage].Hold());
        for (int store = 0; store < ranges.Length; store++)
        {
            ranges[store] = NextRange(problem.Stores[store], ranges[store], Visited[store]);
        }
    }

    private static LevelRange FirstRange(Store store)
    {
        double from = -Math.Min(MostOwed(store), 2 * store.Volume);
        double to = (3 * store.Volume) + store.Stages.Sum(stage => stage.Inflow);
        return new LevelRange(from, to);
    }

    private static double MostOwed(Store store) => store.Stages.Max(stage => stage.OweLimit.Max());

    /// <summary>
    /// Keeps some room around the levels visited, and otherwise leaves the grid alone, since moving it jolts the gradient.
    /// </summary>
    private static LevelRange NextRange(Store store, LevelRange range, LevelRange[] visited)
    {
        double width = range.To - range.From;
        double highest = Math.Max(visited.Max(stage => stage.To), 0.1 * store.Volume);
        double lowest = visited.Min(stage => stage.From);
        double to =
            highest > range.To - (0.03 * width) ? range.To + width
            : highest < 0.55 * range.To ? 1.4 * highest
            : range.To;
        double from = lowest < range.From + (0.03 * width) ? 2 * range.From : range.From;
        return new LevelRange(Math.Max(from, -MostOwed(store)), Math.Min(to, 1e4 * store.Volume));
    }

    /// <summary>Variables are scaled by probability and volume, so that a step moves every dual about equally far.</summary>
    private static double ScaleOf(Resource resource, double mass) =>
        mass > 0 ? Math.Sqrt(resource.Unit / (mass * resource.Volume)) : 0;

    private QuasiNewton ListVariables(bool startFeasible)
    {
        variables.Clear();
        var point = new List<double>();
        var lower = new List<double>();
        bool hasDiscounts = problem.Stages.Any(stage => stage.Resources.Any(resource => resource.HasOtherSources));
        UnsmoothedDuals? start = hasDiscounts ? Settle() : null;
        for (int stage = 0; stage < stages.Length; stage++)
        {
            double[] weight = problem.Expanded.Layers[stage].Weight;
            foreach (Resource resource in problem.Stages[stage].Resources.Where(resource => resource.IsTuned))
            {
                double[] tuned = stages[stage].Tuned[resource.Index]!;
                double[] scale = Array.ConvertAll(weight, mass => ScaleOf(resource, mass));
                int sign = resource.Kind == ResourceKind.Limit ? -1 : 1;
                variables.Add(new TunedSeries(tuned, Flows[stage][resource.Index], scale, point.Count, sign));
                for (int outcome = 0; outcome < weight.Length; outcome++)
                {
                    bool isSigned = true;
                    if (resource.Kind == ResourceKind.Balance)
                    {
                        int lane = outcome % Vector<double>.Count;
                        double cheapest = start!.Cheapest(stage, resource, outcome - lane)[lane];
                        isSigned = cheapest < Routing.Closed(resource);
                        double discount = (isSigned ? cheapest : resource.Guess) - start.Duals[stage][resource.Index][outcome];
                        tuned[outcome] = startFeasible ? discount : tuned[outcome];
                    }

                    point.Add(scale[outcome] > 0 ? tuned[outcome] / scale[outcome] : 0);
                    lower.Add(isSigned ? 0 : double.NegativeInfinity);
                }
            }
        }

        return new QuasiNewton([.. point], [.. lower], firstStep: 0.01);
    }

    private ResponseJob JobOf(PlacedGroup group, double tilt)
    {
        double[][][][] held = [.. group.Offers.Select((offers, stage) => Array.ConvertAll(offers, stages[stage].HeldShares))];
        var round = new GroupRound(group.Group, responses, stages[0].RouteSoftness, tilt, group.Pick(ranges), held);
        double[][] DualsOf(int[] sources, int stage) => Array.ConvertAll(sources, source => duals[stage][source]);
        return new ResponseJob(round, [.. group.Sources.Select(DualsOf)], group.Pick(Visited));
    }

    private void Evaluate(double[] point, double[] gradient, ResponseJob[] jobs, Workers workers)
    {
        foreach (TunedSeries variable in variables)
        {
            for (int outcome = 0; outcome < variable.Scale.Length; outcome++)
            {
                variable.Tuned[outcome] = point[variable.First + outcome] * variable.Scale[outcome];
            }
        }

        workers.For(stages.Length, stage => stages[stage].SetDuals());
        for (int stage = stages.Length - 2; stage >= 0; stage--)
        {
            foreach (Resource claim in problem.Stages[stage].Claims)
            {
                problem.Expanded.Expect(stage, duals[stage + 1][claim.Next!.Index], duals[stage][claim.Index]);
            }
        }

        workers.Run(jobs);
        workers.For(stages.Length, stage =>
        {
            stages[stage].StartFlows();
            foreach ((PlacedGroup group, ResponseJob job) in problem.Groups(workers).Zip(jobs))
            {
                job.AddSums(stage, group.Sources[stage], Flows[stage]);
            }
        });
        for (int stage = 0; stage + 1 < stages.Length; stage++)
        {
            foreach (Resource claim in problem.Stages[stage].Claims)
            {
                problem.Expanded.Carry(stage, Flows[stage][claim.Index], Flows[stage + 1][claim.Next!.Index]);
            }
        }

        workers.For(stages.Length, stage => stages[stage].FlowFromBalances());
        foreach (TunedSeries variable in variables)
        {
            for (int outcome = 0; outcome < variable.Scale.Length; outcome++)
            {
                gradient[variable.First + outcome] = variable.Sign * variable.Flow[outcome] * variable.Scale[outcome];
            }
        }
    }

    /// <summary>A tuned series, and where it lies in the vector that is minimised over.</summary>
    private sealed record TunedSeries(double[] Tuned, double[] Flow, double[] Scale, int First, int Sign);
}

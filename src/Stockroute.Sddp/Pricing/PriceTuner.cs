using System.Numerics;
using Stockroute.Sddp.Pricing.Stores;
using Stockroute.Sddp.Saving;

namespace Stockroute.Sddp.Pricing;

/// <summary>Tunes prices to raise the bound. Its gradient in a price is the expected use of the resource less its supply.</summary>
internal sealed class PriceTuner
{
    /// <summary>Routes and links are never made sharper than this: holding them removes the bias anyway.</summary>
    private const double LeastSoftness = 0.01;
    private const double TiltPerSoftness = 0.03;

    private readonly PricedProblem problem;
    private readonly SmoothStage[] stages;
    private readonly double[][][] prices;
    private readonly Reach[] ranges;
    private readonly List<Variable> variables = [];
    private readonly ResponsePool responses;
    private QuasiNewton descent;

    /// <summary>Starts from a tuner of the same problem on a coarser chain, if there is one.</summary>
    public PriceTuner(PricedProblem problem, int points, PriceTuner? coarser)
    {
        this.problem = problem;
        responses = new ResponsePool(problem.Chain, points);
        stages = [.. problem.Stages.Select((stage, index) => new SmoothStage(stage, problem.Chain.Layers[index]))];
        prices = Array.ConvertAll(stages, stage => stage.Prices);
        Flows = Array.ConvertAll(stages, stage => stage.Flows);
        Reach = Array.ConvertAll(problem.Stores, store => new Reach[store.Stages.Length]);
        ranges = coarser is null ? Array.ConvertAll(problem.Stores, FirstRange) : [.. coarser.ranges];
        if (coarser is not null)
        {
            int[][] within = problem.Chain.Within(coarser.problem.Chain);
            for (int stage = 0; stage < stages.Length; stage++)
            {
                stages[stage].Inherit(coarser.stages[stage], within[stage]);
            }
        }

        descent = ListVariables(startFeasible: coarser is null);
    }

    public bool HasPrices => variables.Count > 0;

    /// <summary>By stage and resource: see <see cref="SmoothStage.Flows"/>.</summary>
    public double[][][] Flows { get; }

    /// <summary>By store and stage.</summary>
    public Reach[][] Reach { get; }

    public static PriceTuner Read(PolicyReader reader, PricedProblem problem, int points)
    {
        var tuner = new PriceTuner(problem, points, coarser: null);
        reader.Numbers<Reach>(tuner.ranges.Length).CopyTo(tuner.ranges, 0);
        foreach ((int stage, ChainLayer layer) in problem.Chain.Layers.Index())
        {
            double[][] state = [.. tuner.stages[stage].State];
            foreach ((int series, double[] saved) in reader.List(_ => reader.Numbers<double>(layer.Outcomes), state.Length).Index())
            {
                saved.CopyTo(state[series], 0);
            }
        }

        tuner.descent = tuner.ListVariables(startFeasible: false);
        return tuner;
    }

    public void Write(PolicyWriter writer)
    {
        writer.Numbers<Reach>(ranges);
        foreach ((int stage, ChainLayer layer) in problem.Chain.Layers.Index())
        {
            writer.List([.. stages[stage].State], series => writer.Numbers<double>(series.AsSpan(0, layer.Outcomes)));
        }
    }

    public TruePrices Settle() => new(problem, Array.ConvertAll(stages, stage => stage.Tuned));

    /// <summary>One round of tuning. Softness is a share of a typical price: less is more exact, and slower to converge.</summary>
    public void Tune(int evaluations, double softness, Workers workers)
    {
        foreach (SmoothStage stage in stages)
        {
            stage.RouteSoftness = Math.Max(softness, LeastSoftness);
            stage.LinkSoftness = 2 * stage.RouteSoftness;
        }

        ResponseJob[] jobs = workers.Map(problem.Groups(workers), group => JobOf(group, TiltPerSoftness * softness));
        descent.Descend(
            (point, gradient, mayBeLast) =>
            {
                Array.ForEach(jobs, job => job.ReturnsReach = mayBeLast);
                Evaluate(point, gradient, jobs, workers);
            },
            HasPrices ? evaluations : 1);
        workers.Until(CancellationToken.None).For(stages.Length, stage => stages[stage].Hold());
        for (int store = 0; store < ranges.Length; store++)
        {
            ranges[store] = NextRange(problem.Stores[store], ranges[store], Reach[store]);
        }
    }

    private static Reach FirstRange(Store store) => new(
        -Math.Min(store.Stages.Max(stage => stage.OweLimit.Max()), 2 * store.Volume),
        (3 * store.Volume) + store.Stages.Sum(stage => stage.Inflow));

    /// <summary>Keeps some room around the levels visited, and otherwise leaves the grid alone, since moving it jolts the gradient.</summary>
    private static Reach NextRange(Store store, Reach range, Reach[] reach)
    {
        double width = range.To - range.From;
        double highest = Math.Max(reach.Max(stage => stage.To), 0.1 * store.Volume);
        double lowest = reach.Min(stage => stage.From);
        double to = highest > range.To - (0.03 * width) ? range.To + width : highest < 0.55 * range.To ? 1.4 * highest : range.To;
        double from = lowest < range.From + (0.03 * width) ? 2 * range.From : range.From;
        return new Reach(Math.Max(from, -store.Stages.Max(stage => stage.OweLimit.Max())), Math.Min(to, 1e4 * store.Volume));
    }

    /// <summary>Variables are scaled by probability and volume, so that a step moves every price about equally far.</summary>
    private QuasiNewton ListVariables(bool startFeasible)
    {
        variables.Clear();
        var point = new List<double>();
        var lower = new List<double>();
        TruePrices? start = problem.Stages.Any(stage => stage.Resources.Any(resource => resource.HasOtherSources)) ? Settle() : null;
        for (int stage = 0; stage < stages.Length; stage++)
        {
            double[] weight = problem.Chain.Layers[stage].Weight;
            foreach (Resource resource in problem.Stages[stage].Resources.Where(resource => resource.IsTuned))
            {
                double[] tuned = stages[stage].Tuned[resource.Index]!;
                double[] scale = Array.ConvertAll(weight, mass => mass > 0 ? Math.Sqrt(resource.Unit / (mass * resource.Volume)) : 0);
                variables.Add(new Variable(tuned, Flows[stage][resource.Index], scale, point.Count, resource.Kind == ResourceKind.Limit ? -1 : 1));
                for (int outcome = 0; outcome < weight.Length; outcome++)
                {
                    bool isSigned = true;
                    if (resource.Kind == ResourceKind.Balance)
                    {
                        int lane = outcome % Vector<double>.Count;
                        double cheapest = start!.Cheapest(stage, resource, outcome - lane)[lane];
                        isSigned = cheapest < Routing.Closed(resource);
                        double discount = (isSigned ? cheapest : resource.Guess) - start.Prices[stage][resource.Index][outcome];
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
        return new ResponseJob(
            new GroupRound(group.Group, responses, stages[0].RouteSoftness, tilt, group.Pick(ranges), held),
            [.. group.Sources.Select((sources, stage) => Array.ConvertAll(sources, source => prices[stage][source]))],
            group.Pick(Reach));
    }

    private void Evaluate(double[] point, double[] gradient, ResponseJob[] jobs, Workers workers)
    {
        foreach (Variable variable in variables)
        {
            for (int outcome = 0; outcome < variable.Scale.Length; outcome++)
            {
                variable.Tuned[outcome] = point[variable.First + outcome] * variable.Scale[outcome];
            }
        }

        workers.For(stages.Length, stage => stages[stage].Price());
        for (int stage = stages.Length - 2; stage >= 0; stage--)
        {
            foreach (Resource claim in problem.Stages[stage].Claims)
            {
                problem.Chain.Expect(stage, prices[stage + 1][claim.Next!.Index], prices[stage][claim.Index]);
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
                problem.Chain.Carry(stage, Flows[stage][claim.Index], Flows[stage + 1][claim.Next!.Index]);
            }
        }

        workers.For(stages.Length, stage => stages[stage].FlowFromBalances());
        foreach (Variable variable in variables)
        {
            for (int outcome = 0; outcome < variable.Scale.Length; outcome++)
            {
                gradient[variable.First + outcome] = variable.Sign * variable.Flow[outcome] * variable.Scale[outcome];
            }
        }
    }

    /// <summary>A tuned series, and where it lies in the vector that is minimised over.</summary>
    private sealed record Variable(double[] Tuned, double[] Flow, double[] Scale, int First, int Sign);
}

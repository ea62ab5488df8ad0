using BenchmarkDotNet.Attributes;
using Stockroute.Methods.Lagrangian.Stores;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Problems;
using Stockroute.Tests.Stores;

namespace Stockroute.Benchmarks;

/// <summary>One store over 12 stages of 20 outcomes, with its value found at 32 levels in each.</summary>
public class StoreKernels
{
    private const int Points = 32;
    private static readonly LevelRange Range = new(-30, 130);

    private readonly RandomStore store = new(seed: 1, stages: 12, outcomes: 20);
    private readonly LevelRange[] ranges = [.. Enumerable.Repeat(Range, 12)];
    private readonly LevelRange[] visited = new LevelRange[12];
    private readonly double[][][] flows;
    private readonly StoreBound bound;
    private readonly StoreResponse response;
    private readonly PartTraining cuts;

    /// <summary>Sets up each kernel's buffers.</summary>
    public StoreKernels()
    {
        flows = Array.ConvertAll(store.Duals, stage => Array.ConvertAll(stage, series => new double[series.Length]));
        bound = new StoreBound(store.Expanded, Points);
        response = new StoreResponse(store.Expanded, Points);
        cuts = new PartTraining(Splitting.Split(store.ToProblem())[0]);
        cuts.AddInitialCuts(CancellationToken.None);
    }

    /// <summary>The same stages as live, warm-started LPs that have only their first cuts, which favours them.</summary>
    [Benchmark(Baseline = true)]
    public double Highs()
    {
        double total = 0;
        foreach ((int index, Stage stage) in cuts.Problem.Stages.Index())
        {
            using var solver = new StageSolver(cuts.Nodes[index][0].Model, index, CancellationToken.None);
            foreach ((int outcome, double[] values) in stage.Outcomes.Index())
            {
                for (int point = 0; point < Points; point++)
                {
                    solver.Solve(outcome, values, [point]);
                    total += solver.Value;
                }
            }
        }

        return total;
    }

    /// <summary>The kernel behind the bound.</summary>
    [Benchmark]
    public double Tangents() => bound.Solve(store.Store, store.Duals, ranges)![0][0].Facets[0].Line.Intercept;

    /// <summary>The kernel that tunes the duals, with its forward pass.</summary>
    [Benchmark]
    public void Vectors() => response.Respond(store.Store, Range, tilt: 0, store.Duals, flows, visited);
}

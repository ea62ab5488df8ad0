using BenchmarkDotNet.Attributes;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;
using Stockroute.Sddp.Tests.Interior;

namespace Stockroute.Benchmarks;

/// <summary>The quadratic program that a policy solves for a decision, on ten random networks.</summary>
public class StageKernels
{
    private readonly StageData[] stages =
    [
        .. Enumerable.Range(0, 10).Select(seed => new Network(seed) { HasSquares = true }.Build()),
    ];
    private readonly QuadraticSolver[] solvers;
    private readonly double[] values;

    /// <summary>Works out each problem's sparsity, as a policy does once a stage.</summary>
    public StageKernels()
    {
        solvers = Array.ConvertAll(stages, stage => new QuadraticSolver(stage.Structure));
        values = new double[stages.Max(stage => stage.Structure.Columns)];
    }

    /// <summary>Simplex, with tangents for the squares.</summary>
    [Benchmark(Baseline = true)]
    public void Highs() => SolveAll(simplexOnly: true);

    /// <summary>Our own interior-point method.</summary>
    [Benchmark]
    public void InteriorPoint() => SolveAll(simplexOnly: false);

    private void SolveAll(bool simplexOnly)
    {
        for (int i = 0; i < stages.Length; i++)
        {
            solvers[i].SolveAndReport(stages[i], values, default, simplexOnly, CancellationToken.None);
        }
    }
}

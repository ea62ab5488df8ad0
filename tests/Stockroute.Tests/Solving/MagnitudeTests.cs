using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

/// <summary>A case restated in other units, or with huge numbers for "no limit" and "forbidden", is the same case.</summary>
public sealed class MagnitudeTests
{
    private const int SeedCount = 7;

    private static readonly Dictionary<string, RandomCaseOptions> Restatements = new()
    {
        ["money x 1e6"] = new() { Money = 1e6 },
        ["money x 1e-3"] = new() { Money = 1e-3 },
        ["quantities x 1e6"] = new() { Quantity = 1e6 },
        ["quantities x 1e-3"] = new() { Quantity = 1e-3 },
        ["one product x 1e6"] = new() { FirstProductUnits = 1e6 },
        ["one product x 1e-6"] = new() { FirstProductUnits = 1e-6 },
        ["capacities of 1e9"] = new() { NoLimit = 1e9 },
        ["capacities of 1e15"] = new() { NoLimit = 1e15 },
        ["penalties of 1e9"] = new() { Penalty = 1e9 },
    };

    public static MatrixTheoryData<string, int> Cases => new(Restatements.Keys, Enumerable.Range(1, SeedCount));

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_restated_case_has_the_same_optimum(string restatement, int seed)
    {
        var options = Restatements[restatement];
        var plain = RandomCases.Read(seed).SolveIfBounded(Solves.Exact);
        var restated = RandomCases.Read(seed, options);
        foreach (var method in new[] { Solves.Tight, Solves.Exact })
        {
            var solution = restated.SolveIfBounded(method);
            if ((plain?.RiskAdjustedProfit ?? plain?.ExpectedProfit) is double optimum)
            {
                AssertOptimum(optimum, solution, options.Money * options.Quantity);
            }
            else if (options.NoLimit is null && options.Penalty is null)
            {
                Assert.Equal(plain?.Status, solution?.Status);
            }
            else
            {
                // A penalty can make an infeasible case feasible, and a capacity an unbounded one bounded.
                Assert.Contains(solution?.Status, new SolveStatus?[] { plain?.Status, SolveStatus.Converged, SolveStatus.Infeasible });
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Prices_bound_a_restated_case_truly(string restatement, int seed)
    {
        var options = Restatements[restatement];
        var plain = RandomCases.Read(seed).SolveIfBounded(Solves.Exact);
        if ((plain?.RiskAdjustedProfit ?? plain?.ExpectedProfit) is double optimum)
        {
            var solution = RandomCases.Read(seed, options).Solve(Solves.Prices with { Iterations = 3 });
            Close.AtLeast(optimum, (solution.ProfitBound ?? double.MaxValue) / (options.Money * options.Quantity), 1e-7, 1e-6);
        }
    }

    private static void AssertOptimum(double optimum, Solution? solution, double factor)
    {
        Assert.Equal(SolveStatus.Converged, solution?.Status);
        Close.Equal(optimum, solution!.ProfitBound / factor, 1e-5, 1e-6);
        Close.AtLeast(optimum, solution.ProfitBound / factor, 1e-7, 1e-6);
        Close.Equal(optimum, (solution.RiskAdjustedProfit ?? solution.ExpectedProfit) / factor, 1e-5, 1e-6);
    }
}

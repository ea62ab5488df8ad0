using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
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
                Assert.Contains(
                    solution?.Status,
                    new SolveStatus?[] { plain?.Status, SolveStatus.Converged, SolveStatus.Infeasible }
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Lagrangian_decomposition_bounds_a_restated_case_truly(string restatement, int seed)
    {
        var options = Restatements[restatement];
        var plain = RandomCases.Read(seed).SolveIfBounded(Solves.Exact);
        if ((plain?.RiskAdjustedProfit ?? plain?.ExpectedProfit) is double optimum)
        {
            var solution = RandomCases.Read(seed, options).Solve(Solves.Lagrangian with { Iterations = 3 });
            Close.AtLeast(optimum, (solution.ProfitBound ?? double.MaxValue) / (options.Money * options.Quantity), 1e-7, 1e-6);
        }
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(999_999_999)]
    [InlineData(1e12)]
    [InlineData(1e30)]
    public void A_limit_that_cannot_bind_changes_nothing_under_any_method(double limit)
    {
        SolveRequest[] methods = [Solves.Exact, Solves.Cuts, Solves.Lagrangian with { Iterations = 3 }, Solves.Echelons];
        foreach (var seed in Enumerable.Range(101, 12))
        {
            var options = new RandomCaseOptions { AlwaysSolvable = true };
            var plain = RandomCases.Read(seed, options);
            var limited = RandomCases.Read(seed, options with { NoLimit = limit });
            foreach (var method in methods)
            {
                var expected = plain.Solve(method);
                var found = limited.Solve(method);

                Close.Equal(
                    expected.ProfitBound ?? 0,
                    found.ProfitBound ?? 0,
                    method.Method == MethodKind.Lagrangian ? 0.02 : 1e-5,
                    1e-5
                );
                Close.Equal(expected.ExpectedProfit ?? 0, found.ExpectedProfit ?? 0, method.Iterations < 10 ? 0.05 : 1e-4, 1e-5);
            }
        }
    }

    [Fact]
    public void A_huge_limit_that_does_bind_is_kept() =>
        Shop.With(1, ("production", "cost,capacity|2,1e9"), ("stock", "salvage_value|3"), ("demand", "quantity,price|10,9"))
            .AssertOptimum(1e9 + 60);

    [Theory]
    [InlineData("999999999")]
    [InlineData("1e15")]
    public void A_huge_demand_sells_all_that_can_be_made(string demand)
    {
        var @case = Shop.With(
            2,
            ("scenarios", "period,scenario|2,low|2,high"),
            ("production", "scenario,cost,capacity|,2,30|low,,10"),
            ("lanes", "from,to,capacity|Mill,Shop,1e12"),
            ("stock", "holding_cost,capacity|1,1e12"),
            ("demand", $"quantity,price|{demand},9")
        );

        @case.AssertOptimum(7 * 50);
    }

    private static void AssertOptimum(double optimum, Solution? solution, double factor)
    {
        Assert.Equal(SolveStatus.Converged, solution?.Status);
        Close.Equal(optimum, solution!.ProfitBound / factor, 1e-5, 1e-6);
        Close.AtLeast(optimum, solution.ProfitBound / factor, 1e-7, 1e-6);
        Close.Equal(optimum, (solution.RiskAdjustedProfit ?? solution.ExpectedProfit) / factor, 1e-5, 1e-6);
    }
}

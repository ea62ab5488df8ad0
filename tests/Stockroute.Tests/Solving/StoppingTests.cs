using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class StoppingTests
{
    [Fact]
    public void An_iteration_limit_leaves_a_plan_and_figures_on_either_side_of_the_optimum()
    {
        var warehouse = Warehouse.Of(4);
        var optimum = warehouse.Solve(Solves.Exact).ProfitBound!.Value;

        var solution = warehouse.Solve(Solves.Tight with { Iterations = 2 });

        Assert.Equal(SolveStatus.IterationLimit, solution.Status);
        Assert.Equal([1, 2], solution.Log.Select(entry => entry.Iteration));
        Assert.Equal(3, solution.FirstPeriod.Count);
        Assert.InRange(optimum, solution.ExpectedProfit!.Value, solution.ProfitBound!.Value);
        Close.Equal(1 - (solution.ExpectedProfit.Value / solution.ProfitBound.Value), solution.Gap, 1e-9);
    }

    [Fact]
    public void A_solve_cancelled_before_it_starts_claims_nothing()
    {
        foreach (var method in Solves.Methods)
        {
            var options = Solves.Tight with { Method = method, WithOutlook = true };

            var solution = Planner.Solve(Warehouse.Of(4), options, null, new CancellationToken(canceled: true));

            Assert.Equal(SolveStatus.Interrupted, solution.Status);
            Assert.Equal(0, solution.Iterations);
            Assert.Null(solution.ProfitBound);
            Assert.Null(solution.ExpectedProfit);
            Assert.Empty(solution.FirstPeriod);
        }
    }

    [Fact]
    public void A_solve_cancelled_midway_keeps_the_policy_that_it_had()
    {
        using var source = new CancellationTokenSource();
        var limited = Warehouse.Of(4).Solve(Solves.Tight with { Iterations = 3 });

        var solution = Planner.Solve(Warehouse.Of(4), Solves.Tight, new CancelAt(3, source), source.Token);

        Assert.Equal(SolveStatus.Interrupted, solution.Status);
        Assert.Equal(3, solution.Iterations);
        Assert.Equal(limited.ProfitBound, solution.ProfitBound);
        Assert.NotNull(solution.ExpectedProfit);
        Assert.Equal(3, solution.FirstPeriod.Count);
    }

    [Fact]
    public void The_exact_method_refuses_a_huge_tree()
    {
        var refusal = Assert.Throws<CannotSolveException>(() => Warehouse.Of(60).Solve(Solves.Exact));

        Assert.Contains("too large", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("4.2e28 paths", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void A_risk_averse_case_with_a_large_tree_comes_to_rest_without_a_gap(double riskWeight)
    {
        var solution = Warehouse.Of(13, riskWeight: riskWeight).Solve(Solves.Tight with { Gap = 1e-2, Iterations = 300 });

        Assert.Equal(SolveStatus.Stalled, solution.Status);
        Assert.Null(solution.Gap);
        Assert.Null(solution.RiskAdjustedProfit);
        Assert.All(solution.Log, entry => Assert.Null(entry.Gap));
        Assert.True(solution.ExpectedProfit > solution.ProfitBound, "The mean is above the risk-adjusted profit.");
    }

    private sealed class CancelAt(int iteration, CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Iteration == iteration)
            {
                source.Cancel();
            }
        }
    }
}

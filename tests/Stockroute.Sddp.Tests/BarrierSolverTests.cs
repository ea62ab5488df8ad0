using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Highs;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Sddp.Tests;

public class BarrierSolverTests
{
    private static readonly Workers OneThread = new(1, CancellationToken.None);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_finds_the_optimum_that_HiGHS_does_and_its_bound_is_no_higher(int seed)
    {
        SparseProgram program = RandomProgram(seed, rows: 5 + (seed * seed / 4));
        double optimum = ByHighs(program);

        SparseSolution solution = BarrierSolver.Solve(program, 1e-7, double.MaxValue, OneThread)!;

        Assert.InRange(solution.Bound, optimum - (1e-5 * Math.Abs(optimum)), optimum + (1e-9 * Math.Abs(optimum)));
        SparseMatrix rows = program.ByRows();
        Assert.All(program.Targets.Index(), row => Assert.Equal(row.Item, rows.Dot(row.Index, solution.Values), 1e-3));
    }

    [Fact]
    public void Threads_change_no_bit_of_a_dense_factor()
    {
        SparseProgram program = RandomProgram(seed: 3, rows: 900);

        SparseSolution alone = BarrierSolver.Solve(program, 1e-6, double.MaxValue, OneThread)!;
        SparseSolution together = BarrierSolver.Solve(program, 1e-6, double.MaxValue, new Workers(3, CancellationToken.None))!;

        Assert.Equal(alone.Duals, together.Duals);
        Assert.Null(BarrierSolver.Solve(program, 1e-6, mostMultiplications: 1e6, OneThread));
    }

    [Fact]
    public void A_square_is_minimised_where_its_slope_meets_the_dual()
    {
        var program = new SparseProgram();
        int square = program.AddColumn(new SparseVariable(0, double.PositiveInfinity, 1, Square: 1));
        int linear = program.AddColumn(new SparseVariable(6, double.PositiveInfinity, 1));
        program.AddRow([new SparseEntry(square, 1), new SparseEntry(linear, 1)], 10);

        SparseSolution solution = BarrierSolver.Solve(program, 1e-8, double.MaxValue, OneThread)!;

        Assert.Equal(3, solution.Values[square], 1e-3);
        Assert.Equal(6, solution.Duals[0], 1e-5);
        Assert.Equal(51, solution.Bound, 1e-5);
    }

    [Theory]
    [InlineData(1, 1, -5)]
    [InlineData(-1, -1, 5)]
    public void A_program_that_is_infeasible_or_unbounded_has_no_solution(double cost, double weight, double target)
    {
        var program = new SparseProgram();
        int first = program.AddColumn(new SparseVariable(cost, double.PositiveInfinity, 1));
        int second = program.AddColumn(new SparseVariable(0, double.PositiveInfinity, 1));
        program.AddRow([new SparseEntry(first, 1), new SparseEntry(second, weight)], target);

        Assert.Null(BarrierSolver.Solve(program, 1e-7, double.MaxValue, OneThread));
    }

    /// <summary>
    /// Feasible at a point with many zeros, so that some rows force their columns, and bounded by its limits and costs.
    /// </summary>
    private static SparseProgram RandomProgram(int seed, int rows)
    {
        var random = new SplitMix(seed, stream: 0);
        int Below(int count) => (int)(random.NextDouble() * count);
        var program = new SparseProgram { Constant = 100 };
        List<SparseEntry>[] terms = [.. Enumerable.Range(0, rows).Select(_ => new List<SparseEntry>())];
        double[] point = new double[3 * rows];
        for (int column = 0; column < point.Length; column++)
        {
            bool isLimited = Below(2) == 0;
            program.AddColumn(new SparseVariable(Below(10) - (isLimited ? 5 : -1), isLimited ? 10 : double.PositiveInfinity, 5));
            point[column] = Below(2) * Below(11);
            foreach (int row in Enumerable.Range(0, Below(8) == 0 ? 9 : 2).Select(_ => Below(rows)).Distinct())
            {
                terms[row].Add(new SparseEntry(column, (Below(3) == 0 ? -1 : 1) * (1 + Below(3))));
            }
        }

        Array.ForEach(terms, row => program.AddRow(row, row.Sum(term => term.Weight * point[term.Index])));
        return program;
    }

    private static double ByHighs(SparseProgram program)
    {
        var lp = new LinearProgram();
        foreach (SparseVariable variable in program.Variables)
        {
            lp.AddColumn(variable.Cost, 0, variable.Upper);
        }

        SparseMatrix rows = program.ByRows();
        foreach ((int row, double target) in program.Targets.Index())
        {
            for (int entry = rows.Start[row]; entry < rows.Start[row + 1]; entry++)
            {
                lp.AddEntry(rows.Index[entry], rows.Value[entry]);
            }

            lp.EndRow(target, target);
        }

        using LpSolver solver = LpSolver.Borrow(TestContext.Current.CancellationToken);
        solver.Load(lp);
        solver.Solve();
        return solver.Objective + program.Constant;
    }
}

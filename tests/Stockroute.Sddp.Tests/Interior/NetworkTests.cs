using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;
using static Stockroute.Sddp.Tests.Interior.Draft;

namespace Stockroute.Sddp.Tests.Interior;

public class NetworkTests
{
    [Theory]
    [InlineData(false, 100, 0)]
    [InlineData(true, 100, 0)]
    [InlineData(false, 1e9, 0)]
    [InlineData(true, 1e9, 0)]
    [InlineData(true, Unlimited, 0)]
    [InlineData(true, 100, 0.2)]
    public void The_optimum_is_that_of_HiGHS(bool hasSquares, double penalty, double dust)
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < 50; seed++)
        {
            var network = new Network(seed)
            {
                HasSquares = hasSquares,
                Penalty = penalty,
                Dust = dust,
            };
            StageData data = network.Build();
            checker.Check(seed, Answer.To(data), Reference.Optimum(data));
        }

        checker.AssertFewFallbacks();
    }

    [Theory]
    [InlineData(1e6, 1, 1, Unlimited)]
    [InlineData(1, 1e6, 1, Unlimited)]
    [InlineData(1e6, 1e6, 1, 1e15)]
    [InlineData(1e-3, 1e-3, 1, 1e9)]
    [InlineData(1, 1, 1e6, Unlimited)]
    [InlineData(1, 1, 1e-6, Unlimited)]
    [InlineData(1, 1, 1, 1e7)]
    [InlineData(1, 1, 1, 1e9)]
    [InlineData(1, 1, 1, 1e15)]
    public void Units_do_not_matter(double money, double quantity, double firstProduct, double noLimit)
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < 50; seed++)
        {
            double optimum = Answer.To(new Network(seed).Build()).Objective;
            var network = new Network(seed)
            {
                Money = money,
                Quantity = quantity,
                FirstProduct = firstProduct,
            };
            StageData data = (network with { NoLimit = noLimit }).Build();
            checker.Check(seed, Answer.To(data), optimum, money * quantity);
            if (seed < 5)
            {
                new AnswerChecker().Check(seed, Answer.To(data, simplexOnly: true), optimum, money * quantity);
            }
        }

        checker.AssertFewFallbacks();
    }

    [Theory]
    [InlineData(Unlimited)]
    [InlineData(1e15)]
    public void Flows_are_neither_specks_nor_huge(double noLimit)
    {
        for (int seed = 0; seed < 50; seed++)
        {
            Answer answer = Answer.To(new Network(seed) { NoLimit = noLimit }.Build());

            Assert.DoesNotContain(answer.Values, value => value is (> 0 and < 1e-5) or > 1e4);
        }
    }

    [Fact]
    public void An_answer_depends_on_neither_the_thread_nor_earlier_solves()
    {
        StageData[] problems = [.. Enumerable.Range(0, 20).Select(seed => new Network(seed).Build())];
        Answer[] first = [.. problems.Select(data => Answer.To(data))];

        Parallel.For(0, 200, turn =>
        {
            int index = turn * 7 % problems.Length;
            Answer again = Answer.To(problems[index]);
            Assert.Equal(first[index].Values, again.Values);
            Assert.Equal(first[index].Duals, again.Duals);
        });
    }

    [Fact]
    public void A_repeated_solve_allocates_nothing()
    {
        StageData data = new Network(1).Build();
        var solver = new QuadraticSolver(data.Structure);
        double[] values = new double[data.Structure.Columns];
        double[] duals = new double[data.Structure.Rows];
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        solver.Solve(data, values, duals, cancellation);

        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(data, values, duals, cancellation);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}

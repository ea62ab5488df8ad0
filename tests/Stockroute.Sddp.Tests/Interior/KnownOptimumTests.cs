using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Tests.Interior;

public class KnownOptimumTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void The_optimum_and_its_duals_are_found(bool hasSquares, bool simplexOnly)
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < (simplexOnly ? 30 : 300); seed++)
        {
            KnownOptimum known = KnownOptimum.Draw(seed, hasSquares);
            Answer answer = Answer.To(known.Data, simplexOnly);

            checker.Check(seed, answer, known.Objective);
            Assert.InRange(answer.DualGain(), 0, 1e-5 * (1 + Math.Abs(known.Objective)));
        }

        if (!simplexOnly)
        {
            checker.AssertFewFallbacks();
        }
    }

    [Fact]
    public void Far_limits_on_either_side_cost_no_accuracy()
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < 200; seed++)
        {
            KnownOptimum known = KnownOptimum.Draw(seed, hasSquares: seed % 2 == 0);
            foreach (ref double number in known.Data.All.AsSpan())
            {
                number = Math.Clamp(number, -1e15, 1e15);
            }

            checker.Check(seed, Answer.To(known.Data), known.Objective);
        }

        checker.AssertFewFallbacks();
    }

    [Fact]
    public void Problems_with_dense_factors_are_solved()
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < 100; seed++)
        {
            KnownOptimum known = KnownOptimum.Draw(seed, hasSquares: seed % 2 == 0, mostRows: 80, entriesPerRow: 12);
            checker.Check(seed, Answer.To(known.Data), known.Objective);
        }

        checker.AssertFewFallbacks();
    }

    [Fact]
    public void A_disturbed_problem_gets_the_verdict_of_HiGHS()
    {
        var checker = new AnswerChecker();
        for (int seed = 0; seed < 200; seed++)
        {
            StageData data = KnownOptimum.Draw(seed, hasSquares: false, mostRows: 10).Data;
            data.Cost[0] -= 3;
            if (data.Structure.Rows > 0)
            {
                data.RowLower[0] += 4;
                data.RowUpper[0] += 4;
            }

            checker.Check(seed, Answer.To(data), Reference.Optimum(data));
        }

        checker.AssertFewFallbacks();
    }
}

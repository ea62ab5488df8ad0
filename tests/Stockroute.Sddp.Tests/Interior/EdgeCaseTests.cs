using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;
using static Stockroute.Sddp.Tests.Interior.Draft;

namespace Stockroute.Sddp.Tests.Interior;

public class EdgeCaseTests
{
    [Fact]
    public void Columns_in_no_row_go_to_their_own_optimum_or_stay_small()
    {
        var draft = new Draft(0);
        draft.AddColumn(cost: -6, square: 1);
        draft.AddColumn(cost: -1, upper: 4);
        draft.AddColumn(cost: 0, lower: 2, upper: 1e15);

        Assert.Equal([3, 4, 2], Answer.To(draft.Finish()).Values);
    }

    [Fact]
    public void A_market_without_stock_values_a_unit_at_its_best_price()
    {
        var draft = new Draft(0);
        int stock = draft.AddRow(0, 0);
        draft.Enter(stock, draft.AddColumn(cost: -7, square: 1), 1);
        draft.Enter(stock, draft.AddColumn(cost: -3), 1);

        Answer answer = Answer.To(draft.Finish());

        Assert.Equal([0, 0], answer.Values);
        Assert.Equal([-7], answer.Duals);
    }

    [Fact]
    public void Rows_that_contradict_each_other_are_given_up_early()
    {
        StageData data = Pair(cost: 1, square: 0, upper: Unlimited);
        data.RowLower[1] = 1;

        SolveReport report = Answer.To(data).Report;

        Assert.False(report.IsSolved);
        Assert.InRange(report.Iterations, 1, 20);
    }

    [Fact]
    public void An_endless_gain_is_refused() =>
        Assert.False(Answer.To(Pair(cost: -1, square: 0, upper: Unlimited)).Report.IsSolved);

    [Theory]
    [InlineData(0, 1e9, false)]
    [InlineData(0, 1e9, true)]
    [InlineData(5e-10, Unlimited, false)]
    [InlineData(5e-10, Unlimited, true)]
    public void A_gain_that_ends_far_away_is_followed(double square, double upper, bool simplexOnly)
    {
        Answer answer = Answer.To(Pair(cost: -1, square, upper), simplexOnly);

        new AnswerChecker().Check(seed: 0, answer, optimum: -1e9 + (square * 1e18));
    }

    [Fact]
    public void A_cancelled_solve_throws()
    {
        StageData data = Pair(cost: 1, square: 0, upper: 1);
        var solver = new QuadraticSolver(data.Structure);
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => solver.Solve(data, new double[2], [], cancelled));
    }

    /// <summary>A column with the given terms, and a free one that two rows hold equal to it.</summary>
    private static StageData Pair(double cost, double square, double upper)
    {
        var draft = new Draft(0);
        int first = draft.AddColumn(cost, 0, upper, square);
        int second = draft.AddColumn(0);
        foreach (int row in new[] { draft.AddRow(0, 0), draft.AddRow(0, Unlimited) })
        {
            draft.Enter(row, first, 1);
            draft.Enter(row, second, -1);
        }

        return draft.Finish();
    }
}

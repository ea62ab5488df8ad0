using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Sddp.Tests.Interior;

/// <summary>Holds answers to the solver's promises, and counts those that it did not purify by itself.</summary>
internal sealed class AnswerChecker
{
    private int solved;
    private int fallbacks;

    /// <summary>The optimum is null for a problem that has none, and the unit is that of the answer's objective.</summary>
    public void Check(int seed, Answer answer, double? optimum, double unit = 1)
    {
        Assert.True(answer.Report.IsSolved == optimum.HasValue, $"Seed {seed}: {answer.Report}, with the optimum {optimum}.");
        if (optimum is not double expected)
        {
            return;
        }

        double objective = answer.Objective / unit;
        double error = Math.Abs(objective - expected) / (1 + Math.Abs(expected));
        Assert.True(answer.KeepsBounds, $"Seed {seed} breaks a bound.");
        Assert.True(answer.Violation() <= 2e-9, $"Seed {seed} misses a row by {answer.Violation()}.");
        Assert.True(error <= 2e-7, $"Seed {seed}: {objective} for {expected}.");
        solved++;
        fallbacks += answer.Report.SolvedBy is SolvedBy.Simplex or SolvedBy.Interior ? 1 : 0;
    }

    public void AssertFewFallbacks() => Assert.InRange(fallbacks, 0, solved / 40);
}

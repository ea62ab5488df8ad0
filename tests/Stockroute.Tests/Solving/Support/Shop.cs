using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Results;
using Stockroute.Tests.Cases;

namespace Stockroute.Tests.Solving.Support;

/// <summary>
/// A mill that makes flour at 2 and sends it to a shop for nothing. A test replaces the tables that it is about; '|' ends a line.
/// </summary>
internal static class Shop
{
    public static Case With(int periods, params (string Table, string Text)[] tables) => File(periods, tables).Case;

    public static CaseFile File(int periods, params (string Table, string Text)[] tables) =>
        SmallCase.Open(Tables(periods, tables));

    public static CaseFolder Folder(int periods, params (string Table, string Text)[] tables) =>
        SmallCase.Folder(Tables(periods, tables));

    private static (string Table, string Text)[] Tables(int periods, (string Table, string Text)[] tables) =>
        [
            ("settings", $"setting,value|periods,{periods}"),
            ("sites", "site,role|Mill,plant|Shop,market"),
            ("products", "product|Flour"),
            ("production", "cost|2"),
            ("lanes", "from,to|Mill,Shop"),
            .. tables,
        ];

    /// <summary>The one decision of this kind in a first period that has one outcome.</summary>
    public static Decision First(this Solution solution, DecisionKind kind) =>
        Assert.Single(Assert.Single(solution.FirstPeriod).Decisions, decision => decision.Kind == kind);

    /// <summary>Solves by every method, and returns the solutions once each has converged on this profit.</summary>
    public static List<Solution> AssertOptimum(this Case @case, double optimum)
    {
        List<Solution> solutions = [.. Solves.Methods.Select(method => @case.Solve(method))];
        foreach (var solution in solutions)
        {
            Assert.Equal(Sddp.Training.SolveStatus.Converged, solution.Status);
            Close.Equal(optimum, solution.ProfitBound, 2e-6, 1e-9);
            Close.Equal(optimum, solution.RiskAdjustedProfit ?? solution.ExpectedProfit, 2e-6, 1e-9);
        }

        return solutions;
    }
}

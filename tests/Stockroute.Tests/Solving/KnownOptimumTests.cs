using System.Globalization;
using Stockroute.Sddp.Training;
using Stockroute.Solving;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Solving;

public sealed class KnownOptimumTests
{
    /// <summary>The file gives four decimals.</summary>
    private const double Rounding = 0.00005;

    public static TheoryData<string, double, string> Optima()
    {
        var optima = new TheoryData<string, double, string>();
        foreach (var line in File.ReadLines(CaseFolder.Repository("tests/cases/expected.csv")).Skip(1))
        {
            var cells = line.Split(',');
            foreach (var method in Solves.Methods.Select(method => method.ToString()))
            {
                optima.Add(cells[0], double.Parse(cells[1], CultureInfo.InvariantCulture), method);
            }
        }

        return optima;
    }

    [Theory]
    [MemberData(nameof(Optima))]
    public void The_bound_closes_on_the_known_optimum_from_above(string name, double optimum, string method)
    {
        var solution = Solves.Sample(name).Solve(Enum.Parse<MethodKind>(method));

        Assert.Equal(SolveStatus.Converged, solution.Status);
        Close.Equal(optimum, solution.ProfitBound, 1e-5);
        Close.AtLeast(optimum, solution.ProfitBound, 1e-7, Rounding);
        Close.Equal(optimum, solution.RiskAdjustedProfit ?? solution.ExpectedProfit, 1e-5);
    }
}

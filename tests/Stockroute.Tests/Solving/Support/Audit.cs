using Stockroute.Cases;
using Stockroute.Solving;

namespace Stockroute.Tests.Solving.Support;

/// <summary>Checks simulated decisions against the case itself. It knows nothing of how the solver formulates a case.</summary>
internal static class Audit
{
    /// <summary>
    /// Checks every path, and that the solver's value for the policy is the one that the case gives those paths.
    /// </summary>
    public static void AssertSound(TrainedCase trained)
    {
        var @case = trained.Model.Case;
        var paths = SimulatedPath.AllOf(trained);
        Assert.Empty(paths.SelectMany(path => Faults(@case, path)).Distinct());

        var evaluation = trained.Result.Evaluation!;
        var mean = Value(@case, paths, period: 0, riskWeight: 0);
        Close.Equal(mean, -evaluation.ExpectedCost!.Value.Mean, 1e-9, evaluation.ExpectedCost.Value.HalfWidth * 3 + 1e-9);
        if (evaluation.IsExact)
        {
            Close.Equal(Value(@case, paths, period: 0, @case.Settings.RiskWeight), -evaluation.Objective!.Value.Mean, 1e-9, 1e-9);
        }
    }

    /// <summary>Every rule that the path breaks, a wrong profit included.</summary>
    public static List<string> Faults(Case @case, SimulatedPath path)
    {
        var ledger = new Ledger(@case);
        foreach (var (index, period) in path.Periods.Index())
        {
            new PeriodAudit(@case, index, period, ledger).Run();
        }

        if (!(Math.Abs(ledger.Profit - path.Profit) <= 1e-6 * ledger.Turnover + 1e-9))
        {
            ledger.Faults.Add($"profit: the decisions earn {ledger.Profit}, not {path.Profit}");
        }

        return ledger.Faults;
    }

    /// <summary>The nested value of paths that agree before this period, by the case's own probabilities.</summary>
    private static double Value(Case @case, List<SimulatedPath> paths, int period, double riskWeight)
    {
        if (period == @case.Periods.Count)
        {
            return Assert.Single(paths).Profit;
        }

        var chances = @case.Periods[period].Probabilities[period == 0 ? 0 : paths[0].Periods[period - 1].Scenario];
        var branches = paths
            .GroupBy(path => new { path.Periods[period].Scenario, path.Periods[period].Draw })
            .Select(branch => new Branch(
                chances[branch.Key.Scenario] / @case.Periods[period].Scenarios[branch.Key.Scenario].Draws.Count,
                Value(@case, [.. branch], period + 1, riskWeight)
            ))
            .ToList();
        Assert.Equal(1, branches.Sum(branch => branch.Chance), 1e-9);

        // Rockafellar and Uryasev's form of CVaR, whose best threshold is one of the values.
        var tail = branches.Max(threshold =>
            threshold.Value
            - (branches.Sum(branch => branch.Chance * Math.Max(0, threshold.Value - branch.Value)) / @case.Settings.RiskTail)
        );
        return ((1 - riskWeight) * branches.Sum(branch => branch.Chance * branch.Value)) + (riskWeight * tail);
    }

    private sealed record Branch(double Chance, double Value);
}

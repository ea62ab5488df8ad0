using Stockroute.Methods.Lagrangian;
using Stockroute.Methods.Lagrangian.Dualizing;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Highs;

namespace Stockroute.Analysis;

/// <summary>By period and slot: what one more unit of a limit saves in a relaxation.</summary>
internal delegate double[][] LimitWorth(Slot[][] slots, Workers workers);

/// <summary>
/// What each capacity is worth. The duals of a policy's own stages will not do: stock is often built so that a later
/// capacity just suffices, and that stage's dual can then be anything from 0 up.
/// </summary>
internal static class Bottlenecks
{
    private const double DualGap = 1e-4;
    private const int MostRounds = 30;

    /// <summary>Uses the duals that training found, if it did. Once the workers are cancelled, worths are left out.</summary>
    public static CapacityTable Of(CaseModel model, IReadOnlyList<Rollout> rollouts, LimitWorth? known, Workers workers)
    {
        PeriodCapacities[] periods = [.. model.Periods.Select((_, period) => new PeriodCapacities(model, period))];
        bool isExact = model.HasSmallTree;
        double[][]? worths = null;
        try
        {
            Slot[][] slots = Array.ConvertAll(periods, period => period.Slots);
            worths =
                slots.All(period => period.Length == 0) ? null
                : isExact ? Exact(model, periods, slots, workers)
                : known?.Invoke(slots, workers) ?? Estimate(model, slots, workers);
        }
        catch (Exception error) when (error is OperationCanceledException or NumericalException)
        {
            // The plan stands without them.
        }

        CapacityRow[] RowsOf(int period) =>
            [.. periods[period].Describe(WeightedDecision.AllIn(model, period, rollouts), worths?[period])];
        CapacityRow[][] rows = workers.Until(CancellationToken.None).Map([.. Enumerable.Range(0, periods.Length)], RowsOf);
        return new CapacityTable([.. rows.SelectMany(period => period)], isExact);
    }

    private static double[][] Exact(CaseModel model, PeriodCapacities[] periods, Slot[][] slots, Workers workers)
    {
        using var tree = new WholeTree(model.ToProblem(workers));
        return tree.WorthOf(slots, IsUnlimited, workers);

        bool IsUnlimited(int period, int outcome, int limit) =>
            double.IsInfinity(periods[period].LimitOf(slots[period][limit], model.Timeline.ConditionsOf(period, outcome)));
    }

    /// <summary>By period and slot; null if no duals bound the profit.</summary>
    public static double[][]? Estimate(CaseModel model, Slot[][] slots, Workers workers)
    {
        var lagrangian = new LagrangianMethod(new DualizableCase(model), DualGap, seed: 1, workers);
        for (int round = 0; round < MostRounds; round++)
        {
            double allowance = double.IsFinite(lagrangian.Bound) ? DualGap * Math.Abs(lagrangian.Bound) : 0;
            if (lagrangian.Improve(allowance, workers) is { IsReady: true } or { IsLast: true })
            {
                break;
            }
        }

        return lagrangian.Relaxation is null ? null : LimitEstimates.Of(lagrangian.Relaxation, slots, workers);
    }
}

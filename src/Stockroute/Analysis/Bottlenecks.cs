using Stockroute.Model;
using Stockroute.Model.Pricing;
using Stockroute.Results;
using Stockroute.Sddp;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Highs;
using Stockroute.Sddp.Pricing;
using Stockroute.Sddp.Problems;

namespace Stockroute.Analysis;

/// <summary>By period and slot: what one more unit of a limit saves in a relaxation.</summary>
internal delegate double[][] LimitWorth(Slot[][] slots, Workers workers);

/// <summary>
/// What each capacity is worth. The duals of a policy's own stages will not do: stock is often built so that a later
/// capacity just suffices, and that stage's dual can then be anything from 0 up.
/// </summary>
internal static class Bottlenecks
{
    private const double PriceGap = 1e-4;
    private const int MostRounds = 30;

    /// <summary>Uses the duals that training found, if it did. Once the workers are cancelled, worths are left out.</summary>
    public static CapacityTable Of(CaseModel model, IReadOnlyList<Walk> walks, LimitWorth? known, Workers workers)
    {
        PeriodCapacities[] periods = [.. model.Periods.Select((_, period) => new PeriodCapacities(model, period))];
        bool isExact = model.HasSmallTree;
        double[][]? worths = null;
        try
        {
            Slot[][] slots = Array.ConvertAll(periods, period => period.Slots);
            worths = slots.All(period => period.Length == 0) ? null : isExact ? Exact(model, periods, slots, workers) : known?.Invoke(slots, workers) ?? Estimate(model, slots, workers);
        }
        catch (Exception error) when (error is OperationCanceledException or NumericalException)
        {
            // The plan stands without them.
        }

        CapacityRow[][] rows = workers.Until(CancellationToken.None).Map(
            [.. Enumerable.Range(0, periods.Length)],
            period => periods[period].Describe(Occasion.AllIn(model, period, walks), worths?[period]).ToArray());
        return new CapacityTable([.. rows.SelectMany(period => period)], isExact);
    }

    private static double[][] Exact(CaseModel model, PeriodCapacities[] periods, Slot[][] slots, Workers workers)
    {
        using var tree = new WholeTree(model.ToProblem(workers));
        return tree.WorthOf(slots, IsUnlimited, workers);

        bool IsUnlimited(int period, int outcome, int limit) =>
            double.IsInfinity(periods[period].LimitOf(slots[period][limit], model.Timeline.ConditionsOf(period, outcome)));
    }

    /// <summary>By period and slot; null if no prices bound the profit.</summary>
    public static double[][]? Estimate(CaseModel model, Slot[][] slots, Workers workers)
    {
        var prices = new Decomposition(new PriceableCase(model), PriceGap, seed: 1, workers);
        for (int round = 0; round < MostRounds; round++)
        {
            double allowance = double.IsFinite(prices.Bound) ? PriceGap * Math.Abs(prices.Bound) : 0;
            if (prices.Improve(allowance, workers) is { IsReady: true } or { IsLast: true })
            {
                break;
            }
        }

        return prices.Relaxation is null ? null : LimitEstimates.Of(prices.Relaxation, slots, workers);
    }
}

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
        PeriodCapacities[] periods = CapacitiesOf(model);
        PeriodCapacities[] stages = model.Staging is null ? periods : CapacitiesOf(model.Stages);
        bool isExact = model.Stages.HasSmallTree && !model.Stages.HasRules;
        double[][]? worths = null;
        try
        {
            Slot[][] slots = Array.ConvertAll(stages, stage => stage.Slots);
            worths =
                slots.All(stage => stage.Length == 0) ? null
                : isExact ? Exact(model.Stages, stages, slots, workers)
                : known?.Invoke(slots, workers) ?? Estimate(model.Stages, slots, workers);
            worths = worths is not null && model.Staging is Staging staging ? ByPeriod(staging, periods, slots, worths) : worths;
        }
        catch (Exception error) when (error is OperationCanceledException or NumericalException)
        {
            // The plan stands without them.
        }

        CapacityRow[] RowsOf(int period) =>
            [.. periods[period].Describe(WeightedDecision.AllIn(model, period, rollouts), worths?[period])];
        CapacityRow[][] rows = workers.Until(CancellationToken.None).Map([.. Enumerable.Range(0, model.Case.Horizon)], RowsOf);
        return new CapacityTable([.. rows.SelectMany(period => period)], isExact);
    }

    private static PeriodCapacities[] CapacitiesOf(CaseModel model) =>
        [.. model.Periods.Select((_, period) => new PeriodCapacities(model, period))];

    private static double[][] ByPeriod(Staging staging, PeriodCapacities[] periods, Slot[][] slots, double[][] worths)
    {
        Dictionary<StageSlot, double> known = slots
            .SelectMany(
                (own, stage) => own.Select((slot, index) => KeyValuePair.Create(new StageSlot(stage, slot), worths[stage][index]))
            )
            .ToDictionary();
        double WorthOf(int period, Slot slot) =>
            staging.Find(period, slot) is StageSlot found ? known.GetValueOrDefault(found) : 0;
        return [.. periods.Select((own, period) => Array.ConvertAll(own.Slots, slot => WorthOf(period, slot)))];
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
        var dualizable = new DualizableCase(model);
        if (!dualizable.CanBeDualized)
        {
            return null;
        }

        var lagrangian = new LagrangianMethod(dualizable, DualGap, seed: 1, workers);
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

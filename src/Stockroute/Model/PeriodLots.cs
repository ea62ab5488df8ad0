using Stockroute.Cases;
using Stockroute.Cases.Format;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model;

/// <summary>Finds a period's rules on how much is made or sent at once.</summary>
internal static class PeriodLots
{
    public static Lot[] Of(Case @case, int index, List<Activity> activities)
    {
        Period period = @case.Periods[index];
        double discount = Math.Pow(@case.Settings.Discount, index - @case.FirstStage);
        var lots = new List<Lot>();
        var shared = new OrderedDictionary<int, List<int>>();
        ByProduct<double> sharedCosts = period[CaseFormat.Rules.SharedSetupCost];
        for (int column = 0; column < activities.Count; column++)
        {
            Activity activity = activities[column];
            if (activity.Kind is not (ActivityKind.Make or ActivityKind.Ship))
            {
                continue;
            }

            if (RuleOf(@case, period, activity) is { IsFree: false } rule)
            {
                lots.Add(new Lot([column], rule with { SetupCost = discount * rule.SetupCost }));
            }

            if (activity.Kind == ActivityKind.Ship && sharedCosts[activity.Place, 0] > 0)
            {
                shared.TryAdd(activity.Place, []);
                shared[activity.Place].Add(column);
            }
        }

        return
        [
            .. lots,
            .. shared.Select(lane => new Lot([.. lane.Value], new LotRule(discount * sharedCosts[lane.Key, 0], 0, 0))),
        ];
    }

    /// <summary>Not discounted, and as if the product bore any set-up that all on its lane share.</summary>
    public static LotRule RuleAloneOf(Case @case, Period period, Activity activity)
    {
        double shared = activity.Kind == ActivityKind.Ship ? period[CaseFormat.Rules.SharedSetupCost][activity.Place, 0] : 0;
        return RuleOf(@case, period, activity).And(new LotRule(shared, 0, 0));
    }

    /// <summary>Not discounted, and without a set-up that all products on a lane share.</summary>
    public static LotRule RuleOf(Case @case, Period period, Activity activity)
    {
        (ActivityKind kind, int place, int product) = activity;
        LotColumns columns = kind == ActivityKind.Make ? CaseFormat.Rules.OfProduction : CaseFormat.Rules.OfLanes;
        double multiple = LotRule.CommonMultiple(
            period[columns.Multiple][place, product],
            @case.Products[product].IsWhole ? 1 : 0
        );
        return new LotRule(period[columns.SetupCost][place, product], period[columns.Minimum][place, product], multiple);
    }
}

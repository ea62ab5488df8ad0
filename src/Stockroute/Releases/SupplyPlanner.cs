using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Results;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Releases;

/// <summary>Puts together the <see cref="SupplyPlan"/> of a solution that has a plan.</summary>
internal sealed class SupplyPlanner(Solution solution, SupplyNetwork network, MeanLedger ledger)
{
    private Case Case => network.Case;

    public SupplyPlan Make(Workers workers)
    {
        var plans = new ItemPlans(network, ledger, workers);
        ItemPlan[] items = [.. network.Items.Select((_, item) => plans.Of(item))];
        var concerns = new ItemConcerns(network, ledger, Math.Max(1, (solution.FirstDistorted - 1) ?? Case.Horizon));

        var opening = new OpeningDecision(solution.Policy!);
        var today = new StockLedger(network, ledger.Given, periods: 1);
        today.Book(opening.Conditions, opening.Levels);
        var reasons = new ReleaseReasons(network, plans.Levels, opening, today);
        bool[] varies = Varying();
        double[] amounts = [.. today.Amounts[0].Select((amount, source) => varies[source] && FollowsDemand(source) ? 0 : amount)];
        bool depends = varies.Where((_, source) => !FollowsDemand(source)).Contains(true);
        string proviso = depends ? "; that is for a period 1 that goes as forecast" : "";
        return new SupplyPlan
        {
            Releases =
            [
                .. new ReleaseList(network, opening.Conditions, amounts)
                    .Lines()
                    .Select(line => ReleaseOf(line, 0, reasons.Of(line) + proviso)),
            ],
            DependsOnOutcome = depends,
            NextReleases = [.. NextLines(varies).Select(line => ReleaseOf(line, 1, reason: ""))],
            Items = items,
            Figures = ledger.Figures(),
            Concerns = [.. items.SelectMany((plan, item) => concerns.Of(item, plan)).OrderByDescending(concern => concern.Money)],
            Purchases = Purchases(),
            Production = Production(),
            Paths = ledger.Paths.Count,
        };
    }

    private static Release ReleaseOf(OrderLine line, int period, string reason) =>
        new(line.Key)
        {
            Quantity = line.Quantity,
            DuePeriod = period + line.Lead + 1,
            Value = line.Quantity * line.UnitValue,
            Reason = reason,
        };

    /// <summary>A shipment within the period waits for the demand that it serves, so there is nothing to release ahead.</summary>
    private bool FollowsDemand(int index) =>
        network.Sources[index] is { From: >= 0, Lead: 0 } lane
        && (network.OrdersFirst || (network.HasCustomers(lane.To) && !network.IsStocked(lane.To)));

    /// <summary>By source: whether period 1's outcomes differ in it.</summary>
    private bool[] Varying()
    {
        bool[] varies = new bool[network.Sources.Count];
        if (solution.FirstPeriod.Count == 1)
        {
            return varies;
        }

        ILookup<Decision, double> amounts = solution
            .FirstPeriod.SelectMany(plan => plan.Decisions)
            .Where(decision => decision.Kind is DecisionKind.Make or DecisionKind.Order or DecisionKind.Ship)
            .ToLookup(decision => decision with { Quantity = 0 }, decision => decision.Quantity);
        foreach ((int index, SupplySource source) in network.Sources.Index())
        {
            string to = network.SiteName(source.To);
            DecisionKind kind = source.Activity.Kind == ActivityKind.Make ? DecisionKind.Make : DecisionKind.Order;
            Decision line =
                source.From >= 0
                    ? new Decision(DecisionKind.Ship, network.SiteName(source.From), to, network.ProductName(source.To), 0, null)
                    : new Decision(kind, to, null, network.ProductName(source.To), 0, null);
            double[] own = [.. amounts[line]];
            varies[index] = own.Length > 0 && (own.Length < solution.FirstPeriod.Count || own.Min() < (1 - 1e-6) * own.Max());
        }

        return varies;
    }

    private List<OrderLine> NextLines(bool[] varies)
    {
        if (Case.Periods.Count == 1)
        {
            return [];
        }

        double[] amounts =
        [
            .. ledger.Amounts[1].Select((amount, source) => varies[source] && FollowsDemand(source) ? 0 : amount),
        ];
        return new ReleaseList(network, network.Model.Timeline.ConditionsOf(1, 0), amounts).Lines();
    }

    private IEnumerable<int> Productions(bool isBought) =>
        Enumerable
            .Range(0, network.Sources.Count)
            .Where(index =>
                network.Sources[index] is { Activity.Kind: ActivityKind.Make } source && network.IsBought(source.To) == isBought
            );

    private double[] ByPeriod(int[] sources, Func<SupplySource, double> weightOf) =>
        [
            .. ledger
                .Amounts.Take(Case.Horizon)
                .Select(amounts => sources.Sum(index => amounts[index] * weightOf(network.Sources[index]))),
        ];

    private double[] Purchases() => ByPeriod([.. Productions(isBought: true)], source => network.ValueAt(source.To));

    private Dictionary<string, double[]> Production() =>
        Productions(isBought: false)
            .GroupBy(index => network.SiteName(network.Sources[index].To))
            .ToDictionary(plant => plant.Key, plant => ByPeriod([.. plant], _ => 1));
}

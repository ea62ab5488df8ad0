using Stockroute.Results;
using Stockroute.Sddp.Training;

namespace Stockroute.Cli.Tests.Support;

/// <summary>Results made up for the code that presents them.</summary>
internal static class Solutions
{
    private static readonly Decision[] Decisions =
    [
        new Decision(DecisionKind.Sell, "Leeds", null, "Tea", 30, 4.5),
        new Decision(DecisionKind.Ship, "Works", "Leeds", "Tea", 40, null),
        Make("Tea", 40),
        Make("Coffee", 1250.5),
    ];

    private static readonly CapacityRow LaneCapacity = new(CapacityKind.Lane, 2, "Works", "Leeds", null)
    {
        Capacity = 40,
        MeanUse = 35,
        ShareFull = 0.25,
        Worth = 1.5,
    };

    public static Solution Sampled { get; } =
        new()
        {
            Status = SolveStatus.Converged,
            ProfitBound = 1201,
            ExpectedProfit = 1200.5,
            ExpectedProfitError = 0.25,
            Gap = 0.000624,
            Paths = 2000,
            Iterations = 2,
            Log = [new(1, 0.1234, 1500, null, null, null), new(2, 0.25, 1201, 1200.5, 0.25, 0.000624)],
            FirstPeriod = [new PeriodPlan("", null, 1, Decisions)],
            Outlook = new Outlook(
                [new OutlookRow(Measure.FillRate, 2, "Leeds", null, "Tea", new Spread(0.9, 0.5, 0.95, 1))],
                [new ProfitItem(ProfitSource.Revenue, 1, 1201), new ProfitItem(ProfitSource.SamplingAdjustment, null, -0.5)]
            ),
            Capacities = new CapacityTable([LaneCapacity], IsExact: false),
            Supply = new SupplyPlan
            {
                Releases =
                [
                    Buy("Tea", 40),
                    Buy("Coffee", 1250.5),
                    Order(new OrderKey(ReleaseKind.Transfer, "Works", "Leeds", "Tea"), 40),
                ],
                DependsOnOutcome = false,
                NextReleases = [],
                Items =
                [
                    new ItemPlan(
                        "Leeds",
                        "Tea",
                        IsStocked: true,
                        UnitValue: 2,
                        [
                            new()
                            {
                                Demand = 30,
                                OrderUpTo = 70,
                                SafetyStock = 10,
                            },
                            new(),
                        ]
                    ),
                ],
                Figures = new SupplyFigures(FillRate: 0.975, StockValue: 80, Cover: 1.25),
                Concerns = [new Concern(ConcernKind.Shortage, "Leeds", "Tea", 2, 4, 10) { Chance = 0.25 }],
                Purchases = [2581, 0],
                Production = new Dictionary<string, double[]>(),
                Paths = 100,
            },
        };

    public static Solution Infeasible { get; } =
        new()
        {
            Status = SolveStatus.Infeasible,
            Conflict = ["Period 2 cannot be served:", "demand for Tea", "capacity of Works"],
        };

    public static Release Buy(string product, double quantity) =>
        Order(new OrderKey(ReleaseKind.Buy, "Estate", "Works", product), quantity);

    public static Decision Make(string product, double quantity) =>
        new(DecisionKind.Make, "Works", null, product, quantity, null);

    private static Release Order(OrderKey key, double quantity) =>
        new(key)
        {
            Quantity = quantity,
            DuePeriod = 2,
            Value = 2 * quantity,
            Reason = "position 30, target 70",
        };
}

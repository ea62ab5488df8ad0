using Stockroute.Cases.Draws;
using Stockroute.Tests.Solving.Support;
using static System.FormattableString;

namespace Stockroute.Tests.Rules;

/// <summary>
/// One product at one shop under a random mix of rules, and its optimum by trying every whole order in every state.
/// </summary>
internal sealed class OneItem
{
    private const int MostOrdered = 36;
    private const double Price = 10;
    private const double Cost = 4;

    private readonly int periods;
    private readonly int[] demands;
    private readonly bool ordersFirst;
    private readonly int lead;
    private readonly int setup;
    private readonly int minimum;
    private readonly int multiple;
    private readonly int capacity;
    private readonly int minStock;
    private readonly int? shelfLife;
    private readonly int initial;
    private readonly double holding;
    private readonly double? backlogCost;
    private readonly Dictionary<State, double> known = [];

    public OneItem(int seed, int periods)
    {
        var dice = new Dice(seed);
        this.periods = periods;
        demands = [dice.Between(1, 3), dice.Between(4, 5), dice.Between(6, 9)];
        ordersFirst = dice.Chance(0.5);
        lead = dice.Pick(0, 0, 1);
        setup = dice.Pick(0, 10, 25);
        minimum = dice.Pick(0, 0, 7, 12);
        multiple = dice.Pick(1, 1, 4, 6);
        capacity = dice.Pick(MostOrdered, MostOrdered, 14);
        shelfLife = dice.Pick<int?>(null, null, 1, 2);
        minStock = shelfLife is null ? dice.Pick(0, 0, 3) : 0;
        backlogCost = dice.Maybe(minStock > 0 ? 0.5 : 0.3, 1, 4);
        initial = minStock + dice.Between(0, 10);
        holding = dice.Amount(0.2, 0.8);
    }

    public CaseFile File =>
        Shop.File(
            periods,
            ("settings", Invariant($"setting,value|periods,{periods}|timing,{(ordersFirst ? "before" : "after")}_demand")),
            ("products", "product,whole_units|Flour,yes"),
            ("scenarios", "scenario|low|usual|high"),
            ("production", Invariant($"cost,setup_cost,moq,capacity|{Cost},{setup},{minimum},{capacity}")),
            ("lanes", Invariant($"from,to,product,lead_time,multiple|Mill,Shop,Flour,{lead},{multiple}")),
            ("stock", Invariant($"initial,holding_cost,min_stock,shelf_life|{initial},{holding},{minStock},{shelfLife}")),
            (
                "demand",
                Invariant($"scenario,quantity,price,backlog_cost|,,{Price},{backlogCost}")
                    + Invariant($"|low,{demands[0]},,|usual,{demands[1]},,|high,{demands[2]},,")
            )
        );

    public double Optimum => ValueOf(new State(0, Old: 0, Young: 0, Fresh: initial, Owed: 0));

    public override string ToString() =>
        Invariant($"first {ordersFirst}, lead {lead}, set-up {setup}, moq {minimum} x {multiple} to {capacity}, ")
        + Invariant($"min {minStock}, life {shelfLife}, backlog {backlogCost}, holding {holding}, from {initial}, ")
        + $"demands {string.Join(' ', demands)}";

    private double ValueOf(State state)
    {
        if (state.Period == periods)
        {
            return 0;
        }

        if (!known.TryGetValue(state, out var value))
        {
            var most = state.Period + lead < periods && state.Old + state.Young + state.Fresh < MostOrdered ? capacity : 0;
            int[] orders =
            [
                .. Enumerable.Range(0, most + 1).Where(order => order == 0 || (order >= minimum && order % multiple == 0)),
            ];
            known[state] = value = ordersFirst
                ? orders.Max(order => demands.Average(demand => ValueOf(state, order, demand)))
                : demands.Average(demand => orders.Max(order => ValueOf(state, order, demand)));
        }

        return value;
    }

    private double ValueOf(State state, int order, int demand)
    {
        var fresh = state.Fresh + (lead == 0 ? order : 0);
        var sold = Math.Min(demand + state.Owed, state.Old + state.Young + fresh - minStock);
        var young = Math.Max(0, state.Young - Math.Max(0, sold - state.Old));
        fresh -= Math.Max(0, sold - state.Old - state.Young);
        var owed = backlogCost is null ? 0 : demand + state.Owed - sold;
        var arriving = lead == 0 ? 0 : order;
        var next = shelfLife switch
        {
            null => new State(state.Period + 1, 0, 0, fresh + arriving, owed),
            1 => new State(state.Period + 1, fresh, 0, arriving, owed),
            _ => new State(state.Period + 1, young, fresh, arriving, owed),
        };
        var spent = (order > 0 ? setup : 0) + (Cost * order) + (holding * (young + fresh)) + (owed * (backlogCost ?? 0));
        return (Price * sold) - spent + ValueOf(next);
    }

    /// <summary>Old stock expires in this period, and young stock in the next.</summary>
    private sealed record State(int Period, int Old, int Young, int Fresh, int Owed);
}

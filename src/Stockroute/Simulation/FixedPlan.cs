using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Running;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Simulation;

/// <summary>
/// A plan made once, in the first period, on mean values. It is run as a sensible planner would: what is ordered, what
/// is supplied to each seller and what is held elsewhere stay as planned, while plants and routes are picked on the day
/// and sales answer to the real demand. It leaves the plan only to keep a hard constraint.
/// </summary>
internal sealed class FixedPlan : IStrategy
{
    private readonly DeterministicPlans plans;
    private readonly int[][][] commitments;
    private readonly ConcurrentDictionary<int, Lazy<QuadraticSolver>> solvers = new();
    private readonly ConcurrentDictionary<Conditions, Lazy<SoftProgram>> made = new(ReferenceEqualityComparer.Instance);

    public FixedPlan(DeterministicPlans plans)
    {
        this.plans = plans;
        HashSet<Activity> sellers =
        [
            .. Model
                .Periods.SelectMany(period => period.Activities)
                .Where(activity => activity.Kind is ActivityKind.SellPriced or ActivityKind.SellFixed)
                .Select(sales => Seller(sales.Place, sales.Product)),
        ];
        commitments = Array.ConvertAll(Model.Periods, period => Commitments(period, sellers));
    }

    private CaseModel Model => plans.Model;

    public IEnumerable<PeriodAction> Run(SeasonPath path, CancellationToken cancellation)
    {
        SoftProgram plan = PlanFor(path.Periods[0], cancellation);
        PeriodAction action = plan.ActionIn(0);
        yield return action;
        for (int index = 1; index < path.Periods.Count; index++)
        {
            PeriodModel period = Model.Periods[index];
            var today = new SoftProgram();
            double[] opening = Model.Periods[index - 1].StateAfter(action.Levels);
            today.Append(period, period.DataFor(path.Periods[index].Conditions), opening, plans.BreachCost);
            double[] planned = plan.ActionIn(index).Levels;
            foreach (int[] columns in commitments[index])
            {
                today.Commit(columns, columns.Sum(column => planned[column]), plans.DeviationPenalty);
            }

            // What is left over is worth what the plan says it is, but never enough to leave the plan for.
            double[] marginalCosts = index + 1 < path.Periods.Count ? plan.MarginalCosts(index + 1) : [];
            foreach ((int state, double cost) in marginalCosts.Index())
            {
                today.Charge(
                    period.Structure.Outgoing[state],
                    Math.Clamp(cost, -0.1 * plans.DeviationPenalty, 0.1 * plans.DeviationPenalty)
                );
            }

            today.Solve(solvers, index, cancellation);
            action = today.ActionIn(0);
            yield return action;
        }
    }

    private static Activity Seller(int site, int product) => new(ActivityKind.SellFixed, site, product);

    /// <summary>Most cases know their first period, and then all paths share one plan.</summary>
    private SoftProgram PlanFor(RealizedPeriod first, CancellationToken cancellation)
    {
        var plan = new Lazy<SoftProgram>(() => plans.OnMeans(0, [], first, cancellation));
        return (Model.Lattice.Layers[0].Outcomes == 1 ? made.GetOrAdd(first.Conditions, plan) : plan).Value;
    }

    /// <summary>The sums of columns that are held to the plan.</summary>
    private int[][] Commitments(PeriodModel period, HashSet<Activity> sellers)
    {
        bool IsSeller(Position position) => sellers.Contains(Seller(position.Site, position.Product));
        IEnumerable<int[]> supplies = Enumerable
            .Range(0, period.Activities.Length)
            .GroupBy(column => Supplied(period.Activities[column]))
            .Where(group => group.Key is Position to && (to.Kind == PositionKind.Order || IsSeller(to)))
            .Select(group => group.ToArray());
        IEnumerable<int[]> heldElsewhere = period
            .Closing.Index()
            .Where(state => state.Item.Kind == PositionKind.Goods && !IsSeller(state.Item))
            .Select(state => new[] { period.Structure.Outgoing[state.Index] });
        return [.. supplies, .. heldElsewhere];
    }

    private Position? Supplied(Activity activity)
    {
        Case @case = Model.Case;
        (ActivityKind kind, int place, int product) = activity;
        if (kind == ActivityKind.Ship)
        {
            Lane lane = @case.Lanes[place];
            return @case.UsesOrders[lane.To, product]
                ? null
                : new Position(PositionKind.Goods, lane.To, product, lane.LeadTimeOf(product));
        }

        return kind switch
        {
            ActivityKind.Make => new Position(PositionKind.Goods, place, product, @case.ProductionLeadTime(place, product)),
            ActivityKind.Order => new Position(PositionKind.Order, place, product, 1),
            _ => null,
        };
    }
}

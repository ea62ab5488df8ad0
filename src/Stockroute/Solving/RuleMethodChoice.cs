using Stockroute.Methods.Rules;
using Stockroute.Model;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Solving;

/// <summary>Lines up the methods for a case that has a planner's rules.</summary>
internal sealed class RuleMethodChoice(CaseModel model, long seed, Workers workers)
{
    /// <summary>Over the whole tree. With more, branching seldom ends within seconds.</summary>
    private const double MostLots = 100;
    private const int MostNodes = 300;
    private const int MostSteps = 5;

    /// <summary>In about microseconds.</summary>
    private const double CutsWork = 6e6;

    private readonly RuleGoals goals = new(model);
    private readonly Exclusion[][] exclusions = Array.ConvertAll(model.Periods, period => new StockAges(period).Exclusions());
    private MixedIntegerTree? tree;

    public RuleMethod? Echelons { get; private set; }

    /// <summary>By limit of <see cref="RuleGoals"/>; empty if it is not known.</summary>
    public double[] LimitCosts => Echelons?.Plan?.LimitCosts ?? tree?.LimitCosts ?? [];

    /// <summary>A fill rate must be met on the distributions, and a tree has only some points of them.</summary>
    private bool SuitsTree =>
        model.HasSmallTree
        && model
            .Lattice.TreeWidths()
            .Select((width, stage) => width * (model.Periods[stage].Structure.Lots.Length + exclusions[stage].Length))
            .Sum() <= MostLots
        && goals.AreLimitsExact
        && (goals.Limits.Length == 0 || model.Case.Periods.All(period => period.Scenarios[0].Draws.Count == 1));

    public IMethod Make(MethodKind kind)
    {
        if (kind == MethodKind.Exact)
        {
            return Tree(int.MaxValue);
        }

        Attempt? ThenCuts(bool hasWorked, Workers some) => Cuts(hasWorked, kind == MethodKind.Sddp, some);
        if (kind == MethodKind.Auto && SuitsTree)
        {
            // Policies are compared by profit alone, which would favour one that keeps the goals less well.
            return new Portfolio(
                Tree(MostNodes),
                [(_, _) => tree!.Policy is null || goals.IsEmpty ? new Attempt(StartEchelons()) : null]
            );
        }

        return kind == MethodKind.Echelons ? StartEchelons() : new Portfolio(StartEchelons(), [ThenCuts]);
    }

    private RuleMethod StartEchelons() => Echelons = new RuleMethod(model, seed);

    private MixedIntegerTree Tree(int mostNodes)
    {
        var limits = new IdleLimits(model.Case);
        double CeilingOf(int stage, int column)
        {
            // Goods that pay for themselves run to their capacity, if that is not far beyond all need.
            PeriodModel period = model.Periods[stage];
            double ceiling = limits.CeilingOf(period.Activities[column].Product);
            IEnumerable<int> outcomes = Enumerable.Range(0, model.Lattice.Layers[stage].Outcomes);
            bool isLot = period.Activities[column].Kind is ActivityKind.Make or ActivityKind.Ship;
            double most = !isLot
                ? double.PositiveInfinity
                : outcomes.Max(outcome => period.MostOf(column, model.Timeline.ConditionsOf(stage, outcome)));
            return double.IsFinite(most) ? most : Math.Max(ceiling, LargestFinite(period.Activities[column].Product));
        }

        MultistageProblem real = model.ToProblem(workers);
        return tree = new MixedIntegerTree(
            real,
            goals.Penalties is null ? real : model.ToProblem(workers, goals.Penalties),
            goals.Limits,
            CeilingOf
        )
        {
            MostNodes = mostNodes,
            MostSteps = mostNodes == MostNodes ? MostSteps : int.MaxValue,
            Exclusions = exclusions,
            HasBound = goals.AreLimitsExact,
        };
    }

    /// <summary>
    /// All that limits elsewhere let through, since one of those may be what stops goods that pay for themselves.
    /// </summary>
    private double LargestFinite(int product) =>
        model
            .Periods.Index()
            .Sum(period =>
                period
                    .Item.Activities.Index()
                    .Where(column =>
                        column.Item.Product == product
                        && column.Item.Kind is ActivityKind.Make or ActivityKind.Ship or ActivityKind.Stock
                    )
                    .Select(column => period.Item.MostOf(column.Index, model.Timeline.ConditionsOf(period.Index, 0)))
                    .Where(double.IsFinite)
                    .Sum()
            );

    private Attempt? Cuts(bool hasWorked, bool isAskedFor, Workers some)
    {
        bool offersPolicy = !hasWorked || (goals.IsEmpty && !model.HasLots);
        if (hasWorked && !isAskedFor && !(offersPolicy && model.HasFewStates))
        {
            return null;
        }

        return new Attempt(
            new RelaxedCuts(model, new JointCuts(model.ToProblem(some), seed), offersPolicy, (isAskedFor ? 5 : 1) * CutsWork)
        );
    }
}

using Stockroute.Model;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Echelons;

/// <summary>
/// Makes the policies that go with a plan. Each period is solved for real, against the plan's duals on all that it carries
/// forward and a <see cref="MarginalValue"/> of each echelon position.
/// </summary>
internal sealed class EchelonPolicies : IPolicyFamily
{
    /// <summary>A window whose shortage costs less than this share of a period's holding is left out.</summary>
    private const double Negligible = 0.02;

    /// <summary>The duals tie all the routes that the plan uses, so every state is held weakly to its planned level.</summary>
    private const double TieBreak = 0.03;

    private readonly EchelonStages stages;
    private readonly CaseModel model;
    private readonly TargetReader targets;
    private readonly ExpandedLattice expanded;
    private readonly double[][] planned;
    private readonly double[][] values;
    private readonly EchelonPosition[][] positions;
    private readonly EchelonControlVariate control;
    private Deciders deciders;

    public EchelonPolicies(EchelonStages stages, ExpectedPlan plan, MainRoutes routes, Window[] windows, Workers workers)
    {
        this.stages = stages;
        model = plan.Network.Model;
        expanded = new ExpandedLattice(stages.Lattice, new int[stages.Lattice.Stages]);
        planned = plan.States();
        values = plan.StateValues();
        targets = new TargetReader(plan, routes);
        ILookup<Window, CutDuals> cuts = plan.Cuts.ToLookup(duals => duals.Cut.Window);
        positions = workers.Map([.. Enumerable.Range(0, planned.Length)], period => PositionsIn(period, windows, cuts));
        control = new EchelonControlVariate(plan, expanded, workers);
        StateSum[][] sums = Array.ConvertAll(positions, own => Array.ConvertAll(own, SumOf));
        deciders = new Deciders(stages, sums, MarginalValue.Pieces, guardsToTheEnd: false);
        IEnumerable<Target> aims = positions.SelectMany(own => own).Select(position => position.Target).OfType<Target>();
        Tiers = [.. aims.Select(target => Math.Min(target.Window.Echelon.Tier, PolicyParameters.Tiers - 1)).Distinct().Order()];
        HasOrdersToSmooth = Enumerable.Range(0, planned.Length).Any(LeavesGoodsUnderWay);
        WorkPerDecision = 10 + (0.6 * Enumerable.Range(0, planned.Length).Average(SizeOf));
    }

    public int[] Tiers { get; }

    public bool HasOrdersToSmooth { get; }

    public double WorkPerDecision { get; }

    /// <summary>From now on, decisions keep every later period feasible at its worst. Says whether that is a change.</summary>
    public bool GuardToTheEnd()
    {
        bool isChange = !deciders.GuardsToTheEnd;
        deciders = isChange ? new Deciders(stages, deciders.Sums, deciders.Pieces, guardsToTheEnd: true) : deciders;
        return isChange;
    }

    public IPolicy ToTune(PolicyParameters parameters, Workers workers) => With(parameters);

    /// <summary>For any policy that meets an outcome in this state, after a node of the lattice.</summary>
    public double ControlVariate(int stage, int node, int outcome, double[] state)
    {
        int own = stage == 0 ? 0 : Array.IndexOf(expanded.Layers[stage - 1].SourceNode, node);
        return control.ControlVariate(stage, [new Arrival(own, expanded.Layers[stage].Child[own][outcome], state)])[0];
    }

    public SeparablePolicy With(PolicyParameters parameters)
    {
        Lazy<CostToGo>[] ByNode(ExpandedLayer layer, int period) =>
            Array.ConvertAll(layer.SourceNode, node => new Lazy<CostToGo>(() => CostToGoOf(period, node, parameters)));

        Lazy<CostToGo>[][] costsToGo = [.. expanded.Layers.Select(ByNode)];
        return new SeparablePolicy(PolicyKind.Echelons, expanded, deciders, costsToGo, control);
    }

    private static StateSum SumOf(EchelonPosition position)
    {
        int[] states = Array.ConvertAll(position.States, term => term.Index);
        return new StateSum(Owner: 0, Delay: 0, states, Array.ConvertAll(position.States, term => term.Weight));
    }

    private bool LeavesGoodsUnderWay(int period) => model.Periods[period].Closing.Any(position => position.Due > period + 1);

    /// <summary>Roughly the columns and entries of a period's problem.</summary>
    private int SizeOf(int period) =>
        model.Periods[period].Structure.Columns + positions[period].Sum(own => MarginalValue.Pieces + own.States.Length);

    private EchelonPosition[] PositionsIn(int period, Window[] windows, ILookup<Window, CutDuals> cuts)
    {
        var found = new Dictionary<SparseEntry[], EchelonPosition>(SameTerms.Comparer);
        foreach (Window window in windows.Where(window => window.First <= period && period < window.Last))
        {
            CutDuals[] made = [.. cuts[window].Where(duals => duals.Cut.Period <= period)];
            double cost = made.Sum(duals => duals.LossDual);
            Target? target = targets.Of(window, period);
            bool isValued = cost > Negligible * targets.HoldingOf(window.Echelon);
            SparseEntry[] states = isValued || target is not null ? window.SupplyAt(period) : [];
            if (states.Length == 0)
            {
                continue;
            }

            if (!found.TryGetValue(states, out EchelonPosition? position))
            {
                found[states] = position = new EchelonPosition(states)
                {
                    Planned = states.Sum(state => state.Weight * planned[period][state.Index]),
                };
            }

            position.Windows.AddRange(isValued ? [new ValuedWindow(window, cost)] : []);
            position.Target ??= target;
            bool setsLevel = isValued && (target is not null || position.Target is null);
            if (setsLevel && made[^1] is { IsAlone: false } shared && shared.Cut.Period == period)
            {
                // A group of cuts settles only the sum of its supplies, and its duals say what each should be.
                position.Planned = shared.Cut.Loss.LevelFor(shared.SupplyDual, shared.LossDual);
            }
        }

        return [.. found.Values];
    }

    private StateCost CostOf(int period, int state, PolicyParameters parameters)
    {
        Position position = model.Periods[period].Closing[state];
        double share = TieBreak + (position.Due > period + 1 ? parameters.Smoothing : 0);
        double square = 0.5 * share * targets.StiffnessAt(position.Site, position.Product);
        return stages.DeadEnds[period][state]
            ? new StateCost(double.PositiveInfinity, 0)
            : new StateCost(-values[period][state] - (2 * square * planned[period][state]), square);
    }

    private CostToGo CostToGoOf(int period, int node, PolicyParameters parameters)
    {
        EchelonPosition[] own = positions[period];
        StateCost[] states = [.. Enumerable.Range(0, values[period].Length).Select(state => CostOf(period, state, parameters))];
        var costToGo = new CostToGo(states, new double[own.Length], new QuadraticPiece[own.Length * MarginalValue.Pieces]);
        foreach ((int index, EchelonPosition position) in own.Index())
        {
            var value = new MarginalValue(position, period, node, parameters);
            costToGo.Lowest[index] = value.Level;
            value.Fit(costToGo.Pieces.AsSpan(index * MarginalValue.Pieces, MarginalValue.Pieces));
        }

        return costToGo;
    }
}

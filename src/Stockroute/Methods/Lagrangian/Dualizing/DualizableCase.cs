using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Separable;

namespace Stockroute.Methods.Lagrangian.Dualizing;

/// <summary>A case as Lagrangian decomposition sees it.</summary>
internal sealed class DualizableCase(CaseModel model) : IDualizable
{
    private readonly FeasibilityLookahead lookahead = new(model);
    private StoreSelection? selection;
    private Magnitudes? magnitudes;

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    public bool HasStores => CanBeDualized && Selection.Points.Count > 0;

    /// <summary>
    /// Resources have no place for what commitments draw on, for open orders a stage late, for an opening backlog, or for
    /// rules on stock.
    /// </summary>
    public bool CanBeDualized =>
        model.Periods.All(period => period.DrawnPositions.Count == 0 && !period.HasStockRules)
        && (model.Case.Commitments is null || model.Case.OpenOrder.Values.All(open => open == 0))
        && model.Case.Periods[model.Case.FirstStage].OpeningBacklog.Values.All(owed => owed == 0);

    private StoreSelection Selection => selection ??= new StoreSelection(model);

    public DualizedProblem Dualize(ExpandedLattice expanded, Workers workers) =>
        new DualizedNetwork(model, Selection, magnitudes ??= new Magnitudes(model), expanded, workers).Problem;

    public DecisionProblem Stage(int stage) =>
        new(model.Periods[stage].Structure, (outcome, data) =>
            model.Periods[stage].Write(model.Timeline.ConditionsOf(stage, outcome), data)
        );

    public DecisionProblem? Guarded(int stage, bool toTheEnd) => lookahead.Guard(stage, Stage(stage), toTheEnd);
}

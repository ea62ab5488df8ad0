using Stockroute.Sddp;
using Stockroute.Sddp.Pricing;
using Stockroute.Sddp.Problems;

namespace Stockroute.Model.Pricing;

/// <summary>A case as price decomposition sees it.</summary>
internal sealed class PriceableCase(CaseModel model) : IPriceable
{
    private readonly Foresight foresight = new(model);
    private Stockists? stockists;
    private Magnitudes? magnitudes;

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    public bool HasStores => Stockists.Points.Count > 0;

    private Stockists Stockists => stockists ??= new Stockists(model);

    public PricedProblem Price(Chain chain, Workers workers) =>
        new PricedNetwork(model, Stockists, magnitudes ??= new Magnitudes(model), chain, workers).Problem;

    public DecisionProblem Stage(int stage) => new(
        model.Periods[stage].Structure, (outcome, data) => model.Periods[stage].Write(model.Timeline.ConditionsOf(stage, outcome), data));

    public DecisionProblem? Guarded(int stage, bool toTheEnd) => foresight.Guard(stage, Stage(stage), toTheEnd);
}

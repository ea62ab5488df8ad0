using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Echelons;

/// <summary>The program with echelon cuts, solved as finely as its size allows.</summary>
/// <param name="Plan">Null if it could not be solved.</param>
/// <param name="Bound">Minus infinity if there is none.</param>
/// <param name="HasCuts">False if no demand is uncertain.</param>
/// <param name="IsSummed">Whether cuts are summed over several periods.</param>
internal sealed record CutPlan(ExpectedPlan? Plan, double Bound, bool HasCuts, bool IsSummed)
{
    /// <summary>In one iteration of the solver. Beyond this, cuts are summed over several periods.</summary>
    private const double AffordableMultiplications = 4e10;

    public static CutPlan Of(MeanPlan means, Workers workers)
    {
        FlowNetwork network = means.Network;
        List<EchelonCut> all = EchelonCut.AllOf(network, means.Windows, workers);
        List<CutGroup> cuts = [];
        ExpectedPlan? plan = all.Count == 0 ? means.Plan : null;
        foreach (int span in new[] { 1, (network.Periods + 5) / 6, network.Periods }.Distinct().TakeWhile(_ => plan is null))
        {
            cuts = CutGroup.Of(all, span);
            double affordable = span < network.Periods ? AffordableMultiplications : MeanPlan.MostMultiplications;
            plan = ExpectedFlowProgram.Plan(network, cuts, affordable, workers);
        }

        ExpectedPlan? relaxed = network.HasRandomTerms
            ? ExpectedFlowProgram.Relax(network, plan is null ? [] : cuts, MeanPlan.MostMultiplications, workers)
            : plan;
        bool isSummed = cuts.Exists(group => group.Cuts.Length > 1);
        return new CutPlan(plan, relaxed?.Bound ?? double.NegativeInfinity, all.Count > 0, isSummed);
    }
}

using Stockroute.Model;
using Stockroute.Sddp.Jobs;

namespace Stockroute.Methods.Echelons;

/// <summary>The plan on means, and the echelons that its routes make.</summary>
internal sealed record MeanPlan(EchelonStages Stages, ExpectedPlan Plan, MainRoutes Routes, Window[] Windows)
{
    /// <summary>In one iteration of the solver: some ten seconds.</summary>
    public const double MostMultiplications = 3e11;

    public FlowNetwork Network => Plan.Network;

    /// <summary>The money that changes hands in a period, and never 0.</summary>
    public double TypicalCost =>
        Network.Flows.Select((flow, index) => Math.Abs(flow.Cost * Plan.Levels[index])).Sum() is > 0 and double turnover
            ? turnover / Network.Periods
            : 1;

    /// <summary>Null if it has no optimum.</summary>
    public static MeanPlan? Of(CaseModel model, Workers workers, PlanGoals? goals = null)
    {
        var stages = new EchelonStages(model);
        var network = new FlowNetwork(model, stages.Links, references: null, goals ?? PlanGoals.None, workers);
        ExpectedPlan? plan = ExpectedFlowProgram.Plan(network, [], MostMultiplications, workers);
        if (plan is not null && network.Flows.Any(flow => flow.Square > 0))
        {
            // Where we set the price, demand is what we would sell at the goods' worth, which the first plan has found.
            network = new FlowNetwork(model, stages.Links, Array.ConvertAll(plan.Duals, dual => -dual), network.Goals, workers);
            plan = ExpectedFlowProgram.Plan(network, [], MostMultiplications, workers);
        }

        if (plan is null)
        {
            return null;
        }

        var routes = new MainRoutes(network, plan.Levels);
        return new MeanPlan(stages, plan, routes, EchelonCut.WindowsOf(network, routes.Echelons(), workers));
    }

    public EchelonPolicies PoliciesOf(ExpectedPlan plan, Workers workers) => new(Stages, plan, Routes, Windows, workers);
}

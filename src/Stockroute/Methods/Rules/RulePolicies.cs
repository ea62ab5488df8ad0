using Stockroute.Methods.Echelons;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Solvers.Sparse;

namespace Stockroute.Methods.Rules;

/// <summary>Makes the policies that go with a plan and keep a planner's rules.</summary>
internal sealed class RulePolicies : IPolicyFamily
{
    private readonly RuledStages stages;
    private readonly EchelonPolicies relaxations;
    private readonly bool isPlainRule;

    /// <summary>A plain rule sizes its lots as a planner would, without looking ahead.</summary>
    public RulePolicies(MeanPlan means, ExpectedPlan plan, RuleGoals goals, bool isPlainRule, Workers workers)
    {
        this.isPlainRule = isPlainRule;
        Plan = plan;
        stages = new RuledStages(means.Stages, means.Network.Model);
        relaxations = means.PoliciesOf(plan, workers);
        Lots = new LotPlan(means, plan, goals, workers);
        bool hasOrders = Lots.Stages.Any(stage => stage.Orders.Length > 0);
        WorkPerDecision =
            ((hasOrders ? 2 : 1) * relaxations.WorkPerDecision) + 20 + (3 * Lots.Stages.Average(stage => stage.Orders.Length));
        Service = new ServiceLevels(
            new double[means.Network.Points],
            [.. plan.LimitCosts.Select((cost, limit) => (2 * cost) + (1e-3 * goals.Limits[limit].ExcessCost))]
        );
    }

    public ExpectedPlan Plan { get; }

    public LotPlan Lots { get; }

    /// <summary>Later policies follow it.</summary>
    public ServiceLevels Service { get; set; }

    public int[] Tiers => relaxations.Tiers;

    public double WorkPerDecision { get; }

    public bool GuardToTheEnd() => relaxations.GuardToTheEnd();

    public IPolicy ToTune(PolicyParameters parameters, Workers workers) =>
        With(parameters, workers, Lots.Goals.With(Plan.LimitCosts));

    public RulePolicy With(PolicyParameters parameters, Workers workers, SparseEntry[][]? charged = null)
    {
        double[] shifts = Service.Shifts;
        bool isShifted = shifts.AsSpan().ContainsAnyExcept(0);
        double ExtraOf(Window window, int period)
        {
            // An echelon holds what the stocks within it are given.
            double ShiftAt(EchelonMember member) =>
                shifts[member.Point] == 0
                    ? 0
                    : member.Amount * shifts[member.Point] * ScaleOf(member.Point, period + member.Delay);
            return Lots.CoverOf(window.Echelon, period, parameters) + (isShifted ? window.Echelon.Members.Sum(ShiftAt) : 0);
        }

        PolicyParameters own = parameters with { Extra = ExtraOf };
        OrderValues?[][] values = Lots.Values(own, isPlainRule, workers);
        SparseEntry[][] penalties = Lots.Goals.With(Service.Penalties);
        RuleStage[] ruled = [.. Lots.Stages.Select((orders, stage) => new RuleStage(orders, values[stage], penalties[stage]))];
        return new RulePolicy(stages, relaxations.With(own), ruled) { Control = relaxations.ControlVariate, Charged = charged };
    }

    /// <summary>The spread of the demand, or some of it where that is certain.</summary>
    private double ScaleOf(int point, int period)
    {
        Echelon echelon = Lots.Means.Routes.EchelonAt(point);
        int end = Math.Min(Plan.Network.Periods - 1, period + echelon.Leads[0]);
        Window? window = Lots.WindowOf(echelon, end);
        int from = Math.Max(end - echelon.Leads[0], window?.First ?? 0);
        double deviation = window is not null && from < window.Last ? window.MeanLossAfter(from).Deviation : 0;
        return deviation + (0.1 * (Lots.ItemAt(point)?.Batch ?? 0)) + (0.05 * Lots.Costs.DemandOf(echelon));
    }
}

/// <summary>What is adjusted until fill rates are met.</summary>
/// <param name="Shifts">By point: about the standard deviations of demand that are added to its level.</param>
/// <param name="Penalties">By limit: for a unit that goes unserved, which decides who is served first.</param>
internal sealed record ServiceLevels(double[] Shifts, double[] Penalties);

using Stockroute.Methods.Echelons;
using Stockroute.Model;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Methods.Rules;

/// <summary>
/// Joint cuts on the relaxation of a case with rules. They bound it, and say why if it is infeasible. Their policy is kept to the
/// rules by the nearest amounts that are allowed.
/// </summary>
internal sealed class RelaxedCuts(CaseModel model, JointCuts cuts, bool offersPolicy, double mostWork) : IMethod
{
    private const int MostIdleSteps = 10;

    private double work;
    private int idleSteps;
    private bool isJudged;

    public Lattice Lattice => model.Lattice;

    public RiskMeasure Risk => model.Risk;

    public double Bound => cuts.Policy is null ? double.NegativeInfinity : cuts.Bound;

    public IGeneralPolicy? Policy { get; private set; }

    public double TypicalCost => cuts.TypicalCost;

    public double WorkPerDecision => 2 * cuts.WorkPerDecision;

    public Step Improve(double allowance, Workers workers)
    {
        if (work > mostWork || idleSteps >= MostIdleSteps)
        {
            bool isNew = offersPolicy && Policy is null;
            RuleStage[] stages = Array.ConvertAll(model.Periods, _ => new RuleStage(StageOrders.None, [], []));
            Policy = isNew ? new RulePolicy(new RuledStages(new EchelonStages(model), model), cuts.Policy!, stages) : Policy;
            return new Step(Changed: true, Work: 0, Forward: null, IsReady: isNew, IsLast: isJudged || !isNew);
        }

        double before = Bound;
        Step step = cuts.Improve(allowance, workers);
        work += step.Work;
        idleSteps = Bound - before > 0.01 * allowance ? 0 : idleSteps + 1;
        return new Step(Changed: true, step.Work, Forward: null);
    }

    public void Review(PolicyEvaluation evaluation) => isJudged = evaluation.Policy == Policy;
}

using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Training;

/// <summary>A method that starts with the policy and the bound of an earlier run.</summary>
internal sealed class ResumedMethod(IMethod method, IGeneralPolicy policy, double bound) : IMethod
{
    public Lattice Lattice => method.Lattice;

    public RiskMeasure Risk => method.Risk;

    public double Bound => Math.Max(bound, method.Bound);

    public IGeneralPolicy? Policy => method.Policy ?? policy;

    public double TypicalCost => method.TypicalCost;

    public double WorkPerDecision => method.WorkPerDecision;

    public int WantedPaths => method.WantedPaths;

    public int Phase => method.Phase;

    public Step Improve(double allowance, Workers workers) => method.Improve(allowance, workers);

    public void Review(PolicyEvaluation evaluation)
    {
        if (method.Policy is not null)
        {
            method.Review(evaluation);
        }
    }
}

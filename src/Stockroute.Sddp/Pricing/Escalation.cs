using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Training;

namespace Stockroute.Sddp.Pricing;

/// <summary>
/// Price decomposition for as long as it makes progress, and then joint cuts, which converge but slowly. Both bounds are
/// valid, so the better one stands.
/// </summary>
internal sealed class Escalation(Decomposition prices, Func<Workers, JointCuts> startCuts) : IMethod
{
    /// <summary>With more states than this in one part, cuts would not catch up with a working decomposition in hours.</summary>
    private const int MostStates = 40;

    private IMethod current = prices;

    public Lattice Lattice => prices.Lattice;

    public RiskMeasure Risk => prices.Risk;

    public double Bound => Math.Max(prices.Bound, current.Bound);

    public IGeneralPolicy? Policy => current.Policy ?? prices.Policy;

    public double TypicalCost => current.TypicalCost;

    public double WorkPerDecision => current.WorkPerDecision;

    public Step Improve(double allowance, Workers workers)
    {
        Step step = current.Improve(allowance, workers);
        if (!step.IsLast)
        {
            return step;
        }

        JointCuts cuts = startCuts(workers);
        if (prices.HasWorked && cuts.MostStates > MostStates)
        {
            return step;
        }

        current = cuts;
        return cuts.Improve(allowance, workers);
    }

    public void Review(Evaluated evaluation) => current.Review(evaluation);

    public void Salvage(Workers workers) => current.Salvage(workers);
}

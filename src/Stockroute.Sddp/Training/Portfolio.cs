using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Training;

/// <summary>
/// A method, and the work after which it stops: the trial's, or the most if its bound has become the best by then.
/// </summary>
internal sealed record Attempt(IMethod Method, double Trial = double.PositiveInfinity, double MostWork = double.PositiveInfinity);

/// <summary>Starts a method, or returns null if it would not help. It is told whether any policy so far was feasible.</summary>
internal delegate Attempt? NextAttempt(bool hasWorked, Workers workers);

/// <summary>Methods in turn, each for as long as it makes progress. All their bounds are valid, so the best one stands.</summary>
internal sealed class Portfolio(IMethod first, IEnumerable<NextAttempt> others) : IMethod
{
    private readonly Queue<NextAttempt> waiting = new(others);
    private Attempt current = new(first);
    private IGeneralPolicy? earlierPolicy;
    private double earlierBound = double.NegativeInfinity;
    private double work;
    private bool hasWorked;

    public Lattice Lattice => first.Lattice;

    public RiskMeasure Risk => first.Risk;

    public double Bound => Math.Max(earlierBound, current.Method.Bound);

    public IGeneralPolicy? Policy => current.Method.Policy ?? earlierPolicy;

    public double TypicalCost => current.Method.TypicalCost;

    public double WorkPerDecision => current.Method.WorkPerDecision;

    public int WantedPaths => current.Method.WantedPaths;

    public int Phase { get; private set; }

    public Step Improve(double allowance, Workers workers)
    {
        Step step = current.Method.Improve(allowance, workers);
        work += step.Work;
        if (work > (current.Method.Bound > earlierBound ? current.MostWork : current.Trial))
        {
            step = step with { IsLast = true };
        }

        while (step.IsLast && waiting.TryDequeue(out NextAttempt? next))
        {
            if (next(hasWorked, workers) is Attempt attempt)
            {
                earlierBound = Bound;
                earlierPolicy = Policy;
                current = attempt;
                work = 0;
                Phase++;
                return Improve(allowance, workers);
            }
        }

        return step;
    }

    public void Review(PolicyEvaluation evaluation)
    {
        hasWorked |= evaluation.ExpectedCost is not null;
        if (current.Method.Policy is not null)
        {
            current.Method.Review(evaluation);
        }
    }

    public void MakeAnyPolicy(Workers workers) => current.Method.MakeAnyPolicy(workers);
}

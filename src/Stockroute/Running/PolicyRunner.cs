using System.Collections.Concurrent;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Problems;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Running;

/// <summary>
/// Makes a policy's decisions. Where no decision keeps every hard constraint, it breaches as little as it can and goes on.
/// </summary>
internal sealed class PolicyRunner(Policy policy)
{
    private readonly ConcurrentDictionary<int, Lazy<QuadraticSolver>> solvers = new();

    public PeriodAction Decide(Situation situation, CancellationToken cancellation)
    {
        if (policy.Decider.Decide(situation, cancellation) is double[] levels)
        {
            return new PeriodAction(levels, situation.Data.CostOf(levels), []);
        }

        PeriodModel period = policy.Model.Periods[situation.Stage];
        var program = new SoftProgram();
        program.Append(period, situation.Data, situation.State, breachCost: 1, withCosts: false);
        program.Solve(solvers, situation.Stage, cancellation);
        if (period.Structure.Lots.Length > 0)
        {
            program.SolveInLots(cancellation);
        }

        StageData eased = program.Eased(0);
        PeriodAction leastBreach = program.ActionIn(0);
        return policy.Decider.Decide(situation with { Data = eased }, cancellation) is double[] easedLevels
            ? new PeriodAction(easedLevels, eased.CostOf(easedLevels), leastBreach.Breaches)
            : leastBreach;
    }
}

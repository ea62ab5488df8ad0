using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Running;
using Stockroute.Sddp.Exact;
using Stockroute.Simulation;
using Stockroute.Tables;

namespace Stockroute.Releases;

/// <summary>What a policy does in period 1 if nothing has been observed: all that is uncertain is at its mean.</summary>
internal sealed class OpeningDecision
{
    /// <summary>A mean lies a hair from any round number, which must not become an order.</summary>
    private const double Noise = 1e-7;

    private readonly PeriodReader reader;

    public OpeningDecision(Policy policy)
    {
        CaseModel model = policy.Model;
        double[] chances = model.Lattice.Layers[0].Probabilities[0];
        int likeliest = Array.IndexOf(chances, chances.Max());

        // The exact method's table has no answer between its outcomes.
        RealizedPeriod seen =
            chances.Length == 1 || policy.Decider is TablePolicy { Fallback: null }
                ? new RealizedPeriod(model.Timeline.ConditionsOf(0, likeliest), likeliest)
                : new ObservationTable(file: null, model, new Findings()).Today(0, []);
        PeriodAction action = PolicyStrategy.Of(policy, model).Run(new SeasonPath("", 1, [seen]), CancellationToken.None).First();
        reader = new PeriodReader(model.Case, model.Periods[0]);
        Conditions = seen.Conditions;
        Levels = reader.Clean(action.Levels, Noise);
    }

    public Conditions Conditions { get; }

    /// <summary>Without a solver's rounding.</summary>
    public double[] Levels { get; }

    /// <summary>None if the solve has no plan.</summary>
    public static IReadOnlyList<Decision> DecisionsOf(Solution solution)
    {
        if (solution is not { FirstPeriod.Count: > 1, Policy: Policy policy })
        {
            return solution.FirstPeriod is [PeriodPlan only] ? only.Decisions : [];
        }

        var opening = new OpeningDecision(policy);
        return opening.reader.Decisions(opening.Conditions, opening.Levels);
    }
}

using System.Collections.Concurrent;
using Stockroute.Cases;
using Stockroute.Cases.Lookup;
using Stockroute.Model;
using Stockroute.Running;
using Stockroute.Sddp.Solvers.Interior;

namespace Stockroute.Simulation;

/// <summary>Plans that take the future as known. The baselines are made of these.</summary>
internal sealed class DeterministicPlans
{
    private readonly ConcurrentDictionary<int, Lazy<QuadraticSolver>> solvers = new();
    private readonly ConcurrentDictionary<double[], Lazy<Conditions>>[] means;

    public DeterministicPlans(CaseModel model)
    {
        Model = model;
        means = [.. model.Periods.Select(_ => new ConcurrentDictionary<double[], Lazy<Conditions>>(new SameContent<double>()))];
        double[] costs =
        [
            .. model
                .Periods.SelectMany((period, index) => period.DataFor(model.Timeline.ConditionsOf(index, 0)).Cost.ToArray())
                .Select(Math.Abs)
                .Where(cost => cost > 0)
                .DefaultIfEmpty(1)
                .Order(),
        ];

        // The dearest costs may be penalties that stand for "never".
        double dearestOrdinary = costs.Last(cost => cost <= 1e4 * costs[costs.Length / 2]);
        DeviationPenalty = 100 * dearestOrdinary;
        BreachCost = Math.Max(100 * DeviationPenalty, 10 * costs[^1]);
    }

    public CaseModel Model { get; }

    /// <summary>A cost for each unit that no ordinary gain outweighs.</summary>
    public double DeviationPenalty { get; }

    /// <summary>Greater still.</summary>
    public double BreachCost { get; }

    /// <summary>From a period that is known, through the means of the later ones given its scenario.</summary>
    public SoftProgram OnMeans(int period, double[] state, RealizedPeriod seen, CancellationToken cancellation)
    {
        var conditions = new List<Conditions> { seen.Conditions };
        double[] chances = new double[Model.Case.Periods[period].Scenarios.Count];
        chances[seen.Outcome / Model.Timeline.DrawsOf(period)] = 1;
        for (int later = period + 1; later < means.Length; later++)
        {
            int index = later;
            chances = MeanConditions.Advance(Model.Case.Periods[later], chances);
            double[] key = Array.ConvertAll(chances, chance => Math.Round(chance, 12));
            Lazy<Conditions> mean = means[later].GetOrAdd(key, _ => new(() => MeanConditions.Of(Model.Case, index, key)));
            conditions.Add(mean.Value);
        }

        return Solve(period, state, conditions, cancellation);
    }

    public SoftProgram Solve(int first, double[] state, IEnumerable<Conditions> conditions, CancellationToken cancellation)
    {
        var program = new SoftProgram();
        foreach ((int ahead, Conditions known) in conditions.Index())
        {
            // A breach now is certain, and one later only a forecast.
            PeriodModel period = Model.Periods[first + ahead];
            program.Append(period, period.DataFor(known), ahead == 0 ? state : null, ahead == 0 ? 2 * BreachCost : BreachCost);
        }

        program.Solve(solvers, first, cancellation);
        return program;
    }
}

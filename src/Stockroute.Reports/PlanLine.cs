using Stockroute.Cases;
using Stockroute.Results;

namespace Stockroute.Reports;

/// <summary>One decision across all the outcomes of a period. Both lists are by outcome.</summary>
internal sealed record PlanLine(PlanLine.LineKey About, double[] Quantities, double?[] Prices)
{
    /// <summary>In the order in which the decisions first appear, which is the case's own.</summary>
    public static IReadOnlyList<PlanLine> Gather(IReadOnlyList<PeriodPlan> plans)
    {
        var lines = new OrderedDictionary<LineKey, PlanLine>();
        for (var outcome = 0; outcome < plans.Count; outcome++)
        {
            foreach (var decision in plans[outcome].Decisions)
            {
                var subject = new LineKey(decision.Kind, decision.Site, decision.To, decision.Product);
                if (!lines.TryGetValue(subject, out var line))
                {
                    line = new PlanLine(subject, new double[plans.Count], new double?[plans.Count]);
                    lines.Add(subject, line);
                }

                line.Quantities[outcome] += decision.Quantity;
                line.Prices[outcome] = decision.Price;
            }
        }

        return lines.Values;
    }

    public static bool SetsPrices(Case @case) =>
        @case.Periods.Any(period => period.Scenarios.Any(scenario => scenario.Draws[0].MarketSize.Values.Any(size => size > 0)));

    public double Mean(IReadOnlyList<PeriodPlan> plans) =>
        plans.Select((plan, outcome) => plan.Probability * Quantities[outcome]).Sum();

    internal sealed record LineKey(DecisionKind Kind, string Site, string? To, string Product);
}

using Stockroute.Results;

namespace Stockroute;

/// <summary>What to do in one period, as it really turned out.</summary>
public sealed class PeriodDecision
{
    private readonly DayPlan day;

    internal PeriodDecision(DayPlan day)
    {
        this.day = day;
        NextState = day.NextState?.Aggregate(
            new InputTable("state", "kind", "site", "product", "period", "quantity", "scenario", "draw"),
            (table, row) => table.Row(row.Kind, row.Site, row.Product, row.Period, row.Quantity, row.Scenario, row.Draw)
        );
    }

    /// <summary>Only those with a quantity above 0.</summary>
    public IReadOnlyList<Decision> Decisions => day.Plan.Decisions;

    /// <summary>Of this period alone, not discounted.</summary>
    public double Profit => day.Profit;

    /// <summary>The hard constraints that no decision can keep. The decisions then break them least.</summary>
    public IReadOnlyList<string> Breaches => day.Breaches;

    /// <summary>What was ignored, or taken at its mean.</summary>
    public IReadOnlyList<string> Notices => day.Notices;

    /// <summary>For deciding the next period; null after the last.</summary>
    public InputTable? NextState { get; }
}

using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Reports;

/// <summary>The words that people read, in a terminal and in a report.</summary>
internal static class Labels
{
    /// <summary>Counted from 1.</summary>
    public static string Period(int period, Calendar? calendar) =>
        calendar is null ? $"period {period}" : $"period {period}, from {Calendar.Text(calendar.StartOf(period - 1))}";

    public static string Of(ProfitSource source) => source switch
    {
        ProfitSource.LostSales => "Lost sales",
        ProfitSource.OrderShortfall => "Orders not sent",
        ProfitSource.SamplingAdjustment => "Sampling adjustment",
        _ => source.ToString(),
    };

    public static string Of(StrategyKind kind) => kind switch
    {
        StrategyKind.Policy => "Our policy",
        StrategyKind.MeanPlan => "Plan on means, made once",
        StrategyKind.RollingPlan => "Plan on means, remade each period",
        _ => "Perfect foresight",
    };
}

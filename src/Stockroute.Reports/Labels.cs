using Stockroute.Studies;

namespace Stockroute.Reports;

/// <summary>The words that people read, in a terminal and in a report.</summary>
internal static class Labels
{
    public static string Of(StrategyKind kind) => kind switch
    {
        StrategyKind.Policy => "Our policy",
        StrategyKind.MeanPlan => "Plan on means, made once",
        StrategyKind.RollingPlan => "Plan on means, remade each period",
        _ => "Perfect foresight",
    };
}

using Stockroute.Cases;
using Stockroute.Results;
using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>The words that people read, in a terminal and in a report.</summary>
internal static class Labels
{
    /// <summary>The name of a case's folder or workbook, and nothing of where it is kept.</summary>
    public static string CaseName(string path)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        return Directory.Exists(path) ? name : Path.GetFileNameWithoutExtension(name);
    }

    /// <summary>Empty unless the end of the case shapes its last periods.</summary>
    public static string Ending(Solution solution, Case @case) =>
        solution.FirstDistorted is int first && @case.Horizon > 1
            ? $"From {Period(first, @case.Settings.Calendar)} on, stock runs down because the case ends. "
                + "If business goes on, set ending to continue."
            : "";

    /// <summary>Counted from 1.</summary>
    public static string Period(int period, PeriodCalendar? calendar) =>
        calendar is null ? $"period {period}" : $"period {period}, from {PeriodCalendar.Text(calendar.StartOf(period - 1))}";

    public static string Of(ProfitSource source) =>
        source switch
        {
            ProfitSource.LostSales => "Lost sales",
            ProfitSource.OrderShortfall => "Orders not sent",
            ProfitSource.Setups => "Set-ups",
            ProfitSource.SamplingAdjustment => "Sampling adjustment",
            _ => source.ToString(),
        };

    public static string Of(DecisionKind kind) =>
        kind switch
        {
            DecisionKind.Make => "Make",
            DecisionKind.Order => "Order for the next period",
            DecisionKind.Ship => "Ship",
            DecisionKind.Sell => "Sell",
            DecisionKind.Stock => "Keep in stock",
            DecisionKind.Dispose => "Dispose of",
            DecisionKind.Backlog => "Leave in backlog",
            DecisionKind.LostSale => "Leave unserved",
            DecisionKind.Shortfall => "Ordered but not sent",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(CapacityRow row) =>
        row.Kind switch
        {
            CapacityKind.Lane => $"Lane {row.Site} → {row.To}",
            CapacityKind.Production => $"Production at {row.Site}",
            CapacityKind.Storage => $"Storage at {row.Site}",
            CapacityKind.ProductionOfProduct => $"Making {row.Product} at {row.Site}",
            CapacityKind.StockOfProduct => $"Stock of {row.Product} at {row.Site}",
            _ => $"Orders of {row.Product} at {row.Site}",
        };

    /// <summary>Completes "on ...".</summary>
    public static string Basis(Performance run) =>
        run.Kind switch
        {
            PathKind.WholeTree => $"every path of the case ({run.Paths.Count:N0}), so the figures are exact",
            PathKind.Sampled => $"{Figures.Count(run.Paths.Count, "path")} drawn from the case's own scenarios",
            PathKind.Fresh => $"{Figures.Count(run.Paths.Count, "path")} with fresh draws from the case's distributions",
            _ => $"{Figures.Count(run.Paths.Count, "path")} of the given history",
        };

    public static string Of(ServicePlanKind kind) =>
        kind switch
        {
            ServicePlanKind.Policy => "Today's plan",
            ServicePlanKind.LessStock => "With less stock",
            ServicePlanKind.MoreService => "With more service",
            _ => "The safety-stock rule",
        };

    public static string Of(StrategyKind kind) =>
        kind switch
        {
            StrategyKind.Policy => "Our policy",
            StrategyKind.MeanPlan => "Plan on means, made once",
            StrategyKind.SafetyStock => "Forecast plus safety stock",
            StrategyKind.RollingPlan => "Plan on means, remade each period",
            _ => "Perfect foresight",
        };
}

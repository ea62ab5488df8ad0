using Stockroute.Results;
using Stockroute.Sddp.Training;
using Stockroute.Studies;

namespace Stockroute.Reports;

/// <summary>The words that scripts read in CSV and JSON. Spelt out so that renaming a member cannot change them.</summary>
internal static class Keywords
{
    public static string Of(SolveStatus status) =>
        status switch
        {
            SolveStatus.Converged => "converged",
            SolveStatus.Stalled => "stalled",
            SolveStatus.TimeLimit => "time_limit",
            SolveStatus.IterationLimit => "iteration_limit",
            SolveStatus.Interrupted => "interrupted",
            SolveStatus.Infeasible => "infeasible",
            _ => throw new ArgumentOutOfRangeException(nameof(status)),
        };

    public static string Of(DecisionKind kind) =>
        kind switch
        {
            DecisionKind.Make => "make",
            DecisionKind.Order => "order",
            DecisionKind.Ship => "ship",
            DecisionKind.Sell => "sell",
            DecisionKind.Stock => "stock",
            DecisionKind.Dispose => "dispose",
            DecisionKind.Backlog => "backlog",
            DecisionKind.LostSale => "lost_sale",
            DecisionKind.Shortfall => "shortfall",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(ReleaseKind kind) =>
        kind switch
        {
            ReleaseKind.Buy => "buy",
            ReleaseKind.Make => "make",
            ReleaseKind.Transfer => "transfer",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(ServicePlanKind kind) =>
        kind switch
        {
            ServicePlanKind.Policy => "policy",
            ServicePlanKind.LessStock => "less_stock",
            ServicePlanKind.MoreService => "more_service",
            ServicePlanKind.SafetyStock => "safety_stock",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(PathKind kind) =>
        kind switch
        {
            PathKind.WholeTree => "whole_tree",
            PathKind.Sampled => "sampled",
            PathKind.Fresh => "fresh",
            PathKind.Replayed => "replayed",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(StrategyKind kind) =>
        kind switch
        {
            StrategyKind.Policy => "policy",
            StrategyKind.MeanPlan => "mean_plan",
            StrategyKind.SafetyStock => "safety_stock",
            StrategyKind.RollingPlan => "rolling_plan",
            StrategyKind.PerfectForesight => "perfect_foresight",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(Measure measure) =>
        measure switch
        {
            Measure.Production => "production",
            Measure.Orders => "orders",
            Measure.Shipments => "shipments",
            Measure.Stock => "stock",
            Measure.Sales => "sales",
            Measure.Prices => "prices",
            Measure.FillRate => "fill_rate",
            _ => throw new ArgumentOutOfRangeException(nameof(measure)),
        };

    public static string Of(CapacityKind kind) =>
        kind switch
        {
            CapacityKind.Lane => "lane",
            CapacityKind.Production => "production",
            CapacityKind.Storage => "storage",
            CapacityKind.ProductionOfProduct => "production_of_product",
            CapacityKind.StockOfProduct => "stock_of_product",
            CapacityKind.Order => "order",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static string Of(ProfitSource source) =>
        source switch
        {
            ProfitSource.Revenue => "revenue",
            ProfitSource.Salvage => "salvage",
            ProfitSource.Production => "production",
            ProfitSource.Transport => "transport",
            ProfitSource.Holding => "holding",
            ProfitSource.Disposal => "disposal",
            ProfitSource.LostSales => "lost_sales",
            ProfitSource.Backlog => "backlog",
            ProfitSource.OrderShortfall => "order_shortfall",
            ProfitSource.Setups => "setups",
            ProfitSource.SamplingAdjustment => "sampling_adjustment",
            _ => throw new ArgumentOutOfRangeException(nameof(source)),
        };
}

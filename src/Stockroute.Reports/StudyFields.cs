using Stockroute.Results;
using Stockroute.Studies;

namespace Stockroute.Reports;

/// <summary>The figures of simulations and studies, under the names that scripts read.</summary>
internal static class StudyFields
{
    public static IReadOnlyList<Field> Of(Performance run) =>
        [
            Field.Of("expected_profit", run.Profit.Mean),
            Field.Of("expected_profit_error", run.Profit.Error),
            Field.Of("profit_sd", run.Deviation),
            Field.Of("profit_min", run.Paths.Min(path => path.Profit)),
            Field.Of("profit_p05", run.Spread.P05),
            Field.Of("profit_p50", run.Spread.P50),
            Field.Of("profit_p95", run.Spread.P95),
            Field.Of("profit_max", run.Paths.Max(path => path.Profit)),
            Field.Of("cvar", run.TailProfit),
            Field.Of("tail", run.Tail),
            .. Of(run.Service),
            Field.Of("paths", run.Paths.Count),
            Field.Of("failed_paths", run.FailedPaths),
            Field.Of("source", Keywords.Of(run.Kind)),
        ];

    public static IReadOnlyList<Field> Of(PathOutcome path) =>
        [
            Field.Of("path", path.Name),
            Field.Of("weight", path.Weight),
            Field.Of("profit", path.Profit),
            .. Of(path.Service),
            Field.Of("failure", path.Breach),
        ];

    public static IReadOnlyList<Field> Of(MarketService market) =>
        [Field.Of("site", market.Site), Field.Of("product", market.Product), .. Of(market.Service)];

    public static IReadOnlyList<Field> Of(ComparisonRow row) =>
        [
            Field.Of("strategy", Keywords.Of(row.Strategy)),
            Field.Of("policy_advantage", row.Advantage?.Mean),
            Field.Of("policy_advantage_error", row.Advantage?.Error),
            .. Of(row.Performance),
        ];

    public static IReadOnlyList<Field> Of(ServicePoint point) =>
        [
            Field.Of("plan", Keywords.Of(point.Kind)),
            Field.Of("fill_rate", point.Figures.FillRate),
            Field.Of("stock_value", point.Figures.StockValue),
            Field.Of("cover", point.Figures.Cover),
            Field.Of("profit_change", point.ProfitChange.Mean),
            Field.Of("profit_change_error", point.ProfitChange.Error),
        ];

    public static IReadOnlyList<Field> Of(RiskRow row) =>
        [
            Field.Of("risk_weight", row.Weight),
            Field.Of("profit_bound", row.Training.ProfitBound),
            Field.Of("gap", row.Training.Gap),
            .. Of(row.Performance),
        ];

    public static IReadOnlyList<Field> Of(SampleRow row) =>
        [
            Field.Of("samples", row.Size),
            Field.Of("replications", row.Replications.Count),
            Field.Of("profit_bound", row.Bound?.Mean),
            Field.Of("profit_bound_error", row.Bound?.Error),
            Field.Of("out_of_sample_profit", row.Profit.Mean),
            Field.Of("out_of_sample_profit_error", row.Profit.Error),
            Field.Of("paths", row.Paths),
            Field.Of("failed_paths", row.FailedPaths),
            Field.Of("seconds", Math.Round(row.Seconds, 3)),
        ];

    public static IReadOnlyList<Field> Of(Replication run) =>
        [
            Field.Of("samples", run.Size),
            Field.Of("replication", run.Number),
            Field.Of("profit_bound", run.Bound),
            Field.Of("out_of_sample_profit", run.Profit),
            Field.Of("failed_paths", run.FailedPaths),
            Field.Of("seconds", Math.Round(run.Seconds, 3)),
        ];

    public static IReadOnlyList<Field> Of(StageRow row) =>
        [
            Field.Of("stages", row.Stages),
            Field.Of("status", Keywords.Of(row.Status)),
            Field.Of("profit_bound", row.Result?.ProfitBound),
            Field.Of("expected_profit", row.Result?.ExpectedProfit),
            Field.Of("expected_profit_error", row.Result?.ExpectedProfitError),
            Field.Of("gap", row.Result?.Gap),
            Field.Of("gain", row.Gain),
            Field.Of("theorem_applies", row.TheoremApplies),
            .. Enumerable.Range(0, 3).Select(condition => BreakOf(row, condition)),
        ];

    private static Field BreakOf(StageRow row, int condition) =>
        Field.Of($"condition_{condition + 1}_broken_by", row.Breaks.ElementAtOrDefault(condition));

    private static Field[] Of(Service service) =>
        [
            Field.Of("fill_rate", service.FillRate),
            Field.Of("stockouts", service.Stockouts),
            Field.Of("stockout_rate", service.StockoutRate),
        ];
}

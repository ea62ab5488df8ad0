using Stockroute.Results;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>The tables of a solve and of a daily decision.</summary>
internal static class SolutionTables
{
    public static IReadOnlyList<ResultTable> Of(Solution solution) =>
        [
            Decisions("decisions", solution.FirstPeriod),
            Outlook(solution.Outlook?.Rows),
            Profit(solution.Outlook?.Breakdown),
            Capacities(solution.Capacities),
            Field.Table("fill_rates", solution.FillRates.Select(FieldsOf)),
            Convergence(solution.Log),
        ];

    public static IReadOnlyList<Field> FieldsOf(FillRateRow row) =>
        [
            Field.Of("site", row.Site),
            Field.Of("product", row.Product),
            Field.Of("target", row.Target),
            Field.Of("reached", row.Reached.Mean),
            Field.Of("reached_error", row.Reached.Error),
            Field.Of("point_cost", row.PointCost),
        ];

    public static IReadOnlyList<Field> FieldsOf(Decision decision) =>
        [
            Field.Of("decision", Keywords.Of(decision.Kind)),
            Field.Of("site", decision.Site),
            Field.Of("to", decision.To),
            Field.Of("product", decision.Product),
            Field.Of("quantity", decision.Quantity),
            Field.Of("price", decision.Price),
        ];

    public static ResultTable Decisions(string name, IReadOnlyList<PeriodPlan> plans) =>
        ResultTable.Of(
            name,
            plans.Count == 0 ? null : plans.SelectMany(plan => plan.Decisions.Select(decision => new { plan, decision })),
            ["scenario", "draw", "probability", "decision", "site", "to", "product", "quantity", "price"],
            (table, row) =>
            {
                table.Text(row.plan.Scenario);
                table.Number(row.plan.Draw);
                table.Number(row.plan.Probability);
                table.Text(Keywords.Of(row.decision.Kind));
                table.Text(row.decision.Site);
                table.Text(row.decision.To);
                table.Text(row.decision.Product);
                table.Number(row.decision.Quantity);
                table.Number(row.decision.Price);
            }
        );

    /// <summary>
    /// The state at the start of a period, counted from 1. It is to be edited, so each row says only once when it is due.
    /// </summary>
    public static ResultTable State(int period, IReadOnlyList<StateRow>? rows, PeriodCalendar? calendar) =>
        DatedTable.Of(State(period, rows), calendar, inPlace: true);

    private static ResultTable State(int period, IReadOnlyList<StateRow>? rows) =>
        ResultTable.Of(
            $"state-{period}",
            rows,
            ["kind", "site", "product", "period", "quantity", "scenario", "draw"],
            (table, row) =>
            {
                table.Text(row.Kind);
                table.Text(row.Site);
                table.Text(row.Product);
                table.Period(row.Period);
                table.Number(row.Quantity);
                table.Text(row.Scenario);
                table.Number(row.Draw);
            }
        );

    private static ResultTable Outlook(IReadOnlyList<OutlookRow>? rows) =>
        ResultTable.Of(
            "outlook",
            rows,
            ["measure", "period", "site", "to", "product", "mean", "p05", "p50", "p95"],
            (table, row) =>
            {
                table.Text(Keywords.Of(row.Measure));
                table.Period(row.Period);
                table.Text(row.Site);
                table.Text(row.To);
                table.Text(row.Product);
                table.Number(row.Spread.Mean);
                table.Number(row.Spread.P05);
                table.Number(row.Spread.P50);
                table.Number(row.Spread.P95);
            }
        );

    private static ResultTable Profit(IReadOnlyList<ProfitItem>? items) =>
        ResultTable.Of("profit", items, ["source", "period", "amount"], (table, item) =>
        {
            table.Text(Keywords.Of(item.Source));
            table.Period(item.Period);
            table.Number(item.Amount);
        });

    private static ResultTable Capacities(CapacityTable? capacities) =>
        ResultTable.Of(
            "capacities",
            capacities?.Rows,
            ["kind", "period", "site", "to", "product", "capacity", "mean_use", "share_full", "worth", "basis"],
            (table, row) =>
            {
                table.Text(Keywords.Of(row.Kind));
                table.Period(row.Period);
                table.Text(row.Site);
                table.Text(row.To);
                table.Text(row.Product);
                table.Number(row.Capacity);
                table.Number(row.MeanUse);
                table.Number(row.ShareFull);
                table.Number(row.Worth);
                string basis = capacities!.IsExact ? "exact" : "estimate";
                table.Text(row.Worth is null ? null : basis);
            }
        );

    private static ResultTable Convergence(IReadOnlyList<SolveProgress> log) =>
        ResultTable.Of(
            "convergence",
            log.Count > 0 ? log : null,
            ["iteration", "seconds", "profit_bound", "expected_profit", "expected_profit_error", "gap"],
            (table, entry) =>
            {
                table.Number(entry.Iteration);
                table.Number(Math.Round(entry.Seconds, 3));
                table.Number(entry.ProfitBound);
                table.Number(entry.ExpectedProfit);
                table.Number(entry.ExpectedProfitError);
                table.Number(entry.Gap);
            }
        );
}

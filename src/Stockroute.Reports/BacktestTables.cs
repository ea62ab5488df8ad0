using Stockroute.Studies;
using Stockroute.Tables.Spellings;

namespace Stockroute.Reports;

/// <summary>The tables and figures of a backtest.</summary>
internal static class BacktestTables
{
    public static string[] Titles(Money money) =>
        ["Strategy", money.Title("Profit"), money.Title("Cost"), "Fill rate", "Mean stock", money.Title("Its value")];

    public static string Meaning =>
        "Cost is what was spent and charged, less the growth in the value of goods held or under way. "
        + "One stretch of history can favour either by chance.";

    public static IReadOnlyList<ResultTable> Of(BacktestOutcome outcome)
    {
        BacktestPeriod[] periods = [.. outcome.Strategies.SelectMany(strategy => strategy.Periods)];
        IEnumerable<Field[]> decisions =
            from period in periods
            from decision in period.Day.Plan.Decisions
            select (Field[])[.. KeysOf(period), .. SolutionTables.FieldsOf(decision)];
        return
        [
            Field.Table("backtest", outcome.Strategies.Select(Of)),
            Field.Table("backtest_periods", periods.Select(Of)),
            Field.Table("backtest_decisions", decisions),
        ];
    }

    public static IReadOnlyList<Field> Of(BacktestTotals totals) =>
        [
            Field.Of("strategy", Keywords.Of(totals.Strategy)),
            Field.Of("profit", totals.Profit),
            Field.Of("revenue", totals.Revenue),
            Field.Of("cost", totals.Cost),
            Field.Of("fill_rate", totals.FillRate),
            Field.Of("mean_stock", totals.MeanStock),
            Field.Of("mean_stock_value", totals.MeanStockValue),
        ];

    public static string[] CellsOf(BacktestTotals totals) =>
        [
            Labels.Of(totals.Strategy),
            Figures.Amount(totals.Profit),
            Figures.Amount(totals.Cost),
            Figures.Share(totals.FillRate),
            Figures.Amount(totals.MeanStock),
            Figures.Amount(totals.MeanStockValue),
        ];

    /// <summary>The outcome must have both strategies.</summary>
    public static string Headline(BacktestOutcome outcome, Money money)
    {
        IReadOnlyList<BacktestPeriod> periods = outcome.Strategies[0].Periods;
        double gain = outcome.Strategies[0].Profit - outcome.Strategies[1].Profit;
        return $"Over {Figures.Count(periods.Count, "period")} from {PeriodCalendar.Text(periods[0].Date)}, "
            + $"the policy earns {money.Amount(Math.Abs(gain))} {(gain < 0 ? "less" : "more")} than the safety-stock rule.";
    }

    private static Field[] KeysOf(BacktestPeriod period) =>
        [Field.Of("strategy", Keywords.Of(period.Strategy)), Field.Of("date", PeriodCalendar.Text(period.Date))];

    private static IReadOnlyList<Field> Of(BacktestPeriod period) =>
        [
            .. KeysOf(period),
            Field.Of("made", period.Made),
            Field.Of("demand", period.Demand),
            Field.Of("served", period.Served),
            Field.Of("revenue", period.Revenue),
            Field.Of("cost", period.Cost),
            Field.Of("stock", period.Stock),
            Field.Of("stock_value", period.StockValue),
        ];
}
